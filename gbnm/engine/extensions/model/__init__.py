"""Model steps, which try the minimum of a quadratic through recent points."""
