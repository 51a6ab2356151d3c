"""The Compare page's own state and figures."""
