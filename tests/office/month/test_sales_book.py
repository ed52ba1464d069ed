"""Billing from a sales book. The gas of each bill here is 2,000 yen, with or without its tax."""

from pathlib import Path

import pytest

JAN, FEB = "2025-01", "2025-02"
PRICED = "数量,単価"
IN_JAN, IN_FEB = "--issue-date 2025-01-15", "--issue-date 2025-02-15"
TWO_TENANTS = "顧客No,氏名,開栓日,閉栓日", "1,青木,,2024/12/20", "1,井上,2024/12/25,"
BOTH_ROWS = "1,青木,2024/12/10,2024/12/20,0,0", "1,井上,,2025/1/10,0,0"


@pytest.fixture
def before_tax(office, tariff):
    tariff("subsidy: none\nadjustment: none\ntax: excluded", "office/t.yaml")


@pytest.fixture
def january(bill, sales):
    def january(*lines, options="", status=0, **columns):
        options = f"{sales(*lines, **columns)} {IN_JAN} {options}"
        return bill("1,青木,JAN,0,10", options=options, status=status)

    return january


@pytest.fixture
def february(bill, sales):
    def february(*lines, options="", status=0, **columns):
        options = f"{sales(*lines, **columns)} {IN_FEB} {options}"
        return bill("1,青木,FEB,10,20", options=options, status=status)

    return february


def test_each_sale_is_on_the_invoice(january, printed, journal):
    january(
        "2025/1/8,1,ホース,▲600,1,600,本", "2025/1/3,1,灯油,2124,18,118,L", more=f"{PRICED},単位"
    )
    (page,) = printed(f"{JAN}/invoices")
    assert "灯油 2025/01/03, 18 L × 118 yen 2,124 ホース 2025/01/08, 1 本 × 600 yen -600" in page
    assert journal(JAN, "total", "tax") == ["3524 320"]


def test_each_rate_is_rounded_once(before_tax, january, printed, record, table):
    january(
        "2025/1/3,1,宅配水,1006,8%", "2025/1/4,1,宅配水,1007,軽減", "2025/1/5,1,灯油,9", more="税率"
    )
    totals = record(JAN)["totals"]
    assert (totals["total"], totals["tax"], totals["total_before_tax"]) == (4383, 361, 4022)
    assert totals["tax_rates"] == [
        {"percent": "10", "total": 2209, "tax": 200},
        {"percent": "8", "total": 2174, "tax": 161},
    ]
    assert table(f"months/{JAN}/totals.xlsx", 3)[1:] == [
        ["10%", 2009, 200, 2209],
        ["8%", 2013, 161, 2174],
    ]
    (page,) = printed(f"{JAN}/invoices")
    assert (page.count("宅配水 ※"), page.count("灯油 ※")) == (2, 0)
    assert "8% (reduced rate)" in page
    assert "2,174 yen" in page


@pytest.mark.parametrize(
    ("basis", "header", "rate", "total", "tax"),
    [
        ("excluded", "金額", "", 3300, 300),
        ("excluded", "金額(税込)", "", 3200, 290),
        ("excluded", "金額", "内税", 3200, 290),
        ("excluded", "税込金額", "8%", 3200, 274),
        ("excluded", "金額", "非課税", 3200, 200),
        ("excluded", "金額(軽減8%)", "", 3280, 280),
        ("included", "金額", "", 3000, 272),
        ("included", "金額", "0.08", 3000, 255),
        ("included", "金額（税抜）", "", 3100, 281),
        ("included", "金額（税抜）", "8", 3080, 261),
    ],
)
def test_the_basis_of_tax(january, tariff, journal, basis, header, rate, total, tax):
    tariff(f"subsidy: none\nadjustment: none\ntax: {basis}", "office/t.yaml")
    january(f"2025/1/3,1,品,1000,{rate}", header=f"日付,顧客No,品名,{header},税率")
    assert journal(JAN, "total", "tax") == [f"{total} {tax}"]


