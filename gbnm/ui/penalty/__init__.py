"""The Penalty page: its state, its charts and its sentences."""
