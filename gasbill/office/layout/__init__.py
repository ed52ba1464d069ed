"""`gasbill layout`: how a ledger would be read."""
