"""Billing a month: from an office's ledger to its bills, invoices and totals."""
