"""The questions that `diagnose` asks of a recorded run.

Each public function takes the run's `Measurements`, and returns a `Finding` or None. They are
listed in order in `gbnm/diagnosis/__init__.py`, which also decides whether a cause is serious.
"""
