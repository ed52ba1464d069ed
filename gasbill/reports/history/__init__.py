"""`gasbill history`: prices and bills, month by month."""
