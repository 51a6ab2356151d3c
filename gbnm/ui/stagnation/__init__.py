"""The state and the figures of the Stagnation page."""
