"""Checking a bill: the results that only read a tariff, as records and as pages."""
