"""The batch's caches never change a bill: each row equals the same request made alone.

A cache goes wrong when two rows differ in something that its key leaves out. So the ledgers here
are made of rows that differ from a typical one in exactly one input. The inputs come from
`INPUTS`, and each takes every sample that its parser accepts, so a new input is covered at once.
"""

import csv
import io
import json
import random
from collections import defaultdict
from itertools import product
from pathlib import Path

import pytest

import gasbill
from gasbill.inputs.table import INPUTS, PRICING_INPUTS
from gasbill.ledger.run import cache
from gasbill.ledger.run.pricing import RowPricer
from gasbill.sheets import delimited

SAMPLES = """
    0 1 2 3 3.9 10 24 29 30 31 40 99 102 90000 95000
    2025-01 2025-03 2025-01-05 2025-01-13 2025-01-25 2025-02-03 2025-02-09 2025-02-11 2025-04-25
    lng=90000 lng=95000 regular move-in move-out supplier-delay estimated
""".split()  # noqa: SIM905
# Any text parses as one of these inputs, so their samples are the tariffs' own names.
NAMES = {
    "utility": ["city", "rival", "dealer", "revised"],
    "plan": ["general", "flat", "business"],
    "discounts": ["set", "relief", "own=100", "own=200", "own=9000", "set;own=100"],
    "fees": ["rent=50", "rent=60", "balance=50", "balance=-50"],
}
TARIFF = """
utility: {utility}
adjustment: {{weights: {{lng: 1}}, base_price: 60000, rate_per_100_yen: 0.08}}
discounts: {{set: {{percent: 3}}, relief: {{yen_per_m3: 5}}, own: {{yen: given}}}}
fees: {{rent: {{yen: given}}, balance: {{yen: given, taxed: false}}}}
plans:
  general:
    bands:
      - {{up_to: 10, basic_charge: 900, base_unit_rate: {rate}}}
      - {{basic_charge: 1400, base_unit_rate: 150}}
  flat: {{basic_charge: 1100, base_unit_rate: {rate}}}
  business: {{basic_charge: 900, flow_charge: 70, peak_month_charge: 3, base_unit_rate: {rate}}}
"""
DEALER = """
tax: excluded
subsidy: none
meter_step: 0.1
proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}, suspension_from: 5}
payment: {due_days: 30, late_interest: {percent_per_day: 0.0274}}
"""
READINGS = {"previous_reading": "1", "current_reading": "30"}
DATES = {"previous_reading_date": "2025-01-10", "reading_date": "2025-02-10"}
TYPICAL_ROWS = {
    "usage": {"usage": "29"},
    "days": {"usage": "29", "days": "29"},
    "start and end": {"usage": "29", "start": "2025-01-13", "end": "2025-02-10"},
    "readings": READINGS | DATES,
    "rollover": {"previous_reading": "99", "current_reading": "2", "meter_digits": "2"},
    "exchange": READINGS | {"removed_reading": "10", "installed_reading": "2"},
    "estimate": READINGS | {"current_reading": "1", "previous_usage": "24", "estimated": "true"},
    "business": {"usage": "29", "plan": "business", "flow": "10", "peak_month_usage": "30"},
    "dealer": READINGS | DATES | {"utility": "dealer", "fees": "rent=50", "paid": "2025-04-01"},
    "stoppage": READINGS | DATES | {"utility": "dealer", "suspended_on": "2025-01-25"},
    "changeover": READINGS | DATES | {"utility": "revised"},
}
FIGURES = ("band", "unit_rate", "discount", "total", "tax", "discount_unused", "due_date")
DETAILS = ("utility", "month", "plan", "usage", "days", "prorated", "total_before_subsidy")


@pytest.fixture(autouse=True)
def _tariffs(tariff, monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 500)
    tariff(TARIFF.format(utility="city", rate=200), "d/city.yaml")
    tariff(TARIFF.format(utility="rival", rate=190), "d/rival.yaml")
    tariff(TARIFF.format(utility="dealer", rate=600) + DEALER, "d/dealer.yaml")
    old_rules = "meter_step: 0.1\nproration: {regular: {up_to: 20, from: 45}, moving: {up_to: 25"
    tariff(TARIFF.format(utility="revised", rate=180) + old_rules + ", from: 45}}", "d/old.yaml")
    changeover = "from: 2025-02\nchangeover: {date: 2025-02-05, cut: old}"
    tariff(TARIFF.format(utility="revised", rate=210) + changeover, "d/new.yaml")


