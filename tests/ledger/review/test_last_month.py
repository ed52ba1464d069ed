"""Reading last month's file, taking what this month's lacks from it, and refusing a wrong one."""

from pathlib import Path

import pytest
import xlsxwriter

READINGS = "customer,previous_reading,current_reading\n"
JANUARY = """お客様番号,氏名,前回検針日,検針日,前回指針,今回指針
001,見本 一郎,2024/12/10,2025/1/10,1204,1234
002,見本 花子,2024/12/31,2025/1/31,80,100
"""
ONLY_READINGS = "お客様番号,検針日,今回指針\n1,2025/2/10,1263\n2,2025/2/10,107\n"
# The notice's 29 m3, and 7 m3 in ten days: 576.40 + 160.79 x 7.
TOTALS = ["6392", "1701"]
ODD = "見本ガス\n番号,料金コード,前,後\n1,01,{},{}\n2,07,{},{}\n"
LAYOUT = """format: 1
header: 2
columns: {customer: 番号, plan: 料金コード, previous_reading: 前, current_reading: 後}
codes: {plan: {"01": general, "07": heating}}
"""


@pytest.mark.parametrize("form", ["csv", "tsv", "jsonl", "xlsx"])
@pytest.mark.parametrize("look", ["", "--detail", "--headers ja", "--detail --headers ja"])
def test_own_bills_need_no_options(write, run, column, form, look):
    write("jan.csv", JANUARY, "cp932")
    write("feb.csv", ONLY_READINGS, "cp932")
    run(f"batch jan.csv --output bills.{form} {look}")
    result = run(f"batch feb.csv --previous bills.{form} --encoding cp932 --fail-on-warning")
    assert (result.status, column(result, "total")) == (0, TOTALS)
    assert column(result, "氏名") == ["見本 一郎", "見本 花子"]


@pytest.mark.parametrize("last", ["jan.csv", "bills.csv", "bills.xlsx", "bills.jsonl", "plain.csv"])
def test_under_this_months_layout(write, run, rows, last):
    write("office.yaml", LAYOUT)
    write("jan.csv", ODD.format(0, 30, 0, 50))
    write("plain.csv", "customer,plan,usage\n1,general,30\n2,heating,50\n")
    write("feb.csv", ODD.format(30, 59, 50, 104).replace(",07,", ",01,"))
    if last.startswith("bills"):
        run(f"batch jan.csv --month 2025-01 --layout office.yaml --output {last} --headers ja")
    run(f"batch feb.csv --month 2025-02 --layout office.yaml --previous {last} --doubts d.csv")
    assert [(each["customer"], each["kind"]) for each in rows("d.csv")] == [("2", "plan-changed")]


def test_a_layout_for_only_this_months_readings(write, run, column):
    write(
        "office.yaml",
        "format: 1\ndates: reiwa-yymmdd\n"
        "columns: {customer: 1, reading_date: 2, current_reading: 3}\n",
    )
    write("jan.csv", JANUARY)
    write("feb.csv", "a,b,c\n1,070210,1263\n2,070210,107\n")
    write("mar.csv", "a,b,c\n1,070310,1293\n2,070310,127\n")
    run("batch feb.csv --layout office.yaml --previous jan.csv --output bills.xlsx")
    result = run("batch mar.csv --layout office.yaml --previous bills.xlsx --detail")
    assert (column(result, "usage"), column(result, "days")) == (["30", "20"], ["28", "28"])


def test_last_month_needs_no_tariff(against, tariff):
    tariff("from: 2025-02\nadjustment: {by_month: {2025-02: 0}}")
    result, doubts = against(JANUARY, ONLY_READINGS, "--tariffs t.yaml")
    assert (result.status, doubts) == (0, [])


def test_last_month_may_have_only_its_own_readings(against, column):
    result, _doubts = against(
        "お客様番号,検針日,今回指針\n1,2025/1/10,1234\n2,2025/1/31,100\n", ONLY_READINGS
    )
    assert column(result, "total") == TOTALS


def test_an_empty_cell_is_filled_and_a_full_one_is_not(against, column):
    result, doubts = against(READINGS + "1,0,30\n2,0,30\n", READINGS + "1,,59\n2,31,60\n")
    assert (column(result, "previous_reading"), len(doubts)) == (["30", "31"], 1)


