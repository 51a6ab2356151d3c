"""Experiments: many runs, or the method's parts taken alone."""
