"""Immutable values. No I/O."""
