"""Rates in a file that are not the tariff's. Daito's February is 32.34, and band B 160.79."""

import pytest


@pytest.mark.parametrize(
    ("header", "cell", "detail"),
    [
        ("調整単価", "32.34", None),
        ("調整単価", "32.35", "adjustment of 32.34 for February 2025, but found 32.35."),
        ("調整単価", "32.07", "but found 32.07, which is last month's."),
        ("適用単位料金", "160.79", None),
        (
            "適用単位料金",
            "170.52",
            "unit rate of 160.79 for February 2025, but found 170.52, which",
        ),
        ("平均原料価格", "80000", "adjustment of 32.34 for February 2025"),
        ("支援単価", "0", None),
    ],
)
def test_a_rate_that_is_read(batch, rows, header, cell, detail):
    text = f"customer,usage,{header}\n1,29,{cell}\n2,0,{cell}\n"
    plain, listed = batch(text), batch(text, "--doubts d.csv")
    expected = [True] * bool(detail)
    assert [detail in line for line in plain.warnings] == expected
    assert [
        detail in each["detail"] and each["kind"] == "rate-differs" for each in rows("d.csv")
    ] == expected
    assert (plain.status, listed.status, listed.warnings) == (0, 3 * len(expected), [])
    assert plain.out == listed.out


def test_many_rows_get_one_warning(batch):
    (warning,) = batch("usage,調整単価\n29,32.07\n50,32.07\n10,32.07\n").warnings
    assert ("in.csv:3: " in warning, "Rows like it: 2." in warning) == (True, True)


def test_a_rate_that_only_passes_through(batch, rows):
    batch("customer,usage,単価,請求額\n1,29,170.52,6674\n2,29,160.79,6392\n", "--doubts d.csv")
    assert [(each["customer"], each["kind"]) for each in rows("d.csv")] == [("1", "rate-differs")]


def test_an_option_is_the_users_own_word(batch):
    assert batch("usage\n29\n", "--adjustment 20 --doubts d.csv").status == 0


def test_only_a_published_figure_doubts_a_rate(write, run, tariff):
    write("in.csv", "usage,調整単価\n29,1.23\n")
    assert "estimated-price" in run("bill --usage 29 --month 2026-12").err
    assert run("batch in.csv --month 2026-12 --doubts d.csv").status == 0
    tariff("adjustment: {by_month: {2025-01: 5}}")
    assert run("batch in.csv --month 2025-02 --tariffs t.yaml --doubts d.csv").status == 0
    assert run("batch in.csv --month 2025-01 --tariffs t.yaml --doubts d.csv").status == 3


def test_a_customer_without_the_subsidy_has_the_rate_before_it(batch):
    assert batch("usage,適用単位料金,支援単価\n29,170.79,0\n").warnings == []
