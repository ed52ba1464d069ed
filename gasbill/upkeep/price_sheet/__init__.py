"""Reading a dealer's price tables from a sheet. They are an import, and price no bill."""
