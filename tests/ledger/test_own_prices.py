"""An office's own basic charges and unit rates, held against the tariff's."""

import pytest

OPTIONS = "--tariffs t.yaml"


@pytest.fixture(autouse=True)
def _tariff(tariff):
    tariff("""
        tax: excluded
        subsidy: none
        adjustment: {by_month: {2025-02: 50}}
        plans:
          general: {basic_charge: 1800, base_unit_rate: 600}
          flats:
            basic_charge: 1500
            blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 500}]
    """)


@pytest.mark.parametrize("totals", ["", ",請求額"])
def test_a_basic_charge_that_differs_names_the_input_that_reads_it(batch, column, totals):
    text = f"使用量,基本料金{totals}\n8,1800{totals and ','}\n8,1600{totals and ','}\n"
    (warning,) = batch(text, OPTIONS).warnings
    assert "('1600')" in warning
    assert "--column own_basic_charge=基本料金" in warning
    result = batch(text, f"{OPTIONS} --column own_basic_charge=基本料金 --fail-on-warning")
    assert column(result, "total") == ["7700", "7480"]


def test_another_plans_basic_charge_differs_too(batch):
    rows = ["flats,1,1500", "general,8,1500", "flats,20,1500", "general,9,1800"]
    assert len(batch("\n".join(["契約種別,使用量,基本料金", *rows]), OPTIONS).warnings) == 1


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("基本料金", "1800|1500|500"),
        ("基本料金", "1800||1500"),
        ("基本料金(税込)", '"1,980"|1650|550'),
        ("単価", "650|550|750"),
        ("単価", "600|700|700"),
        ("従量単価", "715|675|0"),  # with tax, the average of two blocks, and none
    ],
)
def test_the_tariffs_own_prices_are_quiet(batch, title, cells):
    rows = map(
        ",".join, zip(["general,8,30", "flats,8,30", "flats,2,10"], cells.split("|"), strict=True)
    )
    result = batch(
        "\n".join([f"請求額,契約種別,使用量,使用日数,{title}", *(f"1,{row}" for row in rows)]),
        OPTIONS,
    )
    assert (result.status, result.warnings) == (0, [])


@pytest.mark.parametrize(
    ("title", "cells", "remedy"),
    [
        ("基本料金", ("1800", "0"), "--column own_basic_charge="),
        ("基本料金", ("1800", "1799"), "--column own_basic_charge="),
        (
            "基本料金",
            ("1980", "1650"),
            "in a column own_basic_charge",
        ),  # reading it would tax twice
        ("単価", ("650", "610"), "in a column own_unit_rate"),
    ],
)
def test_a_remedy_never_changes_the_other_rows(batch, title, cells, remedy):
    (warning,) = batch(f"使用量,請求額,{title}\n8,1,{cells[0]}\n8,1,{cells[1]}\n", OPTIONS).warnings
    assert remedy in warning


@pytest.mark.parametrize(("zeros", "others", "warns"), [(3, 2, True), (3, 3, False), (4, 0, False)])
def test_zeros_that_may_mean_no_own_price(batch, zeros, others, warns):
    result = batch("使用量,個別基本料金\n" + "8,0\n" * zeros + "8,1500\n" * others, OPTIONS)
    assert any("billed no basic charge" in each for each in result.warnings) is warns
