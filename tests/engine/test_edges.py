"""Both sides of the limits on claims, caps, payment and moves. Each comment has the arithmetic."""

import pytest

import gasbill

FIXED = "adjustment: none\nsubsidy: none\n"
OFFERS = """
discounts:
  own: {yen: given}
  idle: {yen: given, automatic: true}
  switch: {max_percent: 6}
  relief: {yen_per_m3: 30, cap: 300}
fees:
  paper: {yen: 110}
"""
LATE = FIXED + OFFERS + "payment: {early_days: 20, late_percent: 3, holidays: none}\n"


@pytest.fixture
def price(tariff):
    """Price 10 m3 on a tariff of 1,000 yen + 100 yen a m3, with more keys."""
    return lambda keys, usage=10, **inputs: gasbill.bill(usage, tariffs=tariff(keys), **inputs)


@pytest.mark.parametrize(
    ("claim", "discount"),
    [
        ("own=0", 0),
        ("own=1", 1),
        ("own=-1", None),
        ("switch=6", 120),
        ("switch=0.1", 2),
        ("switch=6.1", None),
        ("switch=0", None),
        ("switch=3円", None),
        ("switch", None),
    ],
)
def test_the_size_of_a_claim(price, claim, discount):
    if discount is None:
        with pytest.raises(gasbill.GasbillError, match=f"{claim.partition('=')[0]} needs the"):
            price(FIXED + OFFERS, discounts=[claim])
    else:
        assert price(FIXED + OFFERS, discounts=[claim]).total == 2000 - discount


@pytest.mark.parametrize(("usage", "discount"), [(9, 270), (10, 300), (11, 300)])
def test_relief_per_m3_stops_at_its_cap(price, usage, discount):
    line = price(FIXED + OFFERS, usage, discounts=["relief"]).lines[-1]
    assert (line.label, line.amount, "at most" in line.detail) == ("relief", -discount, usage > 10)


def test_a_discount_at_base_rates_ignores_the_rate_on_a_slip(price):
    keys = FIXED + OFFERS + "discount_rules: {base: before-adjustment}"
    bill = price(keys, unit_rate=150, discounts=["switch=5"])
    assert (bill.discount, bill.total) == (100, 2400)  # 5% of 1,000 + 100 x 10, off 2,500


def test_a_bill_may_be_paid_on_the_day_of_the_reading(price):
    assert price(LATE, reading_date="2025-02-10", paid="2025-02-10").late_charge == 0
    with pytest.raises(gasbill.GasbillError, match="comes before the reading"):
        price(LATE, reading_date="2025-02-10", paid="2025-02-09")


@pytest.mark.parametrize(
    ("keys", "inputs", "is_assumed"),
    [
        ("", {}, False),
        ("tax: excluded", {}, True),
        ("", {"discounts": ["own=5"]}, True),
        ("", {"fees": ["paper"]}, True),
        ("", {"paid": "2025-03-02"}, False),
        ("", {"paid": "2025-03-03"}, True),
    ],
)
def test_an_unstated_late_base_has_a_caveat_only_where_it_matters(price, keys, inputs, is_assumed):
    bill = price(LATE + keys, reading_date="2025-02-10", **inputs)
    assert [caveat.kind for caveat in bill.caveats] == (["assumed-rule"] if is_assumed else [])


def test_a_declared_caveat_stays_beside_those_of_each_rule(price):
    keys = """
caveats:
  - {kind: unverified-figure, message: Rates.}
  - {kind: unverified-figure, message: Short months., about: proration, plans: [general]}
payment: {due_days: 30}
"""
    bill = price(FIXED + keys, days=10, reading_date="2025-02-13")  # due on a Saturday
    starts = [" ".join(caveat.message.split()[:3]) for caveat in bill.caveats]
    assert starts == ["Rates.", "Short months.", "The utility's rule", "A last day"]


