"""`gasbill prices`: import prices and subsidies."""
