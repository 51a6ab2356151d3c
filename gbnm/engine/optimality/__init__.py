"""The checks that decide whether a point is called a confirmed optimum."""