def test_a_title_gives_the_basis_and_a_footnote_is_warned_of(before_tax, january, journal):
    result = january("2025/1/3,1,灯油,1100", "※金額はすべて税込", status=1)
    assert "sales.csv:3" in result.warnings[0]
    january("2025/1/3,1,灯油,1100", "※税込です", header="売上帳（税込）,,,\n日付,顧客No,品名,金額")
    assert journal(JAN, "total") == ["3300"]


@pytest.mark.parametrize(
    ("figures", "status"),
    [
        *(("2156,18.2,118.5", 0), ("2157,18.2,118.5", 0), ("2155,18.2,118.5", 3)),
        *(("2123,18,118", 3), ("2125,18,118", 3), ("-2124,-18,118", 0), ("2124,-18,118", 3)),
    ],
)
def test_a_line_multiplies_out_to_within_a_yen(january, figures, status):
    january(f"2025/1/3,1,灯油,{figures}", more=PRICED, status=status)


@pytest.mark.parametrize(
    ("line", "more", "words"),
    [
        ("2025/1/3,1,宅配水,1000", "", "8%"),
        ("2025/1/3,1,灯油,1000,7%", "税率", "7%"),
        ("2025/1/3,1,宅配水(8%),1000,10%", "税率", "two things"),
        ("2025/1/3,1,灯油 返品,1000", "", "minus"),
        ("2025/1/3,1,灯油,1000,100", "消費税", "10% 税抜"),
        ("2025/1/3,1,灯油,1000,税抜", "備考", "税区分"),
        ("2025/1/3,1,灯油 税抜,1000", "", "税区分"),
        ("2025/1/3,1,りんご,1000,軽減8%", "備考", "税区分"),
        ("2025/1/3,1,切手,1000,非課税", "備考", "税区分"),
        ("2025/1/3,1,りんご※,1000", "", "8%"),
        ("2025/1/3,1,宅配水サーバー用ボトル,1000", "", "8%"),
        ("2025/1/3,11,灯油,1000,青木", "氏名", "No customer has this number"),
        ("2025/1/3,1,灯油,10.5", "", "10.5"),
        ("2025/1/3,9,灯油,1000", "", "No customer has this number"),
        (",1,灯油,1000", "", "empty"),
        (",,圧力計,900,1,900", PRICED, "empty"),
        ("2025/1/3,1,小計,501", "", "reads like a total"),
    ],
)
def test_a_bad_line_holds_the_invoices_back(january, line, more, words):
    result = january("2025/1/2,1,ホース,500", line, more=more, status=3)
    (said,) = (each for each in result.err.splitlines() if each.startswith("sales.csv:3"))
    assert words in said


@pytest.mark.parametrize(
    ("cell", "more"),
    [("現金", "区分"), ("現", "区分"), ("500", "入金額"), ("50", "値引"), ("9", "金額")],
)
def test_a_column_that_may_change_a_sale_is_warned_of(january, cell, more):
    result = january("2025/1/2,1,ホース,500", f"2025/1/3,1,灯油,500,{cell}", more=more, status=1)
    assert more in result.warnings[0]


def test_totals_are_no_sales(january, journal):
    lines = "2025/1/2,1,灯油,100", "2025/1/3,1,温度計,200", "2025/1/3,1,青木様 計,300", "合計,,,300"
    january(*lines)
    assert journal(JAN, "total") == ["2300"]


def test_a_books_layout_reads_its_headers_and_leaves_lines_out(january, write, journal):
    columns = "{sale_date: いつ, customer: だれ, item: なに, amount: いくら}"
    write("office/s.yaml", f"format: 1\nbook: sales\ncolumns: {columns}\nskip: {{区分: [現金]}}")
    january(
        "2025/1/2,1,灯油,100,現金", "2025/1/3,1,灯油,200,掛", header="いつ,だれ,なに,いくら,区分"
    )
    assert journal(JAN, "total") == ["2200"]


