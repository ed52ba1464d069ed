"""`gasbill forecast`: the coming months' adjustments and bills."""
