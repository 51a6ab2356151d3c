"""What the player is told when it asks: a query in, and the text of an answer out.

An answer is a plain function of a `Query` and a `Work`, and `catalogue.py` lists them by route. It
hands whatever takes time to the `Work`, and knows nothing of where or when that is computed.
"""
