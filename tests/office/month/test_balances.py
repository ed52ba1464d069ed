"""What invoices carry. A bill is 1,000 yen and 100 yen/m3, so 10 m3 come to 2,000 yen."""

import shutil
from pathlib import Path

import openpyxl
import pytest

JAN = "1,a,JAN,100,110", "2,b,JAN,200,220"
FEB = "1,a,FEB,110,120", "2,b,FEB,220,240"
MAR = "1,a,MAR,120,130", "2,b,MAR,240,260"
FEE = "subsidy: none\nadjustment: none\nfees: {owed: {name: 前月繰越, yen: given, part: balance}}"
STEPS = "customer", "previous_total", "received", "carried", "total"


def test_what_is_unpaid_is_carried_and_is_neither_sold_nor_taxed(
    paid_month, printed, record, journal
):
    paid_month(1, *JAN)
    result = paid_month(2, *FEB, paid=["2025/1/27,1,2000", "2025/2/15,2,1200", "2025/2/16,2,50"])
    assert journal("2025-02", *STEPS, "tax") == [
        "1 2000 2000 0 2000 181",
        "2 3000 1200 1800 4800 272",
    ]
    assert (
        "Last invoice 3,000 yen Received 1,200 yen Brought forward 1,800 yen "
        "Charges this month 3,000 yen This invoice 4,800 yen"
    ) in printed("2025-02/invoices")[1]
    totals = record("2025-02")["totals"]
    assert [totals[key] for key in ("total", "sales", "balance", "tax")] == [6800, 5000, 1800, 453]
    assert totals["lines"]["carried"] == {"amount": "1800.00", "bills": 1}
    assert totals["groups"][0]["total"] == 6800
    assert record("2025-02")["balances"] == {
        "opening": 5000,
        "charges": 5000,
        "payments": 3200,
        "closing": 6800,
        "overdue": 1800,
        "credits": 0,
    }
    assert result.warnings == []
    assert "6,800 yen, of which tax 453" in str(record("2025-02")["report"])


def test_the_japanese_invoice_has_the_trades_words(paid_month, printed):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,500"], options="--lang ja")
    page = printed("2025-02/invoices")[0]
    assert "前回ご請求額 2,000円 ご入金額 500円 繰越額 1,500円 今回ご利用額 2,000円" in page
    assert "今回ご請求額 3,500円" in page


def test_a_credit_is_carried_until_it_is_used_or_refunded(paid_month, journal, printed, table):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,5000", "2025/1/27,2,9000"])
    assert "Your credit 1,000 yen" in printed("2025-02/invoices")[0]
    credits = table("months/2025-02/unpaid.xlsx", 1)[1:]
    assert [row[:3] for row in credits] == [
        ["2", "b", 3000],
        ["1", "a", 1000],
        ["Total", "Count: 2", 4000],
    ]
    paid_month(3, *MAR, paid=["2025/2/20,2,▲3000"])
    assert journal("2025-03", *STEPS) == ["1 -1000 0 -1000 1000", "2 -3000 -3000 0 3000"]
    assert "Received -3,000 yen" in printed("2025-03/invoices")[1]


def test_the_list_has_who_owes_since_when_with_the_largest_first(paid_month, table):
    paid_month(1, *JAN, "3,c,JAN,0,10")
    paid_month(2, *FEB, "3,c,FEB,10,20")
    paid_month(
        3, *MAR, "3,c,MAR,20,30", paid=["2025/3/1,1,1999", "2025/3/1,2,3000", "2025/3/2,3,4000"]
    )
    assert [row[:5] for row in table("months/2025-03/unpaid.xlsx")[1:]] == [
        ["2", "b", 3000, 6000, "2025-02"],
        ["1", "a", 2001, 4001, "2025-01"],
        ["Total", "Count: 2", 5001, 10001, None],
    ]
    assert table("months/2025-03/unpaid.xlsx", 2)[-1] == [
        "Total",
        "Count: 3",
        14000,
        7000,
        8999,
        12001,
    ]


def test_a_collectors_list_can_be_filled_in_as_a_book(paid_month, month, ledger, table, balance):
    ways = {"more": "payment_method", "options": "--lang ja"}
    paid_month(1, f"{JAN[0]},振込", f"{JAN[1]},訪問集金", **ways)
    assert table("months/2025-01/collect.xlsx")[1][:4] == ["2", "b", 3000, 0]
    book = openpyxl.load_workbook("months/2025-01/collect.xlsx")
    book.active["G2"], book.active["H2"] = "2025/1/20", 2500
    book.save("round.xlsx")
    result = month(f"{ledger('feb.csv', *FEB)} --payments round.xlsx --issue-date 2025-02-15")
    assert (result.status, result.warnings, balance(2)) == (0, [], 3500)
    assert not Path("months/2025-02/collect.xlsx").exists()


