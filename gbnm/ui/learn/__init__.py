"""The state and the figures of the Learn page."""
