"""All the guessing: which sheets to read, what each column holds, and what kind a row is."""
