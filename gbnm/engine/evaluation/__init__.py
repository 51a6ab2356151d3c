"""Calling the user's functions: the budget, the penalty, and checks on what goes in and out."""
