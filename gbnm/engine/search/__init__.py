"""One local search: its first simplex, its moves, and the tests that end it."""
