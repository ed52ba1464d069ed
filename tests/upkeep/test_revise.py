"""Writing a tariff's next revision."""

from pathlib import Path

import pytest

OLD = """\
# 当社の料金表
format: 1
utility: lp
name: 見本ガス
from: 2026-10   # 最初の月
confirmed_through: 2026-11
tax: excluded
subsidy: none
adjustment: {by_month: {2026-10: 15, 2026-12: 20}}
plans:
  1:   # 戸建向け
    name: {ja: 戸建, en: Houses}
    aliases: [一戸建]
    basic_charge: 1,800   # 2024年から
    blocks:
      - {up_to: 5, base_unit_rate: 700}   # 少量
      - {base_unit_rate: 600}
  2:
    name: 定額
    basic_charge: 2000
    blocks:
      - {up_to: 1, base_unit_rate: 0, adjusted: false}
      - {base_unit_rate: 500}
  3: {name: 寮, basic_charge: 1000, base_unit_rate: 400}
  4: {same_as: 1}
  5:
    basic_charge: 3000
    seasons: {12-3: {base_unit_rate: 450}, 4-11: {base_unit_rate: 350}}
discounts:
  staff: {yen: 100, plans: [3]}
  stove: {yen: 50, plans: [1, 3]}
printed:
  - {month: 2026-10, given: {plan: 3, usage: 1}, total: 1556}
  - {month: 2026-12, adjustment: 20}
"""
REVISE = "revise --tariffs d --from 2026-12"
HEADER = "料金表No,料金表名,基本料金,上限,単価\n"
NEW = Path("d/lp/2026-12.yaml")


@pytest.fixture(autouse=True)
def _office(write, clean_slate):
    write("d/lp/2026-10.yaml", OLD)


@pytest.fixture
def total(data):
    """A plan's bill for 10 m3. December's adjustment adds 20 yen to each adjusted m3."""

    def total(plan, month="2026-12", tariffs="d"):
        return data(f"bill --tariffs {tariffs} --usage 10 --month {month} --plan {plan}").json[
            "total"
        ]

    return total


def test_a_rise_changes_the_figures_and_nothing_else(run, total):
    result = run(f"{REVISE} --add-basic-charge 100 --add-unit-rate 30")
    shown = " ".join(result.out.split())
    assert "1 Houses 0 to 5 1,800 -> 1,900 700 -> 730 9,130 -> 9,570 +440" in shown
    assert result.warnings == []
    # 1,900 + 5 x 750 + 5 x 650; 2,100 + 9 x 550; 1,100 + 4,500; as 1; and 3,100 + 5,000.
    assert [total(plan) for plan in "12345"] == [9790, 7755, 6160, 9790, 8910]
    assert total("3", "2026-10") == 5665
    expected = OLD.replace("  - {month: 2026-10, given: {plan: 3, usage: 1}, total: 1556}\n", "")
    for old, new in (
        ("from: 2026-10", "from: 2026-12"),
        ("2026-11", "2026-12"),
        ("1,800", "1900"),
        *((f"charge: {yen}", f"charge: {yen + 100}") for yen in (1000, 2000, 3000)),
        *((f"rate: {yen}", f"rate: {yen + 30}") for yen in (700, 600, 500, 400, 450, 350)),
    ):
        expected = expected.replace(old, new)
    assert NEW.read_text("utf-8") == expected
    assert Path("d/lp/2026-10.yaml").read_text("utf-8") == OLD
    assert run("check --strict", NEW).status == 0
    assert "Delete the printed figures from 2026-12 on" in result.err


def test_a_rise_on_some_plans(run, total):
    run(f"{REVISE} --add-unit-rate 30 --plan 4").refused("uses the table of 1")
    run(f"{REVISE} --add-unit-rate 30 --plan 9").refused("Unknown plan")
    run(f"{REVISE} --add-unit-rate -401 --plan 3").refused("cannot be negative")
    (warning,) = run(f"{REVISE} --add-unit-rate -20 --plan 戸建 --plan 3").warnings
    assert "change with them: 4." in warning
    assert [total(plan) for plan in "1234"] == [9130, 7348, 5500, 9130]


