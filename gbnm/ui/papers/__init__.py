"""The Papers page: its state, its layout and its charts."""
