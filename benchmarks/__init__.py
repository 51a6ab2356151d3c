"""Measurements of speed and quality. Each script prints its figures; see docs/benchmarks.md."""
