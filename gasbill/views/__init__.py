"""Results as records and as blocks. Nothing here calculates a charge."""
