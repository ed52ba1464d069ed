import csv
import io

import pytest


@pytest.fixture
def batch(write, run):
    """Write in.csv and price it for February 2025."""

    def batch(content, options="", encoding="utf-8"):
        write("in.csv", content, encoding)
        return run(f"batch in.csv --month 2025-02 {options}")

    return batch


@pytest.fixture
def column():
    def column(result, name):
        assert result.status in (0, 3), result.err
        return [row[name] for row in csv.DictReader(io.StringIO(result.out, newline=""))]

    return column
