"""The order of a file's rows changes no bill, warning or status."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gasbill.ledger import one_pass
from gasbill.ledger.detect import counting
from gasbill.sheets import delimited

# Each column's usual cell, and then its rare ones.
COLUMNS = {
    "調整額": ["", "-100", "32.34"],
    "支援額": ["0", "10", "290"],
    "乗率": ["1", "10"],
    "事業者": ["", "tokyo", "oita"],
    "コース": ["一般", "heating", "業務"],
    "特典": ["", "でんきセット割", "花"],
    "種別": ["ガス", "電気"],
    "開閉栓区分": ["開栓", "閉栓", "", "定例"],
    "検針日": ["2月10日", "2025/2/10", "不明", ""],
    "閉栓日": ["", "2024/11/20"],
    "氏名": ["", "青木", "空室", "田中 一計"],
    "備考": ["", "犬", "500円引き", "休止"],
    "工事代": ["0", "8000"],
    "検針済": ["1", ""],
}


@pytest.fixture
def _a_row_at_a_time(monkeypatch):
    """Make the first verdict rest on one row, and a column's profile overflow at once."""
    monkeypatch.setattr(one_pass, "FIRST_CELLS", 1)
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 1)
    monkeypatch.setattr(counting, "MAX_VALUES", 3)


@st.composite
def ledgers(draw):
    titles = draw(st.lists(st.sampled_from(list(COLUMNS)), min_size=1, max_size=4, unique=True))
    cells = [st.sampled_from([COLUMNS[title][0], *COLUMNS[title]]) for title in titles]
    rows = draw(
        st.lists(st.tuples(st.sampled_from(["0", "10", "29"]), *cells), min_size=2, max_size=9)
    )
    lines = [",".join([str(number), *row]) for number, row in enumerate(rows, 1)]
    return ",".join(["id", "usage", *titles]), lines, draw(st.permutations(lines))


def outcome(result):
    said = [line for line in result.err.splitlines() if line.startswith(("warning", "Read "))]
    return result.status, sorted(csv.reader(io.StringIO(result.out))), sorted(said)


@pytest.mark.usefixtures("_a_row_at_a_time")
@settings(max_examples=60)
@given(ledgers())
def test_any_order_gives_the_same(batch, ledger):
    header, lines, shuffled = ledger
    first, second = (
        outcome(batch("\n".join([header, *rows, ""]), "--rejects r.csv"))
        for rows in (lines, shuffled)
    )
    assert first == second


@given(st.lists(st.text("abc", max_size=2), max_size=40), st.integers(1, 9))
def test_bounded_counts_are_exact_for_what_they_keep(monkeypatch, cells, step):
    monkeypatch.setattr(counting, "MAX_VALUES", 3)
    counts = counting.Counts()
    for start in range(0, len(cells), step):
        counts.add(cells[start : start + step])
    assert counts.rows == {cell: cells.count(cell) for cell in sorted(set(cells))[:3]}
    assert counts.is_whole is (len(set(cells)) <= 3)


@pytest.mark.parametrize(
    ("title", "usual", "rare", "total", "warned"),
    [
        ("調整額", "", "-100", "6392", True),
        ("圧力補正", "1", "10", "6392", True),
        ("特典", "", "でんきセット割", "6265", False),
        ("コース", "", "heating", "6201", False),
    ],
)
def test_what_first_appears_far_down(batch, column, title, usual, rare, total, warned):
    rows = "".join(f"{number},29,{usual}\n" for number in range(15_000))
    result = batch(f"id,usage,{title}\n{rows}x,29,{rare}\n")
    totals = column(result, "total")
    assert (len(totals), set(totals[:-1]), totals[-1]) == (15_001, {"6392"}, total)
    assert (result.err.count("warning"), result.err.count("Columns used")) == (warned, 1)


@pytest.mark.usefixtures("_a_row_at_a_time")
def test_a_late_utility_brings_its_own_plans(batch, tariff, column):
    rules = "adjustment: none\nsubsidy: none\n"
    tariff(rules, "own/a.yaml")
    plans = "plans:\n  general: {basic_charge: 1, base_unit_rate: 1}\n"
    plans += "  night: {basic_charge: 7, base_unit_rate: 1}"
    tariff(f"{rules}utility: late\n{plans}", "own/b.yaml")
    result = batch("utility,コース,usage\ntest,,1\nlate,night,1\n", "--tariffs own --utility test")
    assert column(result, "total") == ["1100", "8"]


@pytest.mark.usefixtures("_a_row_at_a_time")
def test_a_refusal_on_the_first_rows_is_not_final(write, run, column):
    write("in.csv", "前回,今回\n0,29\n1234,1263\n")
    assert column(run("batch in.csv --month 2025-02"), "total") == ["6392", "6392"]
