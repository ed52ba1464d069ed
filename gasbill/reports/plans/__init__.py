"""`gasbill plans`: the utilities and their plans."""