def test_sales_without_gas_have_no_basic_charge_and_no_fee(
    january, tariff, journal, printed, record
):
    fees = "fees: {alarm: {yen: 300, automatic: true, part: equipment}}"
    payment = "payment: {due_days: 30, holidays: none}"
    tariff(f"subsidy: none\nadjustment: none\n{fees}\n{payment}", "office/t.yaml")
    january("2025/1/3,2,灯油,1100,井上", more="氏名")
    assert journal(JAN, "name", "total", "due_date") == [
        "青木 2300 2025-02-09",
        "井上 1100 2025-02-14",
    ]
    assert "Basic charge" not in printed(f"{JAN}/invoices")[1]
    assert record(JAN)["totals"]["fees"]["alarm"]["amount"] == 300


def test_a_customer_of_sales_alone_is_not_missing_next_month(january, february):
    january("2025/1/3,2,灯油,1100,井上", more="氏名")
    february()


def test_a_return_may_leave_a_credit(january, printed):
    january("2025/1/3,1,コンロ 返品,-5000")
    assert "Your credit 3,000 yen" in printed(f"{JAN}/invoices")[0]


def test_each_line_is_billed_once(january, february, journal):
    lines = "2025/1/3,1,灯油,1", "2025/1/15,1,灯油,20", "2025/1/16,1,灯油,300"
    january(*lines)
    february(*lines, "2025-01-03,01,灯油,1", "2025/2/16,1,灯油,4000")
    assert (journal(JAN, "total"), journal(FEB, "total")) == (["2021"], ["2301"])


@pytest.mark.parametrize(("day", "status"), [("2024/12/10", 1), ("2024/12/11", 0)])
def test_a_first_book_from_before_the_periods_is_refused(january, day, status):
    assert ("--books-from" in january(f"{day},1,灯油,1", status=status).err) == bool(status)


def test_where_the_books_begin_is_remembered(january, february, journal):
    lines = "2024/11/30,1,灯油,1", "2024/12/1,1,灯油,20"
    january(*lines, options="--books-from 2024-12-01")
    january(*lines, options="--replace")
    february(*lines)
    assert (journal(JAN, "total"), journal(FEB, "total")) == (["2020"], ["2000"])


def test_a_sales_book_cannot_be_forgotten_but_may_be_empty(january, bill, write):
    january("2025/1/3,1,灯油,1")
    bill("1,青木,FEB,10,20", status=1).refused("--sales")
    bill("1,青木,FEB,10,20", options=f"--sales {write('none.csv', '')}")


FIRST, SECOND, THIRD = "2025/1/3,1,灯油,100", "2025/1/5,1,ホース,200", "2025/1/7,1,電池,300"


@pytest.mark.parametrize(
    ("lines", "is_changed"),
    [
        ([FIRST, THIRD], True),
        ([FIRST, "2025/1/5,1,ホース,250", THIRD], True),
        (["2025/1/4,1,灯油,100", SECOND, THIRD], True),
        ([FIRST, SECOND, "2025/1/6,1,電池,300"], True),
        ([SECOND, THIRD], False),
        (["2025/2/3,1,灯油,100"], False),
    ],
)
def test_an_invoiced_line_that_changed(january, february, lines, is_changed):
    january(FIRST, SECOND, THIRD)
    result = february(*lines, status=3 * is_changed)
    assert result.err.count("[changed-entry]") == is_changed


def test_an_accepted_change_does_not_come_back(january, february, bill):
    january(FIRST, SECOND, THIRD)
    february(FIRST, THIRD, options="--accept-doubts")
    bill("1,青木,MAR,20,30", options="--sales sales.csv --issue-date 2025-03-15")


@pytest.mark.parametrize(("count", "doubts"), [(4, 4), (5, 0)])
def test_a_late_entry_in_a_new_book(january, february, count, doubts):
    january(*(f"2025/1/{day + 3},1,灯油,100" for day in range(count)))
    result = february("2025/1/2,1,修理,900", "2025/2/2,1,灯油,100", status=3 if doubts else 0)
    assert result.err.count("[changed-entry]") == doubts