def samples_for(name):
    """Return the texts that an input accepts. The utility and the month are never left empty."""

    def is_accepted(text):
        try:
            INPUTS[name].read(text)
        except gasbill.GasbillError:
            return False
        return True

    accepted = NAMES.get(name) or list(filter(is_accepted, SAMPLES))
    return accepted if name in ("utility", "month") else ["", *accepted]


def completed(typical):
    return {"utility": "city", "month": "2025-02"} | typical


def variations(typical, names):
    return [completed(typical) | {name: text} for name in names for text in samples_for(name)]


def bill_alone(row):
    """Return the bill that the API gives for a row, or None if it refuses."""
    try:
        return gasbill.bill(tariffs="d", **{name: text for name, text in row.items() if text})
    except gasbill.GasbillError:
        return None


def as_cell(value):
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


@pytest.fixture
def assert_batch_equals_bills(write, run):
    """Price the rows twice over, shuffled, and hold each result and the totals to the API's."""

    def check(rows, *, detail):
        names = list(dict.fromkeys(name for row in rows for name in row))
        cases = [(row, bill_alone(row)) for row in rows] * 2
        random.Random(1).shuffle(cases)
        lines = [",".join([*(f"in_{name}" for name in names), "id"])]
        lines += [
            ",".join([*(row.get(name, "") for name in names), str(number)])
            for number, (row, _bill) in enumerate(cases)
        ]
        write("in.csv", "\n".join([*lines, ""]))
        result = run(
            "batch in.csv --tariffs d --utility dealer --rejects r.csv --summary s.json",
            *(f"--column={name}=in_{name}" for name in names),
            *(["--detail"] if detail else []),
        )
        keys = FIGURES + DETAILS if detail else FIGURES
        bills = {str(number): bill for number, (_row, bill) in enumerate(cases) if bill}
        got = {row["id"]: row for row in csv.DictReader(io.StringIO(result.out))}
        assert list(got) == list(bills), result.err
        for number, bill in bills.items():
            expected = {key: as_cell(getattr(bill, key)) for key in keys}
            expected["caveats"] = ";".join(dict.fromkeys(each.kind for each in bill.caveats))
            expected["late_charge"] = as_cell(bill.late_charge)
            assert {key: got[number][key] for key in expected} == expected, got[number]
        summary = json.loads(Path("s.json").read_text("utf-8"))
        for key in "total", "tax", "discount":
            assert summary[key] == sum(getattr(bill, key) for bill in bills.values())
        assert summary["subsidy"] == sum(
            bill.total_before_subsidy - bill.total for bill in bills.values()
        )

    return check


@pytest.mark.parametrize("detail", [False, True])
def test_rows_that_differ_in_any_one_input(assert_batch_equals_bills, detail):
    rows = [row for each in TYPICAL_ROWS.values() for row in variations(each, PRICING_INPUTS)]
    assert_batch_equals_bills(rows, detail=detail)


@pytest.mark.parametrize("detail", [False, True])
@pytest.mark.parametrize("kind", TYPICAL_ROWS)
def test_a_file_with_only_the_columns_that_it_needs(assert_batch_equals_bills, kind, detail):
    typical = completed(TYPICAL_ROWS[kind])
    assert_batch_equals_bills(variations(typical, typical), detail=detail)


@pytest.mark.parametrize("name", PRICING_INPUTS)
def test_the_samples_make_each_input_change_a_bill(name):
    """If this fails for a new input, add a sample or a typical row in which it matters."""
    results = defaultdict(set)
    for kind, typical in TYPICAL_ROWS.items():
        for bill in filter(None, map(bill_alone, variations(typical, [name]))):
            results[kind].add((bill.total, bill.late_charge))
    # The dial never changes an amount: it decides whether a backward reading is billed at all.
    assert max(map(len, results.values())) > 1 or name == "meter_digits"


