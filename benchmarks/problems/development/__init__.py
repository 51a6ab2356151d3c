"""The problems on which the method may be tuned."""
