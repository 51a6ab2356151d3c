"""A run as data: its tables, its list of searches, and its files."""
