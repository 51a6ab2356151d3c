"""The state and the figures of the Penalty page."""
