"""The steps of `gasbill run`."""