def test_a_book_whose_items_were_all_renamed_is_not_billed_again(january, february):
    january(*(f"2025/1/{day},1,灯油,100" for day in range(3, 9)))
    result = february(*(f"2025/1/{day},1,白灯油,100" for day in range(3, 9)), status=3)
    assert result.err.count("[changed-entry]") == 6


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([FIRST, SECOND, THIRD], "would count again (lines: 3)"),
        ([FIRST, SECOND], None),
        ([FIRST, FIRST, FIRST], None),
        (["2024/12/10,1,修理,9"], "on 2024-12-10 for 9 yen"),
        (["2024/12/11,1,修理,9"], None),
        (["2025/8/15,1,修理,9"], "found 2025-08-15"),
        (["2025/8/14,1,修理,9"], None),
    ],
)
def test_a_doubtful_sale(january, february, more, words):
    january(FIRST, SECOND, THIRD)
    result = february(FIRST, SECOND, THIRD, *more, status=3 if words else 0)
    assert ("[doubtful-sale]" in result.err) == bool(words)
    assert (words or "") in result.err


def test_sales_that_were_left_for_later_must_be_in_the_next_book(january, february, journal):
    later = "2025/1/20,1,灯油,10", "2025/1/25,1,灯油,20"
    january(FIRST, *later)
    assert "from 2025-01-25 to 2025-01-25" in february(later[0], status=3).err
    assert "19 yen less" in february(later[0], "2025/1/25,1,電池,1", status=3).err
    february(*later)
    assert journal(FEB, "total") == ["2030"]


def test_a_new_line_from_before_the_books_begin_is_doubted(january, february):
    january("2024/6/1,1,灯油,1", options="--books-from 2024-12-01")
    result = february("2024/6/1,1,灯油,1", "2024/2/3,1,給湯器,98000", status=3)
    assert "[doubtful-sale]: sales.csv:3" in result.err


@pytest.mark.parametrize(("name", "status"), [("青木様", 0), ("", 0), ("井上", 3)])
def test_a_name_that_is_not_the_numbers_is_doubted(january, name, status):
    january(f"2025/1/3,1,灯油,1,{name}", more="氏名", status=status)


def test_a_column_of_other_names_for_everyone_is_no_evidence(bill, sales):
    book = sales(*(f"2025/1/3,{each},灯油,1,カナ{each}" for each in range(1, 6)), more="氏名")
    bill(*(f"{each},客{each},JAN,0,1" for each in range(1, 6)), options=book)


@pytest.mark.parametrize(
    ("day", "name", "buyer"),
    [
        *(("2024/12/20", "", "青木"), ("2024/12/25", "", "井上")),
        *(("2024/12/21", "", None), ("2024/12/24", "", None)),
        *(("2024/12/23", "井上", "井上"), ("2025/1/5", "青木", "青木")),
    ],
)
def test_a_sale_goes_to_its_own_tenant(bill, customers, sales, journal, day, name, buyer):
    books = f"{customers(*TWO_TENANTS)} {sales(f'{day},1,灯油,7,{name}', more='氏名')}"
    result = bill(*BOTH_ROWS, options=f"{books} --month {JAN}", status=0 if buyer else 3)
    if buyer:
        assert journal(JAN, "name", kind="sale") == [buyer]
    else:
        assert "not clear whose" in result.err


def test_a_former_tenants_late_sale_needs_their_name(bill, customers, sales, journal):
    def books(name):
        return f"{customers(*TWO_TENANTS)} {sales(f'2024/12/18,1,撤去費,7,{name}', more='氏名')}"

    bill(*BOTH_ROWS, options=f"{customers(*TWO_TENANTS)} {sales()} --month {JAN} {IN_JAN}")
    assert "former tenant" in bill("1,,FEB,0,1", options=books(""), status=3).err
    bill("1,,FEB,0,1", options=books("青木"))
    assert journal(FEB, "name", "total") == ["井上 1100", "青木 7"]


def test_a_correction_takes_the_sales_up_to_the_same_day(january, bill, sales, journal, printed):
    january(FIRST)
    book = sales("2025/1/3,1,灯油,150", "2025/1/16,1,灯油,7")
    bill("1,青木,JAN,0,10", options=f"{book} --replace --issue-date 2025-01-20")
    assert journal(JAN, "total", "corrects") == ["2150 2100"]
    assert "CORRECTED" in printed(f"{JAN}/corrections")[0]


