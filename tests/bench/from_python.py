"""`gasbill.bills` on a CSV file's rows, given as a list or as the reader itself."""

import csv
import sys
from pathlib import Path

import gasbill

if __name__ == "__main__":
    form, source, target = sys.argv[1:]
    with Path(source).open(encoding="cp932", newline="") as file:
        rows = list(csv.DictReader(file)) if form == "list" else csv.DictReader(file)
        lines = [f"{bill.total},{bill.tax}\n" for bill in gasbill.bills(rows, month="2025-02")]
    Path(target).write_text("".join(["total,tax\n", *lines]))
