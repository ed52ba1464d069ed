"""A script that asks for one figure waits only for the modules that give it."""

import pstats
import subprocess
import sys

PROGRAM = """
import sys
from gasbill.cli.app import main
main("bill --usage 29 --month 2025-02 --field total".split())
print(*sys.modules)
"""
NOT_NEEDED = {
    *("rich", "jinja2", "holidays", "fractions"),
    *(
        "gasbill.ledger",
        "gasbill.reports.explanation",
        "gasbill.cli.help",
        "gasbill.output.elements",
    ),
}


def test_one_figure_loads_no_tables_pages_or_ledgers():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    total, *modules = output.split()
    assert total == "6392"
    assert NOT_NEEDED.isdisjoint(modules)


def test_the_program_ends_as_any_other_does_so_that_a_profiler_can_write():
    subprocess.run(
        [sys.executable, "-m", "cProfile", "-o", "out.prof", "-m", "gasbill", "--version"],
        check=True,
    )
    assert pstats.Stats("out.prof").total_calls