@pytest.mark.parametrize("utility", ["city", "dealer"])
@pytest.mark.parametrize(
    "readings",
    [
        ["0", "1", "3", "97", "98", "100", "103"],
        ["1.1", "3.1", "98.1", "100.1"],
        ["3.1", "3.9", "4.1", "4.9", "04", "4.25", "５", "101.1", ""],
    ],
    ids=["whole", "tenths", "as typed"],
)
@pytest.mark.parametrize(
    "others",
    [
        [{}],
        [{"meter_digits": digits} for digits in ("", "2", "3")],
        [{"removed_reading": old, "installed_reading": "0"} for old in ("0", "4", "100")],
    ],
    ids=["alone", "dial", "exchange"],
)
def test_readings_with_equal_differences(assert_batch_equals_bills, utility, readings, others):
    """Two digits allow 0 to 3 but not 97 to 100, and roll over from 98 to 1 but not 100 to 3."""
    rows = [
        completed({"utility": utility, "previous_reading": first, "current_reading": last} | other)
        for first, last, other in product(readings, readings, others)
    ]
    assert_batch_equals_bills(rows, detail=True)


def test_periods_around_a_changeover(assert_batch_equals_bills):
    """The old revision reads the meter to 0.1 m3, and prorates other lengths than the new."""
    typical = {"utility": "revised", "previous_reading": "1.9", "current_reading": "30.2"}
    rows = [
        completed(typical) | {"reading_date": f"2025-02-{day:02}", "days": str(days)}
        for day, days in product([3, 4, 5, 6, 20, 28], [10, 20, 21, 24, 25, 30, 36, 44, 45])
    ]
    assert_batch_equals_bills(rows, detail=False)


def test_caches_that_fill_up(assert_batch_equals_bills, monkeypatch):
    monkeypatch.setattr(cache, "CACHE_SIZE", 10)
    rows = [completed({"usage": str(usage)}) for usage in [*range(60), *[29] * 20]]
    assert_batch_equals_bills(rows, detail=False)


@pytest.mark.parametrize(("repeats", "is_kept"), [(0, False), (200, True)])
def test_a_full_cache_of_bills_is_kept_only_if_bills_repeat(
    tariff, batch, column, monkeypatch, repeats, is_kept
):
    tariff("adjustment: none\nsubsidy: none\nfees: {balance: {yen: given}}")
    priced, compute = [], cache.compute_bill
    monkeypatch.setattr(cache, "compute_bill", lambda *a: priced.append(a) or compute(*a))
    monkeypatch.setattr(cache, "CACHE_SIZE", 100)
    monkeypatch.setattr(RowPricer, "price", None)  # no good row may need the plain way
    rows = [(5, 7)] * repeats + [(number % 9, number) for number in range(200)] + [(5, 7)] * 200
    lines = [f"0,{usage},balance={balance},{'':20}\n" for usage, balance in rows]
    result = batch("前回指針,今回指針,fees,memo\n" + "".join(lines), "--tariffs t.yaml")
    expected = [str(1000 + 100 * usage + balance) for usage, balance in rows]
    assert column(result, "total") == expected
    assert (len(priced) < 250) is is_kept


def test_the_plain_way_audits_and_counts_as_the_cached_way_does(batch, monkeypatch):
    rows = [f"{usage},{plan},5000\n" for usage in (3, 29, 29, 3) for plan in ("", "flat")]
    options = "--tariffs d --utility city --audit billed --summary s.json"

    def outputs():
        result = batch("usage,plan,billed\n" + "".join(rows), options)
        return result, json.loads(Path("s.json").read_text("utf-8"))

    cached = outputs()
    monkeypatch.setattr(cache.CachedPricer, "price", lambda _self, block: [None] * len(block))
    assert outputs() == cached
    assert "differ from the billed amount: 8." in cached[0].err


def test_a_gas_charge_is_worked_out_once_for_each_basis(batch, column, monkeypatch):
    bases, compute = [], cache.compute_gas_charge
    monkeypatch.setattr(cache, "compute_gas_charge", lambda b: bases.append(b) or compute(b))
    monkeypatch.setattr(RowPricer, "price", None)  # no good row may need the plain way
    rows = [
        f"2025-02-{day},{day + 12},{day}.5,{day + usage}.5,rent={day}\n"
        for day, usage in product(range(13, 23), (3, 20))
    ]
    header = "reading_date,days,previous_reading,current_reading,fees\n"
    result = batch(header + "".join(rows), "--tariffs d --utility dealer")
    assert len(set(column(result, "total"))) == 20
    assert [basis.usage for basis in bases] == [3, 20]


@pytest.mark.parametrize(("utility", "has_note"), [("city", True), ("dealer", False)])
def test_a_batch_says_when_readings_were_cut_to_an_assumed_step(batch, utility, has_note):
    result = batch("前回指針,今回指針\n1.5,30.2\n", f"--tariffs d --utility {utility}")
    assert ("Readings were cut to whole m3" in result.err) is has_note
