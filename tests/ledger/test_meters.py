"""Multipliers, other meters and estimates, as ledgers record them."""

import pytest

OPTIONS = "--tariffs t.yaml --strict --fail-on-warning"
HEADER = "お客様番号,前回指針,今回指針"


@pytest.fixture(autouse=True)
def _tariff(tariff):
    tariff("subsidy: none\nadjustment: none")  # 1,000 yen, and 100 yen a m3


@pytest.mark.parametrize(
    ("titles", "rows", "totals"),
    [
        ("乗率", "100,105,1|100,105,|100,105,0|100,102,×10", "1500 1500 1500 3000"),
        ("旧メーター使用量", "100,105,|0,5,4|100,105,0", "1500 1900 1500"),
        ("合算使用量", "100,105,5|100,107,|100,120,▲8", "2000 1700 2200"),
        ("合算使用量", "100,105,5|100,107,7", "1500 1700"),  # the sum, which is not added again
        ("前回使用量,検針区分", "100,105,新規,実測|100,100,9,推定", "1500 1900"),
        ("前月使用量,検針区分", "100,105,#N/A,自動検針|100,,9,推定", "1500 1900"),
        ("前回使用量,推定", "100,105,4,|100,100,9,○|100,106,4,×", "1500 1900 1600"),
        ("使用量,検針区分", "100,105,5,定例|100,,9,推定", "1500 1900"),
        ("前回使用量,推定,備考", "100,105,4,,|100,100,9,1,不在で検針不能", "1500 1900"),
        ("前回使用量,推定,検針状況", "100,105,4,,済|100,100,9,1,不在", "1500 1900"),
        ("前回推定使用量", "100,105,|100,115,9|100,105,0", "1500 1600 1500"),
        ("使用量,前回推定使用量", "100,115,6,9|100,108,4,9", "1600 1400"),  # and an over-estimate
        ("備考", "100,105,|100,109,推定", "1500 1900"),
    ],
)
def test_read_quietly(batch, column, titles, rows, totals):
    lines = [f"{number},{row}" for number, row in enumerate(rows.split("|"), 1)]
    result = batch("\n".join([f"{HEADER},{titles}", *lines]), OPTIONS)
    assert column(result, "total") == totals.split()


def test_an_estimate_in_a_file_of_usages(batch, column):
    text = "お客様番号,使用量,前月使用量,検針区分\n1,5,4,\n2,,9,推定\n"
    assert column(batch(text, OPTIONS), "total") == ["1500", "1900"]
    batch(text + "3,,9,\n", OPTIONS).refused("in.csv:4", "usage is missing")


def test_an_estimate_is_never_billed_as_no_usage(batch, column):
    batch(f"{HEADER},検針区分\n1,100,100,推定\n", OPTIONS).refused("nothing to estimate")
    text = f"{HEADER},前回使用量,検針結果\n1,100,105,4,正常\n2,100,100,9,推定\n"
    batch(text, OPTIONS).refused("--column estimated=検針結果")
    result = batch(text, f"{OPTIONS} --column estimated=検針結果")
    assert column(result, "total") == ["1500", "1900"]


def test_a_layouts_code_for_an_estimate(batch, column, write):
    write(
        "l.yaml",
        "format: 1\ncodes: {period: {1: 定例, 9: 推定}}\ncolumns:\n"
        "  {previous_reading: 1, current_reading: 2, previous_usage: 3, period: 4}\n",
    )
    result = batch("前,今,量,区分\n100,105,4,1\n100,100,9,9\n", f"{OPTIONS} --layout l.yaml")
    assert column(result, "total") == ["1500", "1900"]


def test_a_usage_that_leaves_out_the_multiplier_is_a_bad_row(batch):
    batch(f"{HEADER},使用量,乗率\n1,100,102,2,10\n", OPTIONS).refused("readings make 20")


def test_a_customer_who_stands_twice_is_pointed_to_meter_numbers(batch):
    text = f"{HEADER}\n1,100,105\n1,200,204\n"
    assert "メーター番号, and then --sum-meters" in batch(text, "--tariffs t.yaml").warnings[0]
    assert "メーター番号" in batch(text, "--tariffs t.yaml --lang ja").err


