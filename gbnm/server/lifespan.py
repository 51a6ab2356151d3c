"""What happens when the server starts and stops."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import streamlit as st

from . import studies
from .jobs import JOBS

_OPEN_FILES = 10_240  # the most that macOS allows


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    """Open a browser when the server starts, and end the worker processes when it stops."""
    _allow_many_connections()
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an st.App
        threading.Thread(target=webbrowser.open, args=[_own_address()], daemon=True).start()
    try:
        yield
    finally:
        JOBS.close()
        studies.close()


def _allow_many_connections() -> None:
    """Raise the limit on open files, which counts sockets. On macOS it starts at only 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < wanted:
            with suppress(OSError, ValueError):  # a small class works without it
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _own_address() -> str:
    """Return the address at which a browser on this machine reaches the app."""
    host = st.get_option("server.address") or "localhost"
    host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    base_path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{base_path}"
