import re
from io import StringIO

import pytest
from rich.cells import cell_len
from rich.console import Console

from gasbill.calculator import Calculator
from gasbill.i18n import language
from gasbill.loading.catalog import Catalog
from gasbill.model.request import Request
from gasbill.output.terminal import draw
from gasbill.reports.rates_view import rates_view

VIEWS = [
    "rates --all-seasons",
    "adjust",
    "plans",
    "compare --usage 60 --business --discount electricity",
    "history",
    "rates --quick-table 0..100",
    "bill --usage 99 --plan heating --discount electricity --days 9 --explain",
]


def drawn(columns, terminal):
    console = Console(file=StringIO(), width=columns, force_terminal=terminal, color_system=None)
    draw(rates_view(Calculator(Catalog()).rates(Request(), all_seasons=True)), console)
    return console.file.getvalue()


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("terminal", [True, False])
@pytest.mark.parametrize("columns", [8, 30, 55])
def test_no_digit_is_cut_at_any_width(lang, terminal, columns):
    language.set(lang)
    wide, narrow = (
        set(re.findall(r"\d[\d,.]*\d", drawn(size, terminal))) for size in (200, columns)
    )
    assert "10,728.43" in wide
    assert narrow == wide


def test_a_narrow_terminal_stacks_the_rows():
    assert max(map(cell_len, drawn(30, terminal=True).splitlines())) <= 30


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("line", VIEWS)
def test_everything_fits_80_columns(run, line, lang):
    assert 30 < max(map(cell_len, run(line, "--lang", lang).out.splitlines())) <= 80


def test_japanese_columns_line_up(run):
    rows = [
        line
        for line in run("rates --plan general --lang ja").out.splitlines()
        if re.match(r"[A-F] |料金表 ", line)
    ]
    assert len(rows) == 7
    assert len(set(map(cell_len, rows))) == 1


def test_names_stay_text(tariff, run):
    tariff(
        'name: "[bold]Gas[/] :fire: \\e[2J"\nadjustment: none\n'
        'plans: {general: {name: "=1+1", basic_charge: 1, base_unit_rate: 1}}'
    )
    assert "[bold]Gas[/] :fire: \\x1b[2J" in run("rates --tariffs t.yaml").out
    assert ",'=1+1," in run("plans --tariffs t.yaml --format csv").out
    assert "\x1b" not in run("bill --usage", "\x1b[2J").err
