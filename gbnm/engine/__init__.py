"""The algorithm, in NumPy alone. `optimizer.py` is the place to start reading."""
