"""From results to tables, JSON, CSV and the notice. Nothing here calculates a charge."""
