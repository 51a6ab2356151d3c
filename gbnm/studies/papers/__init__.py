"""The experiments of the two GBNM papers, rerun beside their published figures."""