def test_a_row_with_just_a_usage_gets_no_reading(against, column):
    result, _doubts = against(
        READINGS + "1,0,30\n", READINGS.replace("\n", ",usage\n") + "1,,,29\n"
    )
    assert column(result, "total") == ["6392"]


def test_an_input_can_be_turned_down(against, column):
    result, _doubts = against(JANUARY, ONLY_READINGS, "--column previous_reading_date=")
    assert column(result, "total") == ["6392", "2536"]  # band A: 1,239.70 + 185.27 x 7


@pytest.mark.parametrize(
    ("last", "now"),
    [
        ("", "9,129\n"),
        ("9,0,100,,\n9,0,50,,\n", "9,129\n"),
        ("9,0,100,10,move-out\n", "9,129\n"),
        ("9,0,100,,\n", "9,110\n9,129\n"),
    ],
    ids=["new", "twice last month", "closed", "twice this month"],
)
def test_no_reading_is_guessed(against, last, now):
    header = "customer,previous_reading,current_reading,days,period\n"
    result, _doubts = against(f"{header}1,0,30,,\n{last}", f"customer,current_reading\n1,59\n{now}")
    result.refused(
        "previous_reading: The usage is missing", "Bad rows: 1 of", "No previous reading"
    )


def test_estimates_are_carried_until_a_reading_settles_them(write, run, rows):
    write("2024-12.bills", READINGS + "1,70,100\n")
    last = "2024-12.bills"
    for month, cells in ("2025-01", ",推定"), ("2025-02", ",推定"), ("2025-03", "185,"):
        write("in.csv", f"お客様番号,今回指針,検針区分\n1,{cells}\n")
        result = run(
            f"batch in.csv --month {month} --previous {last} --detail --output {month}.csv"
        )
        assert (result.status, result.warnings) == (0, [])
        last = f"{month}.csv"
    assert [rows(f"2025-0{month}.csv")[0]["usage"] for month in (1, 2, 3)] == ["30", "30", "25"]


def test_invoices_take_the_name(write, run, rows):
    write("issuer.yaml", "format: 1\nissuer: {name: 見本ガス}\n")
    write("jan.csv", JANUARY + "003,見本 次郎,2024/12/10,2025/1/10,0,5\n")
    write("feb.csv", ONLY_READINGS)
    result = run("invoices feb.csv --tariffs issuer.yaml --previous jan.csv --doubts d.csv")
    assert (result.status, result.warnings, rows("d.csv")[0]["name"]) == (3, [], "見本 次郎")
    assert ("見本 花子" in result.out, "1,701" in result.out) == (True, True)


def test_last_month_on_another_sheet(run, column):
    with xlsxwriter.Workbook("in.xlsx") as book:
        for name, text in ("12月", JANUARY), ("1月", JANUARY), ("2月", ONLY_READINGS):
            sheet = book.add_worksheet(name)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(","))
    line = "batch in.xlsx --sheet 2月 --previous in.xlsx"
    run(line).refused("this month's own file", "--previous-sheet")
    run("batch in.xlsx --sheet 3月 --previous in.xlsx").refused("not clear", "--previous-sheet")
    assert column(run(f"{line} --previous-sheet 1月"), "total") == TOTALS


@pytest.mark.parametrize("decimals", ["", ".0"])
@pytest.mark.parametrize(
    ("previous", "is_bad"), [(10_000_001, True), (10_000_000, False), (1, False), (0, True)]
)
def test_the_least_and_the_largest_usage_of_last_month(against, previous, is_bad, decimals):
    last = f"{READINGS}1,{previous}{decimals},10000000\n2,0,30\n"
    result, _doubts = against(last, READINGS + "1,10000000,10000029\n2,30,59\n")
    assert (result.status == 1, "last.csv:2: " in result.err) == (is_bad, is_bad)


def test_an_option_holds_for_last_months_readings_too(kinds):
    last, now = READINGS + "1,0,3\n", READINGS + "1,3,6\n"
    assert kinds(last, now, "--multiplier 10") == []


