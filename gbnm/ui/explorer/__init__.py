"""The Explorer page's own state and widgets."""
