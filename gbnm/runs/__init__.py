"""A run as data: its tables, its file, its ledger of searches."""
