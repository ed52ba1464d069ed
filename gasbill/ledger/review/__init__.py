"""Holding a month against the last, and handing it on to the next."""
