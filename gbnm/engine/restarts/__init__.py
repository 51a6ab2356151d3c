"""What follows the end of a search, and where a probabilistic restart goes."""
