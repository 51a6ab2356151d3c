"""Run files, their checks and migrations, and CSV."""
