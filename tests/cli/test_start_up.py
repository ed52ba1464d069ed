"""A script that asks for one figure waits only for the modules that give it."""

import subprocess
import sys

PROGRAM = """
import sys
from gasbill.cli.app import main
main("bill --usage 29 --month 2025-02 --field total".split())
print(*sys.modules)
"""
NOT_NEEDED = {"rich", "jinja2", "holidays", "gasbill.ledger", "gasbill.views.explanation"}


def test_one_figure_loads_no_tables_pages_or_ledgers():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    total, *modules = output.split()
    assert total == "6392"
    assert NOT_NEEDED.isdisjoint(modules)
