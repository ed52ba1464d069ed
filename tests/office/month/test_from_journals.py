"""The commands that read the months' folders: `account`, `invoices` and `reprice`."""

import json
import shutil
from pathlib import Path

import pytest

TARIFF = """
subsidy: none
adjustment: none
fees: {arrears: {name: arrears, yen: given, part: balance}}
plans: {general: {basic_charge: 1000, base_unit_rate: %d}}
"""
MORE = "arrears,moved_in,moved_out"


@pytest.fixture(autouse=True)
def two_months(bill, tariff):
    tariff(TARIFF % 100, "office/t.yaml")
    bill("01,青木 一郎,JAN,0,10", "2,青木 花子,JAN,0,20", more=MORE)
    bill(
        "01,青木 一郎,FEB,10,22,2000",
        "2,青木 花子,2025/1/10,2025/2/9,20,35,,,2025/2/9",
        "2,上田,,2025/2/11,35,36,,2025/2/9",
        more=MORE,
        options="--lang ja --issue-date 2025-02-14",
    )


@pytest.mark.parametrize("wanted", ["1", "０００１", "青木一郎", "一郎様"])
def test_a_customers_months(data, wanted):
    found = data("account", wanted).json
    assert (found["customer"], found["name"], found["balance"]) == ("01", "青木 一郎", None)
    assert [list(each.values())[:4] for each in found["rows"]] == [
        ["2025-01", "10", 2000, None],
        ["2025-02", "12", 2200, None],
    ]


def test_each_tenant_has_rows_of_their_own(run, data):
    rows = data("account 2").json["rows"]
    assert [(each["name"], each["billed"]) for each in rows] == [
        ("青木 花子", 3000),
        ("青木 花子", 2500),
        ("上田", 200),  # 3 days of 30, and 1 m3
    ]
    title, *_lines, january, closing, opening = run("account 2").out.splitlines()
    assert (title.strip(), "Closed" in closing, "Opened" in opening) == ("2 上田", True, True)
    assert january.count("█") > closing.count("█") > opening.count("█") > 0


def test_a_customer_who_is_not_found(run):
    run("account 青木").refused("Several customers", "01 青木 一郎", "Give the number")
    run("account 9").refused("No bill in months")
    run("account 1 --months office").refused("has no invoiced month")
    run("account 1 --months nonesuch").refused("does not exist")


def test_a_reprint_is_the_invoice_as_it_was_issued(run, pages, printed):
    assert pages(run("invoices months/2025-02").out) == printed("2025-02/invoices")
    assert pages(run("invoices months/2025-02 --customer 1").out) == printed("2025-02/invoices")[:1]
    [page] = pages(
        run("invoices months/2025-02 --customer 1 --lang en --issue-date 2025-03-01").out
    )
    assert "Date of issue 1 Mar 2025" in page


def test_a_reprint_after_the_office_has_moved(run, pages):
    for name in "office", "months":
        shutil.move(name, f"moved/{name}")
    assert len(pages(run("invoices moved/months/2025-01").out)) == 2
    shutil.move("moved/office", "elsewhere")
    run("invoices moved/months/2025-01").refused("not there now", "--tariffs")
    assert len(pages(run("invoices moved/months/2025-01 --tariffs elsewhere").out)) == 2


def test_a_reprint_of_a_correction_is_marked(bill, run):
    bill("01,青木 一郎,FEB,10,23,2000", more=MORE, options="--part --replace")
    assert "earlier invoice for 4,200 yen" in run("invoices months/2025-02 --customer 1").out
    assert "earlier invoice" not in run("invoices months/2025-02 --customer 2").out


def test_each_tenant_has_a_file_of_their_own(run):
    assert run("invoices months/2025-02 --output mail/{customer}.html").status == 0
    assert "上田" in Path("mail/2.html").read_text("utf-8")
    assert "花子" in Path("mail/2-earlier1.html").read_text("utf-8")


