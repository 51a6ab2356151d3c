"""The Compare page: its state, and its views of a sweep and of the basins."""
