"""`gasbill account`: one customer's months, from the journals."""
