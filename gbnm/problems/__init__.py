"""Things to optimise: test functions, laminates and typed formulas."""
