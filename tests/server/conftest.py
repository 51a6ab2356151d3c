import socket
import threading
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest
import uvicorn
from starlette.applications import Starlette

from gbnm.server import routes
from gbnm.server.jobs import JOBS


@pytest.fixture(scope="module")
def base():
    """Serve the routes under a base path, and return their address."""
    app = Starlette(routes=routes.routes("/class/"))
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", ws="websockets-sansio"))
    with socket.create_server(("localhost", 0)) as listening:
        thread = threading.Thread(target=server.run, args=[[listening]])
        thread.start()
        yield f"http://localhost:{listening.getsockname()[1]}/class/"
        server.should_exit = True
        thread.join()
    JOBS.close()


@pytest.fixture(scope="module")
def get(base):
    """Return a function from an address to its status and text."""

    def ask(address, patient=True):
        while True:
            try:
                with build_opener(ProxyHandler({})).open(base + address) as answer:
                    if answer.status != 202 or not patient:
                        return answer.status, answer.read().decode()
            except HTTPError as refusal:
                return refusal.code, refusal.read().decode()

    return ask
