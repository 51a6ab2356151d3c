"""The routes that the player asks, the workers behind them, and starting up."""
