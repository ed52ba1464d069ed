"""From known columns and blocks of cells to rows that are priced, rejected or skipped."""