def test_a_changed_item_needs_a_corrected_invoice(january):
    january(FIRST)
    assert "Bills that changed: 1" in january("2025/1/3,1,軽油,100", options="--replace").out


def test_a_part_bills_only_its_own_sales(bill, sales, journal, record):
    book = sales(FIRST, "2025/1/4,2,灯油,20", "2025/1/4,3,灯油,3,上田", more="氏名")
    bill("1,青木,JAN,0,10", options=f"{book} --part")
    assert journal(JAN, "total") == ["2100"]
    bill("1,青木,JAN,0,10", "2,井上,JAN,0,10", options=book)
    assert journal(JAN, "total") == ["2100", "2020", "3"]
    assert record(JAN)["totals"]["goods"][0]["amount"] == 123


def test_a_reprint_has_the_sales(january, run, pages, printed):
    january("2025/1/3,1,宅配水,1080,8%", "2025/1/3,2,灯油,5,,井上", more="税率,氏名")
    Path("sales.csv").unlink()
    assert pages(run(f"invoices months/{JAN}").out) == printed(f"{JAN}/invoices")


def test_monthly_sheets_are_all_read_and_an_odd_one_is_warned_of(bill, sheets, journal):
    def book(header):
        lines = {"12月": ["日付,顧客No,品名,金額", "2024/12/20,1,灯油,1"], "1月": [header, SECOND]}
        return f"--sales {sheets('s.xlsx', **lines, 集計=['日付,品名,金額', '1月,灯油,1'])}"

    result = bill("1,青木,JAN,0,10", options=book("いつ,だれ,なに,いくら"), status=1)
    assert "'1月' has data that was not read" in result.warnings[0]
    bill("1,青木,JAN,0,10", options=book("日付,顧客No,品名,金額"))
    assert journal(JAN, "total") == ["2201"]


def test_a_ledgers_column_can_be_sales(month, write, journal, table):
    columns = "{customer: No, name: 氏名, reading_date: 検針日, usage: 使用量}"
    write("office/l.yaml", f"format: 1\ncolumns: {columns}\nsales: [灯油代]")
    write("r.csv", "No,氏名,検針日,使用量,灯油代\n1,青木,2025/1/10,10,500\n2,井上,2025/1/10,10,\n")
    assert month("r.csv").status == 0
    assert journal(JAN, "total") == ["2500", "2000"]
    assert journal(JAN, "item", "amount", kind="sale") == ["灯油代 500"]
    assert table(f"months/{JAN}/next.xlsx")[1][-1] is None


def test_batch_and_invoices(office, batch, run, sales, column, pages):
    book = f"--tariffs office {sales('2025/2/3,1,灯油,5', '2025/2/20,2,灯油,70,井上', more='氏名')}"
    result = batch("顧客No,氏名,使用量\n1,青木,10\n", book)
    assert (column(result, "total"), column(result, "goods")) == (["2005", "70"], ["5", "70"])
    result = run(f"invoices in.csv --month {FEB} {book} {IN_FEB}")
    assert len(pages(result.out)) == 1


def test_an_own_template_without_taxes_gets_them_as_remarks(january, write):
    write("t.html", "{% for each in invoices %}{{ each.remarks|join('/') }}{% endfor %}")
    january("2025/1/3,1,宅配水,1080,8%", more="税率", options="--template t.html")
    text = Path(f"months/{JAN}/invoices.html").read_text("utf-8")
    assert "Taxed at 8% (reduced rate): 1,080 yen, of which tax 80 yen" in text


@pytest.mark.parametrize(
    "cells", ["ウォーターポンプ交換,9", "灯油,9,25%", "灯油,9,税抜3000円の残り"]
)
def test_words_that_say_nothing_of_a_lines_tax(january, cells):
    january(f"2025/1/3,1,{cells}", more="備考")


def test_a_plain_amount_beside_one_with_tax_is_before_tax(january, journal, run, pages, printed):
    january("2025/1/3,1,灯油,1000,1100", more="税込金額")
    assert journal(JAN, "total") == ["3100"]
    assert pages(run(f"invoices months/{JAN}").out) == printed(f"{JAN}/invoices")


