"""Keeping a tariff: starting it, checking it, and recording its prices and revisions."""
