"""`gasbill run`: a whole month, in a folder of its own."""