def test_a_bad_row_in_last_months_file(against):
    last, now = READINGS + "1,0,30\n2,0,3o\n3,50,40\n", READINGS + "1,30,59\n2,0,59\n3,50,79\n"
    against(last, now)[0].refused(
        "last.csv:3: current_reading", "last.csv:4: ", "file, last.csv: 2."
    )
    assert not Path("doubts.csv").exists()
    result, doubts = against(last, now, "--rejects rejects.csv")
    assert (result.status, doubts, len(result.warnings)) == (0, [], 1)


@pytest.mark.parametrize(
    ("last", "now", "phrase"),
    [
        ("", READINGS, "last.csv: The file is empty"),
        ("usage\n3\n", READINGS, "last.csv: The file has no column of customer numbers"),
        (READINGS, READINGS + "1,0,3\n", "last.csv has no customers"),
        (READINGS + "1,0,3\n", "usage\n3\n", "now.csv: The file has no column of customer numbers"),
        ("customer,memo\n1,a\n", READINGS, "last.csv: No header"),
    ],
)
def test_a_file_that_cannot_be_matched(against, last, now, phrase):
    against(last, now)[0].refused(phrase)


def test_a_file_that_fits_neither_the_layout_nor_any_headers(against, write):
    write("office.yaml", LAYOUT)
    result, _doubts = against(
        "x\n番号,前,後\n1,0,30\n", ODD.format(1, 2, 3, 4), "--layout office.yaml"
    )
    result.refused("last.csv does not fit the layout office.yaml: There is no column '料金コード'")


def undated(step):
    return READINGS + "".join(f"{n},{30 * step + n},{30 * step + n + 30}\n" for n in range(1, 6))


def dated(month):
    return f"customer,month,usage\n1,{month},30\n2,{month},30\n"


@pytest.mark.parametrize(
    ("last", "now", "phrase"),
    [
        (dated("2024-12"), dated("2025-02"), "is for December 2024, but the month before February"),
        (dated("2025-02"), dated("2025-02"), "is for February 2025"),
        (dated("2024-01"), "customer,usage\n1,30\n", "is for January 2024"),
        (JANUARY.replace("2025/1/", "2025/3/"), ONLY_READINGS, "is for March 2025"),
        ("12月分 検針表\ncustomer,usage\n1,30\n", dated("2025-02"), "another month than January"),
        (undated(0), undated(2), "do not go on"),
        (undated(2), undated(2), "do not go on"),
        (undated(2), "customer,current_reading\n1,91\n2,92\n", "do not go on"),
        (undated(3), "customer,current_reading\n1,91\n2,92\n", "do not go on"),
        ("customer,usage\n7,30\n8,30\n", dated("2025-02"), "only 0 are in both"),
    ],
)
def test_the_wrong_month_is_one_error(against, last, now, phrase):
    result, _doubts = against(last, now, "--output bills.csv --next next.csv")
    result.refused(phrase, "Give last month's ledger or bills as --previous")
    assert "doubt" not in result.err
    assert sorted(path.name for path in Path().iterdir()) == ["last.csv", "now.csv"]


@pytest.mark.parametrize(("apart", "status"), [(3, 3), (4, 1)])
def test_how_many_gaps_make_a_wrong_month(against, apart, status):
    now = READINGS + "".join(f"{n},{30 + n + (n <= apart)},70\n" for n in range(1, 6))
    assert against(undated(0), now)[0].status == status


@pytest.mark.parametrize(("month", "status"), [("2024-12", 1), ("2025-01", 0), ("2025-02", 1)])
def test_undated_bills_show_their_month_by_their_rates(write, run, month, status):
    write("then.csv", undated(0))
    write("now.csv", "customer,current_reading\n" + "".join(f"{n},70\n" for n in range(1, 6)))
    run(f"batch then.csv --month {month} --output bills.csv")
    assert run("batch now.csv --month 2025-02 --previous bills.csv").status == status


@pytest.mark.parametrize(("reading", "warnings"), [(80, 0), (95, 1)])
def test_readings_that_double_everyones_usage_need_a_month_to_show(against, reading, warnings):
    now = "customer,current_reading\n" + "".join(f"{n},{reading}\n" for n in range(1, 6))
    assert len(against(undated(0), now)[0].warnings) == warnings


