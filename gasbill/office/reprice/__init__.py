"""`gasbill reprice`: past months, priced again."""
