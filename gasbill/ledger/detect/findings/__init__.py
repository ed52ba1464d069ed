"""What is said about a ledger once all of its rows are known: warnings on evidence, and notes."""
