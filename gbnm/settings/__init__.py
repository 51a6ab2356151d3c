"""What a visitor chooses: parameters, addresses and scenarios."""
