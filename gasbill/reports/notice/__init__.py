"""`gasbill notice`: the month's notice to customers."""
