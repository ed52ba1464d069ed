"""CSV and workbooks, in and out. It knows nothing about gas."""
