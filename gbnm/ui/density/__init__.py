"""The state and the figures of the Restart density page."""
