"""The memory of past months: their folders, and the journal in each."""
