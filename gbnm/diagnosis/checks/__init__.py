"""The questions that `diagnose` asks of a recorded run.

Each public function takes the run's `Measurements`, and returns a `Finding` or None. It decides
for itself whether its finding is serious. `gbnm/diagnosis/__init__.py` lists them in order.
"""
