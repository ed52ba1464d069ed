"""One bill for a customer's meters. A bill is 1,000 yen and 100 yen/m3."""

import pytest

JAN, FEB = "2025-01", "2025-02"
MAIN, KITCHEN = "1,食堂,JAN,100,110,M1", "1,食堂,JAN,50,54,M2"


@pytest.fixture
def summed(bill):
    def summed(*rows, more="", options="", status=0):
        columns = f"メーター番号,{more}".strip(",")
        return bill(*rows, more=columns, options=f"--sum-meters {options}", status=status)

    return summed


def test_each_meter_has_its_own_readings(summed, journal, printed, table, run, pages):
    summed(MAIN, "2,青木,JAN,0,1,M3", KITCHEN)
    assert journal(JAN, "billed_usage", "total") == ["14 2400", "1 1100"]
    assert journal(JAN, "meter_number", "end_reading", kind="meter") == ["M1 110", "M2 54"]
    page = printed(f"{JAN}/invoices")[0]
    assert "M1 Previous reading 100 Current reading 110 10 m" in page
    assert "M2 Previous reading 50 Current reading 54 4 m" in page
    assert pages(run(f"invoices months/{JAN}").out)[0] == page
    next_rows = table(f"months/{JAN}/next.xlsx")[1:]
    assert sorted((row[6], row[4]) for row in next_rows) == [("M1", 110), ("M2", 54), ("M3", 1)]


def test_the_warning_offers_it_only_where_the_meters_differ(bill, summed):
    assert "as one, give --sum-meters" in bill(MAIN, KITCHEN, more="メーター番号", status=1).err
    assert "its own number" in summed(MAIN, "1,食堂,JAN,50,54,M1", status=1).err


def test_each_meter_goes_on_from_its_own_reading(summed):
    summed(MAIN, KITCHEN)
    result = summed("1,食堂,FEB,55,59,M2", "1,食堂,FEB,110,120,M1", status=3)
    assert "1 m3 would never be invoiced" in result.err
    summed("1,食堂,FEB,54,59,M2", "1,食堂,FEB,110,120,M1")


def test_a_meter_without_a_row_is_doubted(summed):
    summed(MAIN, KITCHEN)
    result = summed("1,食堂,FEB,110,120,M1", status=3)
    (doubt,) = (line for line in result.err.splitlines() if line.startswith("doubt"))
    assert "missing-customer" in doubt
    assert "M2" in doubt


def test_previous_readings_are_carried_over_by_meter(summed, month, write, journal):
    summed(MAIN, KITCHEN)
    write("r.csv", "顧客No,メーター番号,検針日,今回指針\n1,M2,2025/2/10,57\n1,M1,2025/2/10,122\n")
    assert month("r.csv --sum-meters").status == 0
    assert journal(FEB, "total") == ["2500"]


def test_one_meter_may_be_multiplied_or_estimated(summed, journal):
    summed(f"{MAIN},2", "1,食堂,JAN,50,,M2,,○,6", more="乗率,推定,前回使用量")
    summed("1,食堂,FEB,110,120,M1,2", "1,食堂,FEB,50,61,M2,,6", more="乗率,前回推定使用量")
    assert (journal(JAN, "billed_usage"), journal(FEB, "billed_usage")) == (["26"], ["25"])


@pytest.mark.parametrize(
    ("first", "second", "total"),
    [("500", "", 1900), ("", "500", 1900), ("500", "500", 1900), ("500", "400", None)],
)
def test_terms_stand_on_one_row_or_agree(summed, journal, first, second, total):
    rows = f"{MAIN},{first}", f"{KITCHEN},{second}", "2,青木,JAN,0,1,M3"
    summed(*rows, more="個別基本料金", status=0 if total else 3)
    assert not total or journal(JAN, "total")[0] == str(total)


@pytest.mark.parametrize(("first", "second", "status"), [("", "70", 0), ("70", "70", 3)])
def test_an_amount_for_one_month_stands_on_one_row(summed, tariff, journal, first, second, status):
    fees = "fees: {repair: {name: 修理代, yen: given, part: other}}"
    tariff(f"subsidy: none\nadjustment: none\n{fees}", "office/t.yaml")
    rows = f"{MAIN},{first}", f"{KITCHEN},{second}", "2,青木,JAN,0,1,M3"
    summed(*rows, more="修理代", status=status)
    assert status or journal(JAN, "total")[0] == "2470"


@pytest.mark.parametrize("other", ["1,食堂,JAN,54,50,M2", "1,食堂,2024/12/10,2025/1/11,50,54,M2"])
def test_one_bad_meter_leaves_no_bill(summed, record, other):
    summed(MAIN, other, "2,青木,JAN,0,1,M3", status=3)
    totals = record(JAN)["totals"]
    assert (totals["total"], totals["rejected"]) == (1100, 2)


def test_sales_are_billed_once_for_all_the_meters(summed, sales, journal):
    summed(MAIN, KITCHEN, options=sales("2025/1/3,1,灯油,7"))
    assert journal(JAN, "total") == ["2407"]


def test_readings_that_move_between_the_meters_are_a_correction(summed):
    summed(MAIN, KITCHEN)
    result = summed("1,食堂,JAN,100,109,M1", "1,食堂,JAN,50,55,M2", options="--replace")
    assert "Bills that changed: 1, by 0 yen" in result.out.replace("+0", "0")


def test_in_a_batch_the_first_row_has_the_bill(office, batch, column):
    text = "顧客No,メーター番号,使用量\n1,M1,10\n2,M3,1\n1,M2,4\n合計,,15\n"
    result = batch(text, "--tariffs office --sum-meters")
    assert (column(result, "total"), result.warnings) == (["2400", "1100", ""], [])


def test_two_tenants_meters_are_not_summed(summed, journal):
    rows = "1,青木,2024/12/10,2025/1/3,0,1,M1,,2025/1/3", "1,井上,,2025/1/10,1,2,M2,2025/1/5"
    summed(*rows, more="開栓日,閉栓日")
    assert journal(JAN, "name") == ["青木", "井上"]
