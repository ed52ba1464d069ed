"""The one pipeline from a ledger to its files, for `batch`, `invoices` and `run`."""
