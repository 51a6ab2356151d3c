"""Starts the app's server."""

import errno
import os
import socket
from contextlib import suppress
from pathlib import Path

from ..paths import APP_ROOT, LESSONS_VARIABLE, VIEW_VARIABLE
from ..storage.files import read

_ADDRESS_VARIABLE, _PORT_VARIABLE = "STREAMLIT_SERVER_ADDRESS", "STREAMLIT_SERVER_PORT"
_FIRST_PORT = 8501
_PORTS_TO_TRY = 2000  # Windows reserves blocks of 100, often many in a row
_WINDOWS_EACCES = 10013  # Windows' sockets have error numbers of their own
_RESERVED = "is reserved by the system, or needs an administrator's rights"
_WHY_UNAVAILABLE: dict[int | None, str] = {
    errno.EADDRINUSE: "is already in use",
    errno.EACCES: _RESERVED,
    _WINDOWS_EACCES: _RESERVED,
}


def launch(
    host: str | None = None,
    port: int | None = None,
    browser: bool = True,
    scenarios: Path | None = None,
    file: Path | None = None,
) -> None:
    """Serve the app until Ctrl-C, or raise `ValueError` if an argument cannot be used.

    Without a `host` or a `port`, it takes the one in Streamlit's environment variable, or else
    localhost and the first free port. `scenarios` is a folder of further lessons, and `file` is a
    recorded run to show.
    """
    host = host or os.environ.get(_ADDRESS_VARIABLE, "").strip() or "localhost"
    if file:
        read(file)  # a bad file should fail here, in the terminal
        os.environ[VIEW_VARIABLE] = str(file.resolve())
    if scenarios:
        if not scenarios.is_dir():
            raise ValueError(f"--scenarios: there is no folder {scenarios}")
        os.environ[LESSONS_VARIABLE] = str(scenarios.resolve())
    flags = [f"--server.address={host}", f"--server.port={_free_port(host, port)}"]
    if not browser:
        flags.append("--server.headless=true")
    if host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks a service on the internet for this machine's address.
        flags.append(f"--browser.serverAddress={socket.gethostname()}")

    from streamlit.web.cli import main as streamlit  # slow to import, and --help does not need it

    command = streamlit.make_context("gbnm", ["run", str(APP_ROOT / "app.py"), *flags])
    # Ctrl-C is the ordinary way to stop. Calling `streamlit()` would report it as a failure.
    with suppress(KeyboardInterrupt), command:
        streamlit.invoke(command)


def _wanted_port(flag: int | None) -> tuple[int | None, str]:
    """Return the port that the flag or else the environment asks for, if any, and which asked."""
    source = _PORT_VARIABLE if flag is None else "--port"
    text = os.environ.get(_PORT_VARIABLE, "").strip() if flag is None else str(flag)
    if text and not (text.isdecimal() and 0 < int(text) < 65536):
        raise ValueError(f"{source} must be from 1 to 65535, not {text}")
    return int(text) if text else None, source


def _free_port(host: str, flag: int | None) -> int:
    """Return the wanted port, or else the first free one. Raises `ValueError` if there is none."""
    wanted, source = _wanted_port(flag)
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    ports = [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + _PORTS_TO_TRY)
    for port in ports:
        try:
            with socket.create_server((host, port), family=family):
                return port
        except OSError as error:
            if error.errno not in _WHY_UNAVAILABLE:
                raise ValueError(f"cannot listen on {host}, port {port}: {error}") from None
            if wanted:
                raise ValueError(
                    f"port {port} {_WHY_UNAVAILABLE[error.errno]}. Choose another with --port, "
                    f"or leave {source} out to take the next free one."
                ) from None
    raise ValueError(
        f"ports {ports[0]} to {ports[-1]} are all in use or reserved. Choose another with --port."
    )
