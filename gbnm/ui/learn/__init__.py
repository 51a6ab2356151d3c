"""The Learn page, which shows the course."""
