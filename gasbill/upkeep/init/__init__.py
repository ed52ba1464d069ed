"""`gasbill init`: a new folder for an office's own tariff."""
