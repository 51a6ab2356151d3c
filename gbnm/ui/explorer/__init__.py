"""The Explorer page: its state, its menus, and the showing of recorded runs."""
