"""Every sentence that the player says."""
