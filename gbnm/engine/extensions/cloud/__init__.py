"""Cloud steps, in which CMA-ES leads a search over a rough landscape."""
