"""Results as records and as elements. Nothing here calculates a charge."""
