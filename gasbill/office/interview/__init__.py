"""Questions about a ledger, whose answers become a layout and an issuer."""
