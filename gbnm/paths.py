"""Where the app's files are: beside the package in a checkout, inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
ASSETS = APP_ROOT / "assets"
PLAYER = ASSETS / "player"

# The environment variables through which the command line passes paths to the app.
LESSONS_VARIABLE = "GBNM_SCENARIOS"  # a lecturer's folder of lessons, read after the built-in ones
VIEW_VARIABLE = "GBNM_VIEW"  # the run file of `gbnm view`
