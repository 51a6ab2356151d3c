"""Keeps the tests that run a page without a browser from affecting later ones."""

import sys

import pytest


@pytest.fixture(autouse=True)
def keep_the_main_module(monkeypatch):
    """Put `__main__` back. `AppTest` leaves its script there, and each new worker would run it."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
