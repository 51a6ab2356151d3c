"""What Luersen and Le Riche's papers do not have: Kelley's remedy and the tuned ingredients."""