@pytest.mark.parametrize(
    ("dates", "days", "prorated"),
    [
        ("--days 28 --reading-date 2025-02-10 --moved-in 2025-01-14", 28, True),
        ("--days 28 --reading-date 2025-02-10 --moved-in 2025-01-12", 28, False),
        ("--days 28 --month 2025-02 --moved-in 2025-02-01", 28, True),
        ("--days 28 --month 2025-02 --moved-in 2025-01-31", 28, False),
        ("--days 28 --month 2025-02 --moved-out 2025-02-01", 28, True),
        ("--days 28 --month 2025-02 --moved-out 2025-01-01", 28, True),
        ("--days 28 --month 2025-02 --moved-out 2024-12-31", 28, False),
    ],
)
def test_a_move_beside_a_stated_length(data, dates, days, prorated):
    bill = data(f"bill --usage 7 {dates}").json
    assert (bill["days"], bill["prorated"]) == (days, prorated)


@pytest.mark.parametrize(("kind", "prorated"), [("move-out", True), ("regular", False)])
def test_a_stay_that_opens_and_closes_is_prorated_as_a_closing(price, kind, prorated):
    limits = "proration: {regular: {up_to: 5, from: 36}, moving: {up_to: 5, from: 36},"
    limits += " move-out: {up_to: 29, from: 36}}"
    bill = price(FIXED + limits, moved_in="2025-02-01", reading_date="2025-02-10", period=kind)
    assert bill.prorated is prorated


def test_the_explanation_of_a_bill_without_tax(tariff, run):
    tariff(
        f"tax: excluded\n{FIXED}rounding: {{volume_charge: {{to: 1, mode: half-up}}}}\n"
        "plans: {general: {basic_charge: 1000.5, base_unit_rate: 100.26}}\n"
        "discounts: {relief: {yen_per_m3: 30.55, cap: 300, automatic: true}}\n"
        "fees: {rent: {yen: 200}, balance: {yen: 50, taxed: false}}\n"
        "payment: {early_days: 20, late_percent: 3}"
    )
    line = "bill --tariffs t.yaml --usage 10 --reading-date 2025-02-10 --fee rent --fee balance"
    explanation = run(line, "--explain").out
    for step in (
        "100.26 × 10 = 1,002.60\n  → 1,003.00 (rounded half up to 1 yen)",
        "1,000.50 + 1,003.00 = 2,003.50\n  → 2,003 (cut to 1 yen)",
        "30.55 × 10 = 305.5\n  → 305 (cut to 1 yen)\n  → 300 (the cap)",
        "2,003 - relief 300 + rent 200 = 1,903",
        "1,903 × 0.10\n  → 190 (cut to 1 yen)",
        "2,003 - relief 300 + rent 200 + balance 50 + Tax 190 = 2,143",
        "2025-02-10 + 20 days = 2025-03-02\n  → 2025-03-03 (the next working day)",
        "1,703 × 3%\n  → 51 (cut to 1 yen)\n  2,143 + 51 + tax 5 = 2,199",
    ):
        assert step in explanation


def test_a_plan_with_a_price_cap_of_its_own(tariff, run):
    tariff("""
adjustment: {weights: {lng: 1}, base_price: 50000, rate_per_100_yen: 0.1, price_cap: 60000}
plans: {general: {basic_charge: 1000, base_unit_rate: 100, price_cap: 70000}}
""")
    line = "bill --tariffs t.yaml --usage 10 --month 2025-02 --average-price 90000 --subsidy 5"
    # (70,000 - 50,000) / 100 x 0.1 x 1.1 = 22, and 1,000 + (100 + 22 - 5) x 10 = 2,170
    assert run(line, "--field", "total").out == "2170\n"
    explanation = run(line, "--explain").out
    assert "70,000 - 50,000" in explanation
    assert "+22.00 - 5.00 = +17.00" in explanation


@pytest.mark.parametrize(("adjustment", "is_refused"), [(0, False), (1, True), (-1, True)])
def test_fixed_rates_take_no_adjustment_but_zero(price, adjustment, is_refused):
    if is_refused:
        with pytest.raises(gasbill.GasbillError, match="has fixed rates"):
            price(FIXED, adjustment=adjustment)
    else:
        assert price(FIXED, adjustment=adjustment).total == 2000


@pytest.mark.parametrize(("usage", "is_assumed"), [(833_333, False), (833_334, True)])
def test_the_subsidy_is_in_doubt_from_ten_million_m3_a_year(price, usage, is_assumed):
    bill = price("adjustment: none", usage, month="2025-02")
    assert any("10 million" in caveat.message for caveat in bill.caveats) is is_assumed


