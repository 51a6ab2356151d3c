"""The Stagnation page, which needs only its state: the player draws everything."""
