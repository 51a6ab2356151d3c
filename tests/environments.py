"""New virtual environments, for the tests of what a user installs."""

import subprocess
import sys
import venv

from gbnm.paths import APP_ROOT


class Environment:
    """A virtual environment with nothing in it, not even pip, which takes seconds to install."""

    def __init__(self, folder):
        venv.create(folder)
        self.folder = folder

    def program(self, name):
        return self.folder / ("Scripts" if sys.platform == "win32" else "bin") / name

    def install(self, *arguments):
        """Run `pip install` for this environment, with the recorded versions."""
        flags = ["--quiet", "--no-compile", "--constraint", APP_ROOT / "constraints.txt"]
        pip = [sys.executable, "-m", "pip", "--python", self.program("python")]
        subprocess.run([*pip, "install", *flags, *arguments], check=True)
