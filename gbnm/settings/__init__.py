"""What a visitor chooses for a run, and how an address carries those choices."""
