"""Where the method works: the box of bounds, a point in it, and a simplex of points."""