def test_a_sheet_changes_adds_and_removes_tables(run, write, total):
    rows = "001,戸建,1900,5,700\n001,,,20,640\n001,,,,600\n2,定額,2000,1,0\n2,,,,520\n7,新,900,,800"
    write("t.csv", HEADER + rows)
    result = run(f"{REVISE} --tables t.csv")
    assert "Price tables: 5. Changed: 3. New: 1." in result.out
    assert "were kept: 4, 5." in result.err
    assert ["3 寮." in result.warnings[0], "staff" in result.warnings[1]] == [True, True]
    assert [total(plan) for plan in ("一戸建", "2", "4", "7")] == [9680, 7546, 9680, 10010]
    run("bill --tariffs d --usage 1 --month 2026-12 --plan 3").refused("no known rates")
    text = NEW.read_text("utf-8")
    comments = [line.partition("# ")[2] for line in OLD.splitlines() if "# " in line]
    assert [comment for comment in comments if comment not in text] == []
    assert "en: Houses" in text
    assert "stove: {yen: 50, plans: [1]}" in text


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("3,寮,1000,,901", "more than doubles: 3."),
        ("3,寮,500,,199", "more than doubles: 3."),
        ("3,寮,1000,,900", None),
        ("3,寮,500,,200", None),
        ("1,戸建,1800,5,700\n1,,2300,,600", "between bands and blocks: 1, 4."),
    ],
)
def test_a_likely_slip_is_warned_of(run, write, rows, said):
    write("t.csv", HEADER + rows)
    warnings = run(f"{REVISE} --tables t.csv").warnings
    others = [
        each for each in warnings if "not in the sheet" not in each and "with them" not in each
    ]
    assert [said in each for each in others] == ([True] if said else [])


def test_nothing_is_overwritten_and_a_fault_writes_nothing(run, write):
    write("t.csv", HEADER + "1,戸建,18OO,,700")
    run(f"{REVISE} --tables t.csv").refused("t.csv:2: error: '基本料金'")
    write("t.csv", "税込\n" + HEADER + "1,戸建,1980,,770")
    run(f"{REVISE} --tables t.csv").refused("include tax, but the tariff's do not")
    write("t.csv", HEADER + "5,季節,3000,,400")
    run(f"{REVISE} --tables t.csv").refused("t.csv:2", "seasons")
    run(f"{REVISE} --add-unit-rate 0").refused("Every price is the same")
    run(REVISE).refused("nothing to revise", status=2)
    run(f"{REVISE} --tables t.csv --add-unit-rate 1").refused("cannot be combined", status=2)
    run("revise --from 2026-12 --add-unit-rate 1").refused("--tariffs", status=2)
    run("revise --tariffs d --from 2026-10 --add-unit-rate 1").refused("already covers 2026-10")
    assert not NEW.exists()
    run(f"{REVISE} --add-unit-rate 1")
    written = NEW.read_bytes()
    run(f"{REVISE} --add-unit-rate 2").refused("already covers 2026-12")
    assert NEW.read_bytes() == written


def test_a_proposal_bills_nobody(run, total):
    rise = f"{REVISE} --add-basic-charge 100 --usage 0 --output"
    run(rise, "d/plan.yaml").refused("would be used for bills", status=2)
    run(rise, "plan.txt").refused(".yaml", status=2)
    assert "1,100 -> 1,210" in run(rise, "plan.yaml").out
    assert (total("3"), total("3", tariffs="plan.yaml")) == (5720, 5830)
    run(rise, "plan.yaml").refused("already exists")


def test_the_old_revisions_own_dates_do_not_carry_over(run, write):
    dates = "until: 2026-11\nchangeover: {date: 2026-10-05, cut: old}\n"
    write("d/lp/2026-10.yaml", (OLD + dates).replace("\n", "\r\n"), "cp932")
    run("revise --tariffs d --from 2026-11 --add-unit-rate 1").refused("already covers 2026-11")
    run(f"{REVISE} --add-unit-rate 1")
    text = NEW.read_bytes().decode()
    assert ("until" in text, "changeover" in text) == (False, False)
    assert text.count("\n") == text.count("\r\n")


@pytest.mark.parametrize(("option", "is_afresh"), [("", False), ("--plan b", True)])
def test_a_table_that_an_alias_shares(run, tariff, total, option, is_afresh):
    plans = "plans:\n  a: &t {basic_charge: 1000, base_unit_rate: &r 100}  # shared\n  b: *t\n"
    tariff(f"subsidy: none\nadjustment: none\n{plans}", "e/t.yaml")
    result = run(f"revise --tariffs e --from 2026-12 --add-unit-rate 5 {option}")
    assert ("laid out afresh" in result.err) is is_afresh
    assert [total(plan, tariffs="e") for plan in "ab"] == [2000 if is_afresh else 2050, 2050]
    assert "# shared" in Path("e/2026-12.yaml").read_text("utf-8")


def test_a_bundled_tariff_can_be_the_base_of_a_proposal(run, data):
    run("revise --utility daito --from 2025-02 --add-unit-rate 1 --output plan.yaml")
    assert data("bill --tariffs plan.yaml --usage 29 --month 2025-02").json["total"] == 6392 + 29


def test_thousands_of_tables_are_shown_in_short(run, write, total):
    write("t.csv", "No,基本料金,単価\n" + "".join(f"{n},1000,500\n" for n in range(1, 2001)))
    run("init e --kind lp --from 2026-10 --tax excluded --tables t.csv")
    result = run("revise --tariffs e --from 2026-12 --add-basic-charge 100 --plan 1999")
    assert "1999 any 1,000 -> 1,100" in " ".join(result.out.split())
    assert len(result.out.splitlines()) < 55
    assert [total(plan, tariffs="e") for plan in (1998, 1999)] == [6600, 6710]
