"""Gradient steps, which finish a search by a quasi-Newton method."""
