"""The service, in process or as a real server on loopback."""

import socket
import threading
import time
from contextlib import ExitStack, contextmanager

import pytest
import uvicorn
from fastapi.testclient import TestClient

from dutypoint.web.settings import Settings


def _app(**settings):
    from dutypoint.web.app import create_app

    return create_app(Settings(**settings))


@pytest.fixture
def new_client(db_path):
    """Makes an in-process client of a service with these settings, on this test's database."""
    with ExitStack() as stack:

        def make(**settings):
            app = _app(**{"db": str(db_path), **settings})
            return stack.enter_context(TestClient(app, base_url="http://127.0.0.1:8000"))

        yield make


@pytest.fixture
def client(new_client):
    return new_client()


@pytest.fixture
def live_server(db_path):
    """The address of a running server on this test's database."""
    with serving(db_path) as address:
        yield address


@contextmanager
def serving(db_path):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = uvicorn.Server(uvicorn.Config(_app(db=str(db_path)), log_level="warning"))
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        while thread.is_alive() and not server.started:
            time.sleep(0.01)
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()