def test_meters_that_are_read_every_other_month(against):
    header = READINGS.replace("\n", ",month\n")
    result, doubts = against(header + "1,0,60,2024-12\n", header + "1,60,120,2025-02\n")
    assert (result.status, doubts) == (0, [])


@pytest.mark.parametrize("option", ["--doubts", "--next", "--output"])
def test_last_months_file_is_never_written_over(against, option):
    against(undated(0), undated(1), f"{option} last.csv")[0].refused("overwrite the input")


@pytest.mark.parametrize(
    "options", ["--doubts no/d.csv", "--next no/n.csv", "--output-encoding ascii"]
)
def test_all_outputs_or_none(against, options):
    result, _doubts = against(
        JANUARY, ONLY_READINGS, f"--output bills.xlsx --next next.csv {options}"
    )
    assert result.status == 1
    assert sorted(path.name for path in Path().iterdir()) == ["last.csv", "now.csv"]


def test_only_last_months_warnings_about_its_dates_are_repeated(against):
    last = "お客様番号,検針日,今回指針,備考\n1,{0},1234,500円引き\n2,{0},100,\n"
    assert against(last.format("070110"), ONLY_READINGS)[0].warnings == []
    (warning,) = against(last.format("061210"), ONLY_READINGS)[0].warnings
    assert "last.csv: The column '検針日' is the reading date, but its dates cannot" in warning


def test_another_kind_of_meter_gets_no_reading(against, rows):
    now = "customer,種別,current_reading\n1,電気,\n1,ガス,59\n"
    against(READINGS + "1,0,30\n", now, "--only 種別=ガス --next next.csv")
    assert [row["前回指針"] for row in rows("next.csv")] == ["", "59"]


def test_a_date_is_supplied_only_to_a_period_that_has_an_end_and_no_length(against, column):
    now = "お客様番号,前回検針日,検針日,日数,使用量\n1,,,,29\n2,,2025/2/10,30,29\n"
    result, _doubts = against(JANUARY, now)
    assert (column(result, "前回検針日"), column(result, "total")) == (["", ""], ["6392"] * 2)


@pytest.mark.parametrize("order", [1, -1])
def test_the_tenant_who_stayed_gives_the_reading(against, column, order):
    tenants = ["1,0,10,10,move-out\n", "1,10,30,20,move-in\n"][::order]
    last = READINGS.replace("\n", ",days,period\n") + "".join(tenants)
    result, doubts = against(last, "customer,current_reading\n1,59\n")
    assert (column(result, "total"), doubts) == (["6392"], [])


@pytest.mark.parametrize(("others", "status"), [(4, 3), (5, 1)])
def test_how_few_customers_in_common_make_a_wrong_file(against, others, status):
    last, now = ("".join(f"{side}{n},30\n" for n in range(others)) for side in "ab")
    assert against(f"id,usage\n1,30\n{last}", f"id,usage\n1,30\n{now}")[0].status == status


@pytest.mark.parametrize(("options", "usage"), [("", "30"), ("--skip 検針区分=推定", "60")])
def test_only_an_estimate_that_was_billed_is_taken_off(against, column, options, usage):
    header = "id,前回検針日,検針日,前回指針,今回指針,前回使用量,検針区分\n"
    last = header + "1,2024/12/10,2025/1/10,340,,30,推定\n"
    since = "2024/12/10" if options else "2025/1/10"
    result, doubts = against(
        last, f"{header}1,{since},2025/2/10,340,400,30,\n", f"--detail {options}"
    )
    assert (column(result, "usage"), doubts) == ([usage], [])


def test_a_row_that_was_left_out_unread_keeps_its_old_date(against):
    header = "id,前回検針日,検針日,前回指針,今回指針,状態\n"
    last = header + "1,2024/12/10,2025/1/10,340,,休止\n"
    result, doubts = against(last, header + "1,2024/12/10,2025/2/10,340,400,\n", "--skip 状態=休止")
    assert (result.status, doubts) == (0, [])


def test_a_later_month_is_refused_even_if_the_readings_go_on_from_it(against):
    header = READINGS.replace("\n", ",month\n")
    result, _doubts = against(header + "1,0,60,2025-03\n", header + "1,60,120,2025-02\n")
    result.refused("is for March 2025")
