"""`gasbill revise`: a tariff's next revision."""
