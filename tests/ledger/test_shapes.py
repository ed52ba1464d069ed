"""Columns are found by arithmetic, whatever their headers. Totals follow from printed rates."""

import pytest

# 29, 10 and 0 m3, then 29 and 10 again.
READINGS = [(1200, 1229), (340, 350), (5750, 5750), (810, 839), (2300, 2310)]
TOTALS = ["6392", "3092", "1239", "6392", "3092"]


def ledger(header, row, readings=READINGS):
    """Make a file from a template of a row, in which the readings are `old` and `new`."""
    rows = (
        row.format(id=f"K{at}", old=old, new=new, m3=new - old, other=new + at * at)
        for at, (old, new) in enumerate(readings, 1)
    )
    return "\n".join([header, *rows, ""])


@pytest.mark.parametrize(
    ("header", "row", "found"),
    [
        (
            "id,甲,乙,丙",
            "{id},{old},{new},{m3}",
            "previous_reading='甲', current_reading='乙', usage='丙'",
        ),
        (
            "id,甲,乙,丙",
            "{id},{m3},{new},{old}",
            "previous_reading='丙', current_reading='乙', usage='甲'",
        ),
        ("id,ZS,KS", "{id},{old},{new}", "previous_reading='ZS', current_reading='KS'"),
        ("id,前回指針,読", "{id},{old},{new}", "current_reading='読'"),
        ("id,甲,乙,使用量", "{id},{old},{new},{m3}", "previous_reading='甲', current_reading='乙'"),
    ],
)
def test_readings_are_found_and_named(batch, column, header, row, found):
    result = batch(ledger(header, row))
    assert (column(result, "total"), result.warnings) == (TOTALS, [])
    assert f"not by their headers: {found}." in result.err


def test_a_first_row_of_figures_is_not_lost_as_a_header(batch):
    batch(ledger("", "{id},{old},{new},{m3}").lstrip()).refused("Line 1 has: 'K1'")


def test_one_row_in_five_may_disagree_and_is_then_a_bad_row(batch):
    text = ledger("id,甲,乙,丙", "{id},{old},{new},{m3}")
    batch(text.replace("350,10", "350,11")).refused("K2")


def test_two_pairs_of_readings_are_refused_with_the_options_for_each(batch, column):
    text = "id,甲,乙,丙,丁\n1,1200,1229,5500,5510\n2,340,350,810,839\n3,7500,7500,2300,2304\n"
    first = "--column previous_reading=甲 --column current_reading=乙"
    batch(text).refused(first, "--column previous_reading=丙 --column current_reading=丁")
    assert column(batch(text, first), "total") == TOTALS[:3]


@pytest.mark.parametrize(("middle", "is_billed"), [(100, True), (101, False)])
def test_usages_must_be_plausible_in_cubic_metres(batch, middle, is_billed):
    readings = [(12000, 12050), (3400, 3400 + middle), (57500, 57700)]
    result = batch(ledger("id,甲,乙,丙", "{id},{old},{new},{m3}", readings))
    assert (result.status == 0) == is_billed
    assert is_billed or "--column previous_reading=甲" in result.err


@pytest.mark.parametrize(("middle", "is_billed"), [(30, True), (31, False)])
def test_whole_figures_may_be_tenths_where_meters_are_read_to_them(
    batch, tariff, middle, is_billed
):
    tariff("subsidy: none\nadjustment: none\nmeter_step: 0.1")
    readings = [(12000, 12020), (3400, 3400 + middle), (57500, 57590)]
    result = batch(ledger("id,甲,乙,丙", "{id},{old},{new},{m3}", readings), "--tariffs t.yaml")
    assert (result.status == 0) == is_billed


@pytest.mark.parametrize(
    "header",
    [
        "id,電気前回,電気今回,電気量",
        "id,灯油前,灯油後,灯油(L)",
        "id,前年指針,前年末指針,前年使用量",
        "id,小計,合計,消費税",
        "id,始,終,使用kWh",
        "id,前回指針(リットル単位),今回指針(リットル単位),甲",
        "id,前回指針(小数点なし),今回指針(小数点なし),甲",
        "id,前回指針(前年同月分),今回指針(前年同月分),甲",
        "id,開栓時指針,今回指針,甲",
        "id,前回指針,見込指針,甲",
    ],
)
def test_arithmetic_does_not_overrule_a_header(batch, header):
    assert batch(ledger(header, "{id},{old},{new},{m3}")).status == 1


@pytest.mark.parametrize(
    "readings",
    [
        [(1200, 1210), (340, 350), (5750, 5760)],
        [(3, 32), (8, 18), (5, 5)],
        [(200, 229), (201, 211), (202, 202)],
    ],
    ids=["one difference", "no dial", "alike between meters"],
)
def test_figures_that_may_be_anything_are_not_billed(batch, readings):
    assert batch(ledger("id,甲,乙", "{id},{old},{new}", readings)).status == 1


