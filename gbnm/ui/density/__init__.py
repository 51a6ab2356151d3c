"""The Restart density page: its state and its charts."""
