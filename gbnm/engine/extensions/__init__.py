"""What the GBNM papers do not have: the hooks, Kelley's remedy and the tuned preset."""
