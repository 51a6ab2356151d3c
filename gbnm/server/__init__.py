"""The server's side of the app: the player's routes, the workers behind them, and start-up."""
