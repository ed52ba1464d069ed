"""What a sheet means: its layout, its rows as requests, and the tally of their bills."""
