"""Experiments of many runs, on any `concurrent.futures.Executor`. See docs/studies.md."""

from .papers.reproduction import Reproduction
from .runner import run_study
from .sweep import Sweep

__all__ = ["Reproduction", "Sweep", "run_study"]