def test_a_corrected_month_reaches_the_next_invoice(paid_month, journal, printed):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,2000"])
    paid_month(2, "1,a,JAN,105,110", JAN[1], options="--replace")
    assert journal("2025-01", "total", kind="bill") == ["1500", "3000"]
    assert journal("2025-01", "amount", kind="payment") == []
    paid_month(3, *MAR, paid=["2025/2/27,1,2000"])
    assert journal("2025-03", *STEPS)[0] == "1 2000 2000 -500 1500"
    assert "Corrections since -500 yen" in printed("2025-03/invoices")[0]


@pytest.mark.parametrize("part", ["", "--part"])
def test_a_mistyped_payment_is_mended_by_a_correction(paid_month, part, balance, printed):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,200", "2025/1/27,2,3000"])
    paid_month.book[0] = "2025/1/27,1,2000"
    result = paid_month(2, *FEB[: 1 if part else 2], options=f"--replace {part}")
    assert "Corrected: 1 a, from 3,800 to 2,000" in result.out
    assert (balance(1), balance(2)) == (2000, 3000)


def test_a_former_tenant_is_invoiced_alone_and_the_next_starts_at_nothing(
    paid_month, journal, printed, data
):
    paid_month(1, JAN[0], f"{JAN[1]},,2025/1/10")
    paid_month(2, FEB[0], "2,c,,2025/2/10,220,230,2025/1/11", paid=["2025/1/27,2,1000"])
    assert journal("2025-02", "name", "carried", "total", "plan")[1:] == [
        "c 0 2000 general",
        "b 2000 2000 no-gas",
    ]
    page = printed("2025-02/invoices")[2]
    assert [word for word in ("Basic", "Taxed at", "Qualified") if word in page] == []
    found = data("account 2").json
    assert (found["name"], found["balance"]) == ("c", 2000)
    assert found["other_tenants"] == [{"name": "b", "balance": 2000}]

    held = paid_month(3, MAR[0], "2,c,MAR,230,240", paid=["2025/2/27,2,2000"], status=3)
    assert "paid.csv:3: This number has had several tenants" in held.err
    paid_month.book[-1] += ",b"
    paid_month(3, MAR[0], "2,c,MAR,230,240")
    assert journal("2025-03", "name", "carried")[1:] == ["c 2000"]


def test_a_new_name_without_a_move_keeps_the_balance(paid_month, journal):
    paid_month(1, *JAN)
    paid_month(2, FEB[0], "2,heir,FEB,220,240")
    assert journal("2025-02", "name", "carried") == ["a 2000", "heir 3000"]


def test_an_open_supply_without_a_bill_waits_and_a_former_credit_gets_none(paid_month, journal):
    paid_month(1, *JAN, "3,c,JAN,0,10,,2025/1/10")
    paid_month(2, *FEB, paid=["2025/1/27,3,2500"], options="--skip customer=2")
    assert journal("2025-02", "customer") == ["1"]
    paid_month(3, MAR[0], "2,b,2025/1/10,2025/3/10,220,260")
    assert journal("2025-03", *STEPS)[1] == "2 3000 0 3000 8966"  # 59 days: 1,966 and 4,000


def test_only_the_months_first_invoice_carries(paid_month, sales, journal, record):
    paid_month(1, *JAN, options=sales())
    paid_month(2, FEB[0], options=f"{sales()} --part")
    paid_month(2, FEB[1], options=sales("2025/2/12,1,ホース,500"))
    assert journal("2025-02", "customer", "carried", "total") == [
        "1 2000 4000",
        "2 3000 6000",
        "1  500",
    ]
    paid_month(3, *MAR, options="--sales sales.csv")
    assert journal("2025-03", *STEPS)[0] == "1 4500 0 4500 6500"


def test_a_part_posts_only_its_own_customers_payments(paid_month, journal):
    paid_month(1, *JAN)
    paid_month(2, FEB[0], paid=["2025/1/27,1,2000", "2025/1/27,2,3000"], options="--part")
    assert journal("2025-02", "customer", kind="payment") == ["1"]
    paid_month(2, FEB[1])
    assert journal("2025-02", "customer", "run", kind="payment") == ["1 1", "2 2"]


def test_a_final_bill_that_was_paid_since_is_not_corrected(paid_month, bill, payments, balance):
    paid_month(1, *JAN)
    closing = f"{FEB[1]},,2025/2/10"
    bill(closing, options=f"{payments()} --part --issue-date 2025-02-10")
    paid_month(2, FEB[0], paid=["2025/2/12,2,6000"])
    assert "No bill changed." in paid_month(2, FEB[0], closing, options="--replace").out
    assert balance(2) == 0


