"""Keeping apart the money of a number's tenants. 青木 leaves on 10 January, owing 2,000 yen."""

import pytest

OTHER = {1: "2,b,JAN,200,220", 2: "2,b,FEB,220,240", 3: "2,b,MAR,240,260"}
LEAVES, ARRIVES = "1,青木,JAN,0,10,,2025/1/10", "1,森,,2025/2/10,10,20,2025/1/11"


@pytest.fixture
def january(paid_month):
    paid_month(1, LEAVES, OTHER[1])


@pytest.fixture
def owing(journal):
    """What a month's invoices under number 1 bring forward, by name."""
    return lambda month: [
        each[2:] for each in journal(month, "customer", "name", "carried") if each[0] == "1"
    ]


def test_a_new_name_after_a_closing_starts_at_nothing(january, paid_month, owing):
    paid_month(2, "1,森,FEB,10,20", OTHER[2], options="--accept-doubts")
    assert owing("2025-02") == ["森 0", "青木 2000"]


def test_the_same_tenant_who_comes_back_still_owes(january, paid_month, owing):
    paid_month(2, ARRIVES.replace("森", "青木"), OTHER[2])
    assert owing("2025-02") == ["青木 2000"]


def test_a_corrected_name_keeps_its_payments(january, paid_month, owing):
    paid_month(2, ARRIVES, OTHER[2], paid=["2025/1/20,1,2000,青木"])
    paid_month(1, LEAVES.replace("青木", "靑木"), OTHER[1], options="--replace")
    paid_month(3, "1,森,MAR,20,30", OTHER[3])
    assert owing("2025-03") == ["森 2000"]


def test_a_tenant_who_is_added_to_an_earlier_month_is_not_the_later_one(paid_month, owing):
    paid_month(1, OTHER[1])
    paid_month(2, ARRIVES, OTHER[2])
    paid_month(1, LEAVES, options="--part --accept-doubts")
    paid_month(3, "1,森,MAR,20,30", OTHER[3])
    assert owing("2025-03") == ["森 2000", "青木 2000"]


def test_an_opening_that_a_correction_adds_parts_the_tenants(paid_month, owing):
    paid_month(1, "1,青木,JAN,0,10", OTHER[1])
    paid_month(2, "1,森,FEB,10,20", OTHER[2])
    paid_month(2, ARRIVES, OTHER[2], options="--replace --accept-doubts")
    assert owing("2025-02") == ["森 0", "青木 2000"]


def test_correcting_the_new_tenant_leaves_the_formers_invoice(january, paid_month, owing):
    paid_month(2, ARRIVES, OTHER[2])
    paid_month(2, ARRIVES.replace(",20,", ",21,"), options="--part --replace")
    assert owing("2025-02") == ["青木 2000", "森 0"]


def test_a_former_tenant_whom_the_list_renames_pays_once(january, paid_month, customers, owing):
    listed = customers("customer,name,moved_out", "1,青木 太郎,2025/1/10", "2,b,")
    paid_month(2, OTHER[2], options=listed)
    paid_month(3, OTHER[3], options=listed, paid=["2025/2/20,1,2000,青木 太郎"])
    assert (owing("2025-02"), owing("2025-03")) == (["青木 2000"], [])


def test_sales_in_a_new_name_are_the_open_customers(paid_month, customers, sales, owing):
    paid_month(1, "1,a,JAN,0,10", OTHER[1], options=sales())
    books = f"{customers('customer,name', '1,z', '2,b')} {sales('2025/2/1,1,ホース,500')}"
    paid_month(2, OTHER[2], options=f"{books} --accept-doubts")
    assert owing("2025-02") == ["z 2000"]


@pytest.mark.parametrize(
    ("line", "owed"),
    [
        ("2025/1/20,1,2000,", ["森 0"]),
        ("2025/1/20,1,2001,", None),
        ("2025/1/20,1,500,ﾓﾘ", None),
        ("2025/1/20,1,500,森様", ["森 -500", "青木 2000"]),
        ("2025/2/10,1,500,", None),
    ],
)
def test_a_payment_is_not_guessed_at(january, paid_month, owing, line, owed):
    result = paid_month(2, ARRIVES, OTHER[2], paid=[line], status=0 if owed else 3)
    assert owing("2025-02") == owed if owed else "one of '青木', '森'" in result.err


def test_account_by_a_former_tenants_name(january, paid_month, data):
    paid_month(2, ARRIVES.replace(",20,", ",25,"), OTHER[2])
    found = data("account 青木").json
    assert (found["name"], found["balance"]) == ("青木", 2000)
    assert found["other_tenants"] == [{"name": "森", "balance": 2500}]
