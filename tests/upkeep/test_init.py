"""What a folder from `init` prints before it has been edited much."""

import shutil
from pathlib import Path

import pytest


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_lp_starter_states_its_proration(run, data, lang):
    run(f"init d --kind lp --lang {lang}")
    bill = data("bill --tariffs d --usage 2 --moved-in 2025-04-01 --reading-date 2025-04-15")
    assert (bill.json["total"], bill.kinds) == (2640, ["unverified-figure"])  # 1,000 + 1,400


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_starters_source_is_on_no_notice(run, lang):
    run(f"init d --lang {lang}")
    shutil.copytree(Path(__file__).parent.parent / "released/1.0.0/starter", "old")
    for folder in "d", "old":
        page = run(f"notice --tariffs {folder} --month 2025-02 --lang {lang}").out
        assert "160.79" in page
        assert "Daito" not in page
        assert "大東" not in page


def test_an_own_source_is_on_the_notice(run, tariff):
    tariff("source: 当社の約款\nadjustment: none")
    assert "当社の約款" in run("notice --tariffs t.yaml --month 2025-02").out


@pytest.mark.parametrize(
    ("title", "option", "total", "kinds"),
    [
        ("", "", 8580, ["assumed-rule"]),
        ("", "--tax excluded", 8580, []),
        ("", "--tax included", 7800, []),
        ("料金表（税込）\n", "", 7800, []),
        ("消費税別\n", "", 8580, []),
    ],
)
def test_whether_a_sheets_prices_include_tax(run, data, write, title, option, total, kinds):
    write("t.csv", f"{title}No,基本料金,単価\n1,1800,600\n")
    result = run(f"init d --kind lp --from 2026-10 --tables t.csv {option}")
    assert (len(result.warnings), f"{total:,}" in result.out) == (len(kinds), True)
    bill = data("bill --tariffs d --usage 10")
    assert (bill.json["month"], bill.json["total"], bill.kinds) == ("2026-10", total, kinds)
    assert run("check d --strict").status == 0


def test_what_init_refuses_with_tables(run, write):
    write("t.csv", "税込\nNo,基本料金,単価\n1,1800,600\n")
    init = "init d --kind lp --from 2026-10 --tables t.csv"
    run(f"{init} --tax excluded").refused("include tax")
    run("init d --kind lp --tables t.csv").refused("--tables needs --from", status=2)
    run("init d --utility daito --from 2026-10").refused("cannot be combined", status=2)
    assert not Path("d").exists()
    run(init)
    run(init).refused("already exists")


def test_a_city_starter_with_tables_is_still_marked_as_an_example(run, data, write):
    write("t.csv", "No,基本料金,単価\n1,1000,150\n")
    assert "--kind lp" in run("init d --from 2025-02 --tables t.csv").err
    assert data("bill --tariffs d --usage 10").kinds == ["unverified-figure"]


@pytest.mark.parametrize("kind", ["city", "lp"])
@pytest.mark.parametrize("month", ["2025-01", "2026-10"])
def test_a_starter_from_another_month_passes_its_check(run, kind, month):
    assert f"{month}.yaml" in run(f"init d --kind {kind} --from {month}").out
    assert run("check d").status == 0


def test_a_ledger_may_call_the_starters_plan_by_its_short_name(run, batch, column):
    run("init office")
    assert column(batch("契約種別,使用量\n一般,29\n", "--tariffs office"), "total") == ["6392"]


def test_a_plan_that_has_the_short_name_keeps_it(tariff, run):
    plans = "{a: {name: 一般料金, basic_charge: 1, base_unit_rate: 1}, "
    tariff(
        f"adjustment: none\nplans: {plans}b: {{name: 一般, basic_charge: 7, base_unit_rate: 1}}}}"
    )
    assert (
        run("bill --tariffs t.yaml --month 2025-06 --usage 1 --plan 一般 --field total").out
        == "8\n"
    )
