"""A script that asks for one figure waits only for the modules that give it."""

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
WITHOUT_LIBYAML = """
import re
from gasbill.cli.quick_yaml import import_yaml
import_yaml()
import yaml
assert isinstance(re.compile("a"), re.Pattern)
print(yaml.safe_load("{a: 1.5, b: yes, c: 2025-02-10}"))
"""


def test_one_figure_loads_no_tables_pages_or_ledgers():
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    total, *modules = output.split()
    assert total == "6392"
    assert NOT_NEEDED.isdisjoint(modules)


def test_the_patterns_of_pyyaml_still_work_when_they_are_needed():
    output = subprocess.check_output([sys.executable, "-c", WITHOUT_LIBYAML], text=True)
    assert output.strip() == "{'a': 1.5, 'b': True, 'c': datetime.date(2025, 2, 10)}"
