"""What a percentage is taken on, and each kind of cap. Each comment has the arithmetic."""

import pytest

import gasbill

OFFERS = """
adjustment: none
subsidy: none
discounts:
  most: {percent: 90}
  tenth: {percent: 10, name: One tenth}
  cold: {percent: 13, cap: 500, months: 12-2}
  mild: {percent: 3, cap: 200, months: 2-3}
  both: {combines: [cold, mild]}
  relief: {yen_per_m3: 30}
  own: {yen: given}
fees:
  paper: {yen: 110}
  rent: {yen: 200}
"""


@pytest.fixture
def price(tariff):
    """Price 10 m3 in February on a tariff of 1,000 yen + 100 yen a m3, with more keys."""

    def price(keys, usage=10, month="2025-02", **inputs):
        return gasbill.bill(usage, month=month, tariffs=tariff(OFFERS + keys), **inputs)

    return price


@pytest.mark.parametrize(("base", "discount"), [("subtotal", 1800), ("unrounded", 1808)])
def test_a_percentage_of_the_subtotal_before_or_after_its_rounding(price, base, discount):
    # 2,009 is cut to 2,000. 90% of it is 1,808.1 before that, and 1,800 after.
    keys = (
        f"discount_rules: {{base: {base}}}\nrounding: {{subtotal: {{to: 10, mode: toward-zero}}}}\n"
        "plans: {general: {basic_charge: 1009, base_unit_rate: 100}}"
    )
    assert price(keys, discounts=["most"]).discount == discount


@pytest.mark.parametrize(
    ("rules", "tax", "discount"),
    [
        ("cap: 199", "included", 199),
        ("cap: 201", "included", 200),
        ("cap_per_percent: 10", "included", 110),  # 10 yen x 10 x 1.1
        ("cap_per_percent: 10", "excluded", 100),
        ("cap_per_percent: 10, cap: 109", "included", 109),
        ("cap_per_percent: 10, cap: 111", "included", 110),
    ],
)
def test_the_cap_that_percentages_share(price, rules, tax, discount):
    bill = price(f"tax: {tax}\ndiscount_rules: {{{rules}}}", discounts=["tenth"])
    assert bill.discount == discount


@pytest.mark.parametrize(
    ("month", "discount", "notes"),
    [
        ("2025-01", 260, []),
        ("2025-02", 320, []),
        ("2025-03", 60, []),
        ("2025-04", 0, ["both does not apply to 2025-04 readings."]),
    ],
)
def test_a_set_holds_only_while_a_member_does(price, month, discount, notes):
    bill = price("", month=month, discounts=["both"])
    assert (bill.discount, list(bill.notes)) == (discount, notes)


def test_a_set_is_listed_with_the_sum_of_its_members_caps(tariff, data):
    tariff(OFFERS)
    discounts = data("rates --tariffs t.yaml --month 2025-02").json["discounts"]
    caps = {discount["id"]: discount["cap"] for discount in discounts}
    assert (caps["both"], caps["cold"], caps["tenth"]) == (700, 500, None)


def test_with_no_usage_only_a_sum_of_yen_is_left_to_carry(price):
    keys = "discount_rules: {at_zero_usage: false}"
    bill = price(keys, 0, discounts=["relief", "own=300", "tenth"])
    assert (bill.total, bill.discount, bill.discount_unused) == (1000, 0, 300)


def test_a_claim_may_repeat_the_size_that_the_tariff_fixes(price):
    bill = price("", discounts=["tenth=10"], fees=["paper=110", "rent"])
    assert bill.total == 2000 - 200 + 110 + 200
    for inputs in {"discounts": ["tenth=11"]}, {"fees": ["paper=111"]}:
        with pytest.raises(gasbill.GasbillError, match="fixes the size"):
            price("", **inputs)


@pytest.mark.parametrize(
    ("cell", "total"), [("tenth relief", 1500), ("One tenth", 1800), ("0", 2000), ("00", 2000)]
)
def test_claims_as_an_office_types_them(price, cell, total):
    assert price("", discounts=[cell]).total == total