def test_a_reprint_and_an_offices_own_template_show_the_balance(
    paid_month, run, write, printed, pages
):
    paid_month(1, *JAN, options="--issue-date 2025-01-15")
    paid_month(2, *FEB, paid=["2025/1/27,1,500"])
    assert pages(run("invoices months/2025-02").out) == printed("2025-02/invoices")
    write(
        "own.html", "{% for each in invoices %}{{ each.amount }}|{{ each.remarks[0] }}|{% endfor %}"
    )
    own = run("invoices months/2025-02 --customer 1 --template own.html").out
    assert own.startswith(
        "3,500 yen|Last invoice 2,000 yen, Received 500 yen, Brought forward 1,500"
    )


def test_account_shows_each_months_payments(bill, paid_month, data, run):
    bill(*JAN)
    paid_month(2, *FEB)
    paid_month(3, *MAR, paid=["2025/2/27,1,2500"])
    rows = data("account 1").json["rows"]
    figures = [(each["billed"], each["paid"], each["balance"]) for each in rows]
    assert figures == [(2000, None, None), (2000, 0, 2000), (2000, 2500, 1500)]
    assert "Owes 1,500 yen." in run("account 1").out
    assert data("account 1 --months months/2025-03").json["balance"] is None


def test_a_months_folder_that_is_gone_is_refused(paid_month, run):
    paid_month(1, *JAN)
    paid_month(2, *FEB)
    shutil.rmtree("months/2025-01")
    assert "go on from 2025-01, whose folder is not there" in paid_month(3, *MAR, status=1).err
    assert run("account 1").status == 1


def test_bills_with_balances_are_repriced_from_their_folder(paid_month, run, data):
    paid_month(1, *JAN)
    paid_month(2, *FEB)
    assert (
        "Name the month's folder" in run("reprice months/2025-02/bills.xlsx --tariffs office").err
    )
    assert data("reprice months --tariffs office").json["change"] == 0


class TestOpeningBalances:
    @pytest.fixture(autouse=True)
    def fee(self, office, tariff):
        tariff(FEE, "office/t.yaml")

    def test_they_count_once_and_payments_come_off_them(self, paid_month, journal, record):
        since = "--books-from 2025-01-01"
        paid = ["2024/12/31,1,900", "2025/1/1,1,700"]
        paid_month(1, f"{JAN[0]},5000", f"{JAN[1]},-300", paid=paid, more="前月繰越", options=since)
        assert journal("2025-01", *STEPS) == ["1 5000 700 4300 6300", "2 -300 0 -300 2700"]
        assert record("2025-01")["totals"]["fees"]["owed"]["amount"] == 0
        assert record("2025-01")["balances"]["opening"] == 4700
        paid_month(2, f"{FEB[0]},6300", FEB[1], more="前月繰越")
        assert journal("2025-02", "total") == ["8300", "5700"]

    @pytest.mark.parametrize(("cell", "status"), [("1500", 0), ("2000", 0), ("1499", 3), ("0", 3)])
    def test_a_later_column_is_only_checked(self, paid_month, journal, cell, status):
        paid_month(1, *JAN)
        rows, given = (f"{FEB[0]},{cell}", FEB[1]), {"more": "前月繰越"}
        result = paid_month(2, *rows, paid=["2025/1/27,1,500"], status=status, **given)
        assert ("balance-differs" in result.err) == bool(status)
        paid_month(2, *rows, options="--replace --accept-doubts", **given)
        assert journal("2025-02", "total")[0] == "3500"

    def test_a_former_customers_row_opens_a_balance_without_gas(self, paid_month, journal):
        rows = f"{JAN[0]},", "9,gone,JAN,50,50,3007"
        paid_month(1, *rows, more="前月繰越", options="--skip customer=9")
        assert journal("2025-01", "name", "total") == ["a 2000", "gone 3007"]

    def test_they_cannot_begin_in_the_middle_of_a_month(self, bill, paid_month):
        bill(f"{JAN[0]},700", more="前月繰越", options="--part")
        assert "cannot begin now" in paid_month(1, JAN[1], status=1).err

    def test_a_former_customers_stays_theirs(self, paid_month, journal):
        paid_month(1, JAN[0], "9,gone,JAN,50,50,3007", more="前月繰越", options="--skip customer=9")
        paid_month(2, FEB[0], "9,next,FEB,50,60", options="--accept-doubts")
        assert journal("2025-02", "name", "carried")[1:] == ["next 0", "gone 3007"]

    def test_a_rooms_is_its_payers_and_counts_once(self, paid_month, customers, journal):
        listed = customers("customer,name,payer", "1,a,", "2,b,9", "9,owner,")
        rows = JAN[0], f"{JAN[1]},7000"
        paid_month(1, *rows, more="前月繰越", options=f"{listed} --part --skip customer=2")
        paid_month(1, *rows, more="前月繰越", options=listed)
        assert journal("2025-01", "customer", "payer", "total") == ["1  2000", "2 9 10000"]

    def test_correcting_one_tenant_leaves_the_others(self, paid_month, record):
        more = "moved_in,moved_out,前月繰越"
        new = "1,new,,2025/1/10,10,12,2025/1/6,,100"
        paid_month(1, "1,old,2024/12/10,2025/1/5,0,10,,2025/1/5,7000", new, more=more)
        paid_month(1, new.replace(",100", ",200"), more=more, options="--part --replace")
        assert record("2025-01")["balances"]["opening"] == 7200

    def test_an_earlier_month_does_not_change_them(self, bill, paid_month, balance):
        bill(*JAN)
        paid_month(2, f"{FEB[0]},2000", FEB[1], more="前月繰越")
        result = paid_month(1, "1,a,JAN,105,110", JAN[1], options="--replace")
        assert ("The balances begin in 2025-02" in result.err, balance(1)) == (True, 4000)


