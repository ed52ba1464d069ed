"""The arithmetic, as pure functions: the adjustment, the rates, and a bill in two stages."""
