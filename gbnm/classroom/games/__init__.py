"""The games of "Be the algorithm": a class taps a restart, or runs a seed each."""
