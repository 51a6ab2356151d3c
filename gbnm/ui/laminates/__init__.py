"""The Laminates page: its state, its list of stacks, and their charts."""
