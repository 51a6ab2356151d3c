"""Joins the player's JavaScript modules into one script, for the server and for saved pages."""
