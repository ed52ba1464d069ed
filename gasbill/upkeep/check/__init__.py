"""`gasbill check`: the faults in tariff files, and their printed figures."""
