"""Quadratic models of f and of the constraints: how they are fitted, and how they are minimised."""
