"""Read rows, price them, write rows."""