def dates(first, last="2025/2/10"):
    return ledger("id,使用量,甲,乙", f"{{id}},{{m3}},{first},{last}")


@pytest.mark.parametrize(
    ("first", "is_found"),
    [("2025/1/15", False), ("2025/1/14", True), ("2025/1/7", True), ("2025/1/6", False)],
)
def test_dates_27_to_34_days_apart_are_the_period(batch, column, first, is_found):
    result = batch(dates(first))
    assert ("previous_reading_date='甲', reading_date='乙'" in result.err) == is_found
    assert (column(result, "total"), result.warnings) == (TOTALS, [])


def test_dates_of_another_month_are_not_the_period(batch):
    assert "Found by" not in batch(dates("2024/12/10", "2025/1/10")).err


def test_two_pairs_of_dates_are_not_the_period(batch):
    text = ledger("id,使用量,甲,乙,丙,丁", "{id},{m3},2025/1/10,2025/2/10,2025/1/13,2025/2/13")
    assert "Found by" not in batch(text).err


def test_a_stated_usage_is_billed_where_inferred_readings_disagree(batch, column):
    text = ledger("id,甲,乙,使用量", "{id},{old},{new},{m3}").replace("340,350", "340,355")
    result = batch(text)
    assert column(result, "total") == TOTALS
    assert ["all but some rows (rows: 1)" in each for each in result.warnings] == [True]


def test_a_bill_that_inferred_dates_prorate_is_warned_of(batch):
    text = dates("2025/1/10").replace("K2,10,2025/1/10", "K2,10,2025/1/31")
    (warning,) = batch(text).warnings
    assert "prorated by '2025/1/31' under '甲'" in warning
    options = "--column previous_reading_date=甲 --column reading_date=乙"
    assert options in warning
    assert batch(text, options).warnings == []


def test_a_header_that_is_only_a_month_is_chosen_by_the_month(batch, column):
    usages = "id,3月,2月,1月\n1,,29,31\n2,,10,8\n3,,0,2\n"
    readings = ledger("id,12月,1月,2月", "{id},100,{old},{new}")
    for text in usages, readings:
        result = batch(text)
        assert (column(result, "total")[:3], result.warnings) == (TOTALS[:3], [])


@pytest.mark.parametrize(
    "text",
    [
        "id,2月\n1,45\n2,88\n3,62\n",
        "id,2月,1月\n1,45,40\n2,88,70\n3,63,50\n",
        "id,12月,1月,2月\n1,9990,4,25\n2,30,50,88\n3,10,28,53\n",
    ],
    ids=["one month", "the latest first", "one rollover"],
)
def test_small_readings_under_months_are_not_taken_for_usages(batch, text):
    assert batch(text).status == 1


def test_usages_that_all_rose_are_known_by_an_earlier_fall(batch, column):
    text = "id,12月,1月,2月\n1,25,20,29\n2,9,8,10\n3,0,0,0\n"
    assert column(batch(text), "total") == TOTALS[:3]


def test_a_layouts_own_column_wins_over_the_months(batch, write, column):
    write("l.yaml", "format: 1\nmonths_in_headers: true\ncolumns: {customer: id, usage: 確定}")
    assert column(batch("id,2月使用量,確定\n1,10,29\n", "--layout l.yaml"), "total") == ["6392"]


def test_the_likely_name_is_offered_for_invoices(write, run):
    write("in.csv", "お客様番号,ヨミ,お宅,使用量\n1,アオキ,青木 一郎,29\n2,イノウエ,井上 花子,10\n")
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}")
    result = run("invoices in.csv --month 2025-02 --tariffs office --output out.html")
    assert [each for each in result.warnings if "--column name=お宅" in each]


@pytest.mark.parametrize(
    "line", ["以上のとおり報告します。", "検針員：見本", "※ 次回は3月10日です"]
)
@pytest.mark.parametrize("between", ["", "\n", "合計,,,78\n"])
def test_lines_of_text_under_the_table_are_no_rows(batch, column, line, between):
    text = ledger("id,前回指針,今回指針,使用量", "{id},{old},{new},{m3}")
    result = batch(f"{text}{between}{line}\n")
    assert (column(result, "total"), result.warnings) == (TOTALS, [])


@pytest.mark.parametrize(
    "last",
    [
        "上田,,",
        "田中みこと,,",
        ",,\n上田,,",
        "社会福祉法人見本会 特別養護老人ホーム みほんの里 第二別館,,",
    ],
)
def test_a_last_customer_without_readings_is_no_line_of_text(batch, last):
    batch(f"氏名,前回指針,今回指針\n青木,100,129\n井上,200,210\n{last}\n").refused(
        "Bad rows: 1 of 3"
    )


def test_a_marked_remark_between_the_rows_is_no_row(batch, column):
    assert column(batch("id,使用量\n1,29\n※ここから東地区\n2,10\n"), "total") == TOTALS[:2]
