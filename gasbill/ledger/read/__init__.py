"""From a file to its sheets, its header and blocks of cells. No row has a meaning yet."""