def test_a_sale_has_no_late_charge_and_no_subsidy(office, tariff, batch, sales, column):
    """February 2025 has a subsidy of 10 yen/m3, and 3% of 1,900 yen is 57."""
    payment = "payment: {early_days: 20, late_percent: 3, holidays: none, base: with-fees}"
    tariff(f"adjustment: none\n{payment}", "office/t.yaml")
    options = f"--tariffs office --detail {sales('2025/2/3,1,灯油,1000')}"
    result = batch("顧客No,検針日,使用量\n1,2025/2/10,10\n", options)
    figures = [column(result, each) for each in ("total", "late_total", "total_before_subsidy")]
    assert figures == [["2900"], ["2957"], ["3000"]]


def test_a_sale_waits_for_its_customers_ledger(month, ledger, sales, journal):
    north, south = ledger("n.csv", "1,青木,JAN,0,10"), ledger("s.csv", "2,井上,JAN,0,10")
    assert month(f"{north} {south} {sales('2025/1/3,2,灯油,7,井上', more='氏名')}").status == 0
    assert journal(JAN, "total") == ["2000", "2007"]


def test_a_correction_from_another_months_book_is_doubted(january):
    january(FIRST)
    result = january("2025/2/3,1,灯油,100", options="--replace", status=3)
    assert "does not reach that day" in result.err


def test_a_part_remembers_the_sales_that_it_did_not_bill(bill, sales):
    book = sales("2025/1/18,1,電池,300")
    bill("1,青木,JAN,0,10", options=f"{book} --part {IN_JAN}")
    bill("2,井上,JAN,0,10", options=f"{book} --part --issue-date 2025-01-20")
    result = bill("1,青木,FEB,10,20", "2,井上,FEB,10,20", options=sales(), status=3)
    assert "300 yen less" in result.err


def test_an_amount_that_waits_may_be_mended_in_the_same_book(january, february):
    january(FIRST, "2025/1/20,1,灯油,900")
    february(FIRST, "2025/1/20,1,灯油,90")


def test_a_late_entry_stands_for_one_invoiced_sale_at_most(january, february):
    january(*(f"2025/1/{day},1,灯油,100" for day in range(3, 9)))
    assert (
        february("2025/1/2,1,灯油,100", "2025/2/2,1,灯油,5", status=3).err.count("[changed-") == 1
    )


class TestLastMonthsBook:
    """January's sales are given again for February, in place of February's."""

    @pytest.fixture
    def january(self, bill, sales):
        def january(count, *later):
            lines = [f"2025/1/{day + 1},1,灯油,{100 + day}" for day in range(count)]
            bill("1,a,JAN,0,10", options=f"{sales(*lines)} --issue-date 2025-01-15")
            return f"{sales(*lines, *later)} --issue-date 2025-02-15"

        return january

    def test_many_sales_and_then_none_is_a_doubt_once(self, january, bill):
        options = january(6)
        assert "Expected about 6 sales" in bill("1,a,FEB,10,20", options=options, status=3).err
        bill("1,a,FEB,10,20", options=f"{options} --accept-doubts")
        bill("1,a,MAR,20,30", options=options.replace("02-15", "03-15"))

    def test_a_few_sales_and_then_none_is_a_note(self, january, bill):
        assert "note: Sales: none on these bills" in bill("1,a,FEB,10,20", options=january(5)).err

    def test_one_new_sale_shows_that_the_book_is_kept_up(self, january, bill):
        assert "Sales" not in bill("1,a,FEB,10,20", options=january(6, "2025/2/3,1,灯油,9")).err

    def test_a_part_is_not_doubted(self, january, bill):
        bill("1,a,FEB,10,20", options=f"{january(6)} --part")

    @pytest.mark.parametrize(("day", "status"), [("01-29", 0), ("01-30", 3)])
    def test_nor_is_a_run_soon_after_the_last(self, january, bill, day, status):
        bill("1,a,FEB,10,20", options=january(6).replace("02-15", day), status=status)