def test_what_is_not_reprinted(run, tariff):
    run("invoices months").refused("not one month's folder", status=2)
    run("invoices months/2025-01 --plan general").refused("--plan is for a ledger", status=2)
    run("invoices months/2025-01 --customer 9").refused("No row was billed")
    run("invoices months/2025-01 --output months/2025-01/invoices.html").refused("overwrite")
    tariff(TARIFF % 101, "office/t.yaml")
    run("invoices months/2025-01").refused("invoiced 2,000 yen, but the tariffs now give 2,010")


def test_repricing_takes_each_invoiced_month_once(bill, tariff, data, run):
    bill("01,青木 一郎,FEB,10,23,2000", more=MORE, options="--part --replace")
    bill("01,青木 一郎,MAR,23,33", "2,上田,MAR,36,x", more=MORE, status=3)
    assert data("reprice months").json["change"] == 0
    tariff(TARIFF % 89, "office/t.yaml")
    found = data("reprice months").json
    assert (found["bills"], found["change"]) == (5, -11 * (23 + 36))
    assert (found["rows"][0]["change"], found["rows"][0]["change_before_tax"]) == (-253, -230)
    assert data("reprice months/2025-01").json["change"] == -11 * 30
    for other in "months/2025-02", "months/2025-02.replaced-1":
        run(f"reprice months {other}").refused("in two of the files")
    files = "months/2025-02/bills.xlsx months/2025-02.replaced-1/bills.xlsx"
    run(f"reprice {files} --tariffs office --only customer=01").refused("in two of the files")
    run("reprice months --month 2025-01").refused("--month is for a ledger", status=2)


def test_a_proposal_on_the_months(tariff, data):
    tariff(TARIFF % 110, "plan.yaml")
    assert data("reprice months --proposed plan.yaml").json["change"] == 10 * (22 + 36)


def test_a_rate_that_was_given_gives_way_to_the_published_one(run, write, data):
    write("in.csv", "id,name,usage\n1,a,29\n")
    write("daito/issuer.yaml", "format: 1\nissuer: {name: x}")
    assert run("run in.csv --month 2025-02 --unit-rate 150 --tariffs daito --output d").status == 0
    found = data("reprice d")
    assert (found.json["before"], found.json["after"]) == (6079, 6392)  # 1,729.20 + 29 x 150
    assert "passed over" in found.err


@pytest.mark.parametrize(("tax", "yen"), [("included", 1100), ("excluded", 1000)])
def test_a_difference_on_the_next_bill_is_in_sales_and_tax(run, tariff, write, tax, yen):
    tariff(f"subsidy: none\nadjustment: none\ntax: {tax}\nfees: {{c: {{name: 差額, yen: given}}}}")
    totals = []
    for amount in "", yen:
        write("in.csv", f"id,usage,差額\n1,1,{amount}\n")
        run("batch in.csv --month 2025-03 --tariffs t.yaml --summary sums.json")
        totals.append(json.loads(Path("sums.json").read_text("utf-8")))
    assert [totals[1][key] - totals[0][key] for key in ("sales_before_tax", "tax")] == [1000, 100]


def test_a_reprint_has_the_language_of_its_own_run(bill, run):
    bill("9,z,FEB,0,5,,2025/1/11", more=MORE, options="--part --lang en")
    assert "検針票" in run("invoices months/2025-02 --customer 1").out
    assert "Meter slip" in run("invoices months/2025-02 --customer 9").out


def test_a_late_closing_is_no_second_version_of_its_month(run, write, data):
    for month, row in ("01", "2025/1/10,20,"), ("02", "2025/1/25,8,2025/1/25"):
        write("in.csv", f"customer,name,reading_date,usage,moved_out\n2,b,{row}\n")
        result = run(f"run in.csv --month 2025-{month} --tariffs office --output m --accept-doubts")
        assert result.status == 0, result.err
    assert data("reprice m").json["bills"] == 2
