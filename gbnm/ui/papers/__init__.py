"""The state and the figures of the Papers page."""
