"""A run as data: its tables, its history and its list of searches."""
