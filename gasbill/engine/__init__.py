"""Pure functions: adjustment, then rate table, then bill."""
