"""The algorithm, in NumPy alone. `method.py` is the place to start reading."""