class TestPayers:
    @pytest.fixture
    def rooms(self, paid_month, customers):
        """Run a month of two rooms that a landlord pays for."""

        def rooms(number, *rows, second_payer="9", options="", **others):
            listed = customers("customer,name,payer", "1,a,9", f"2,b,{second_payer}", "9,owner,")
            return paid_month(number, *rows, options=f"{listed} {options}", **others)

        return rooms

    def test_a_payment_settles_the_oldest_charges_of_all_the_rooms(
        self, rooms, journal, printed, data, table
    ):
        rooms(1, *JAN)
        rooms(2, *FEB)
        rooms(3, *MAR, paid=["2025/3/1,9,5500"])
        assert journal("2025-03", *STEPS) == ["1 4000 2500 1500 3500", "2 6000 3000 3000 6000"]
        assert "Total 9,500 yen" in printed("2025-03/invoices")[0]
        assert table("months/2025-03/unpaid.xlsx")[1][5].day == 1
        found = data("account 9").json
        assert (found["name"], found["balance"], found["rows"][-1]["paid"]) == ("owner", 9500, 5500)
        assert data("account 1").json["balance"] == 3500

    def test_what_is_left_is_the_payers_credit_until_it_is_used(self, rooms, journal, printed):
        rooms(1, *JAN)
        rooms(2, *FEB, paid=["2025/1/27,9,11000"])
        assert journal("2025-02", "customer", "total") == ["1 0", "2 0", "9 -1000"]
        assert "Your credit 1,000 yen" in printed("2025-02/invoices")[0]
        rooms(3, *MAR)
        assert journal("2025-03", "customer", "total") == ["1 1000", "2 3000"]

    def test_a_rooms_credit_settles_the_others(self, rooms, table):
        rooms(1, *JAN)
        rooms(2, *FEB, paid=["2025/1/27,1,7000"])
        assert table("months/2025-02/unpaid.xlsx")[1][:3] == ["Total", "Count: 0", 0]

    def test_old_charges_stay_with_the_payer_who_was_sent_them(self, rooms, journal):
        rooms(1, *JAN)
        rooms(2, *FEB, second_payer="", paid=["2025/1/27,9,2000"])
        assert journal("2025-02", "customer", "payer", "total") == [
            "1 9 2000",
            "2  3000",
            "2 9 3000",
        ]
        rooms(3, *MAR, second_payer="", paid=["2025/2/27,9,5000", "2025/2/27,2,3000"])
        assert journal("2025-03", "customer", "total") == ["1 2000", "2 3000"]

    def test_a_correction_with_another_payer_is_a_doubt(self, rooms):
        rooms(1, *JAN)
        held = rooms(1, *JAN, second_payer="", options="--replace", status=3)
        assert "Expected owner to pay this bill, as on the invoice that was sent" in held.err

    def test_a_payers_number_cannot_pass_to_a_new_tenant(self, paid_month):
        more = "payer,moved_in,moved_out"
        paid_month(1, f"{JAN[0]},2", f"{JAN[1]},,,2025/1/10", more=more)
        held = paid_month(
            2, f"{FEB[0]},2", "2,c,,2025/2/10,220,230,,2025/1/11", more=more, status=3
        )
        assert "b has this number, and pays for other customers" in held.err

    def test_a_part_knows_a_payer_from_the_journal(self, paid_month, journal):
        paid_month(1, f"{JAN[0]},2", JAN[1], more="payer")
        paid_month(2, f"{FEB[0]},2", more="payer", options="--part")
        assert journal("2025-02", "customer", "carried") == ["1 2000"]
        assert journal("2025-02", "name", kind="payer") == ["b"]
