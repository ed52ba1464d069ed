"""`gasbill compare`: which plan would cost a customer least."""
