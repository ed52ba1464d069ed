"""`gasbill invoices`: a printable page for each customer."""