def test_the_invoice_shows_how_the_usage_was_made(write, run, tariff):
    tariff("subsidy: none\nadjustment: none", "office/t.yaml")
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}\n")
    write("in.csv", f"{HEADER},乗率,前回使用量,推定\n1,100,102,10,,\n2,555,555,,9,○\n3,1,5,,,\n")
    pages = run("invoices in.csv --tariffs office --month 2025-02 --lang ja").out.split("<article")
    assert "指針の差 2 × 乗率 10 = 20" in pages[1]
    assert "推定使用量（前回と同じ） 9" in pages[2]
    assert ("今回指針" in pages[1], "今回指針" in pages[2]) == (True, False)
    assert "使用量の内訳" not in pages[3]


@pytest.mark.parametrize(
    ("title", "cell"),
    [("推定", "○"), ("前回推定使用量", "3"), ("供給停止日数", "3"), ("乗率", "10")],
)
def test_a_layout_that_only_watches_such_a_column(batch, write, title, cell):
    columns = "{customer: 1, previous_reading: 2, current_reading: 3}"
    write("l.yaml", f"format: 1\ncolumns: {columns}\nwatch: [{title}]\n")
    text = f"{HEADER},{title}\n1,100,105,\n2,100,105,"
    assert batch(text, f"{OPTIONS} --layout l.yaml").status == 0
    batch(text + cell, f"{OPTIONS} --layout l.yaml").refused(f"'{title}' ('{cell}') is not read")


def test_codes_for_an_estimate(batch):
    text = f"{HEADER},推定区分\n1,100,105,2\n2,100,100,"
    assert batch(text + "2", OPTIONS).status == 0
    batch(text + "3", OPTIONS).refused("'推定区分'", "column 推定")


@pytest.mark.parametrize(
    ("opened", "days", "warnings"),
    [
        ("2025/1/1", "41", 0),
        ("2024/12/10", "63", 0),
        ("2024/12/9", "64", 1),
        ("2024/2/11", "366", 1),
        ("2024/2/10", "", 0),
        ("2025/2/11", "", 0),
    ],
)
def test_a_first_period_begins_at_the_opening(batch, column, opened, days, warnings):
    result = batch(f"開栓日,前回検針日,検針日,使用量\n{opened},,2025/2/10,12\n", "--detail")
    assert (column(result, "days"), len(result.warnings)) == ([days], warnings)


def test_without_a_column_of_previous_dates_a_month_old_opening_is_past(batch, column):
    result = batch("開栓日,検針日,使用量\n2025/1/1,2025/2/10,29\n")
    assert column(result, "total") == ["6392"]


def test_an_unread_meter_is_told_of_estimates(batch):
    batch("前回指針,今回指針\n100,\n").refused("mark an estimate (推定) with a column")
    assert "推定" not in batch("前回指針,今回指針\n,129\n").err


def test_a_usage_that_disagrees_names_the_column_that_was_added(batch):
    rows = "前回指針,今回指針,使用量,合算使用量\n100,129,29,{}\n100,110,10,\n"
    batch(rows.format(5)).refused("make 34 m3", "takes in the column '合算使用量'")


@pytest.mark.parametrize(
    ("step", "options", "totals"),
    [
        ("1", "", ["1000", "1200", "1900"]),
        ("0.1", "", ["1000", "1200", "1900"]),
        ("10", "", ["1000", "2000", "1000"]),
        ("1", "--multiplier 2", ["1000", "1400", "2800"]),
    ],
)
def test_whole_readings_under_each_step(batch, tariff, column, step, options, totals):
    tariff(f"subsidy: none\nadjustment: none\nmeter_step: {step}")
    rows = "1,105,105\n2,109,111\n3,120,129\n4,130,129\n5,0,10000010\n"
    result = batch(f"{HEADER}\n{rows}", f"--tariffs t.yaml --rejects r.csv {options}")
    assert column(result, "total") == totals
    assert "backwards, from 130 to 129" in result.err
