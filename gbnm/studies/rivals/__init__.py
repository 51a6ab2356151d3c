"""Races between GBNM and other methods. See docs/races.md."""