def test_a_due_date_moves_past_a_national_holiday(price):
    """11 February is National Foundation Day, and a Tuesday in 2031."""
    bills = [
        price(FIXED + "payment: {due_days: 30}", reading_date=f"2031-01-{day}") for day in (11, 12)
    ]
    assert [str(bill.due_date) for bill in bills] == ["2031-02-10", "2031-02-12"]
    assert ["holidays" in str(bill.caveats) for bill in bills] == [False, True]


def test_a_stay_needs_no_reading_date(price):
    bill = price(FIXED, moved_in="2025-02-01", moved_out="2025-02-15")
    assert (bill.days, bill.total) == (15, 1500)  # 1,000 x 15 / 30 + 10 x 100


@pytest.mark.parametrize(
    ("dates", "due"),
    [
        ({"end": "2025-02-09"}, "2025-03-12"),  # 30 days from the reading
        ({"moved_out": "2025-02-05"}, "2025-03-07"),  # 30 days from the closing
    ],
)
def test_the_day_from_which_the_days_to_pay_are_counted(price, dates, due):
    keys = FIXED + "payment: {due_days: 30, holidays: none}"
    bill = price(keys, start="2025-01-11", reading_date="2025-02-10", **dates)
    assert str(bill.due_date) == due


@pytest.mark.parametrize(
    ("previous", "inputs", "days"),
    [
        ("2025-01-10", {"days": 30}, 30),  # the dates make 31, and neither is prorated
        ("2025-01-10", {"days": 24}, None),
        ("2025-01-17", {"days": 25}, None),  # the dates make 24, which is prorated
        ("2025-01-31", {"days": 11, "period": "move-in"}, 11),
        ("2025-01-31", {"days": 12, "moved_in": "2025-02-01"}, None),
        ("2025-01-31", {"days": 12, "moved_out": "2025-02-10"}, None),
        ("2025-01-10", {"days": 30, "start": "2025-01-11"}, None),
        ("2024-02-10", {}, 366),
        ("2024-02-09", {}, None),
    ],
)
def test_stated_days_against_the_dates(price, previous, inputs, days):
    inputs |= {"previous_reading_date": previous, "reading_date": "2025-02-10"}
    if days is None:
        with pytest.raises(gasbill.GasbillError, match=r"The dates make|not 1 to 366 days"):
            price(FIXED, **inputs)
    else:
        assert price(FIXED, **inputs).days == days


@pytest.mark.parametrize(("closed", "prorated"), [("2025-01-12", True), ("2025-01-11", False)])
def test_a_closing_counts_for_29_days_before_the_reading(price, closed, prorated):
    bill = price(FIXED, days=28, reading_date="2025-02-10", moved_out=closed)
    assert bill.prorated is prorated


def test_a_unit_rate_from_a_slip_is_billed_whatever_the_subsidy(price):
    bill = price("adjustment: none", month="2025-02", unit_rate=150, subsidy=4)
    assert (bill.total, bill.total_before_subsidy) == (2500, 2540)


def test_a_discount_at_base_rates_keeps_the_fractions_of_a_yen(price):
    keys = """
rounding: {proration: {to: 1, mode: toward-zero}}
discount_rules: {base: before-adjustment}
discounts: {most: {percent: 90}}
plans: {general: {basic_charge: 1000.5, base_unit_rate: 100.07}}
"""
    assert price(FIXED + keys, discounts=["most"]).discount == 1801  # 90% of 2,001.2


@pytest.mark.parametrize(
    ("cp", "total"), [("0", 1950), ("-0.01", None), ("1000", 2000), ("9999999", 501_950)]
)
def test_an_average_price_from_a_formula_is_never_negative(price, cp, total):
    keys = """
subsidy: none
tax_rate: 0
adjustment: {average_price: cp * 1, base_price: 1000, rate_per_100_yen: 0.5}
"""
    if total is None:
        with pytest.raises(gasbill.GasbillError, match="outside 0 to"):
            price(keys, month="2025-02", prices={"cp": cp})
    else:
        # (cp - 1,000) / 100 x 0.5 on each of 10 m3. The largest is first rounded to 10,000,000.
        assert price(keys, month="2025-02", prices={"cp": cp}).total == total
