"""The state and the figures of the Laminates page."""
