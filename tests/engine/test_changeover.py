"""A revision on 14 June, inside billing periods. Each comment has the arithmetic."""

import pytest

import gasbill

OLD = "{basic_charge: 1000, base_unit_rate: 100}"
NEW = "{basic_charge: 1300, base_unit_rate: 200}"
# 23 days at the old rates and 7 at the new, so 15 of 20 m3 are old.
SPLIT = {"start": "2025-05-22", "end": "2025-06-20"}


@pytest.fixture
def revised(tariff):
    """Write both revisions, and return a function that prices a bill on them."""

    def revised(old=OLD, new=NEW, *, both="subsidy: none", rules="cut: old, basic_charge: by-days"):
        tariff(f"adjustment: none\nplans: {{general: {old}}}\n{both}", "d/old.yaml")
        tariff(
            f"adjustment: none\nplans: {{general: {new}}}\n{both}\nfrom: 2025-06\n"
            f"changeover: {{date: 2025-06-14, {rules}}}",
            "d/new.yaml",
        )
        return lambda usage=20, **inputs: gasbill.bill(usage, tariffs="d", **inputs)

    return revised


def amounts(bill):
    return [(line.kind, line.amount) for line in bill.lines]


@pytest.mark.parametrize(
    ("start", "end", "total"),
    [
        ("2025-05-15", "2025-06-13", 4000),  # 1,000 + 30 x 100
        ("2025-05-16", "2025-06-14", 4110),  # 1,010 + 29 x 100 + 1 x 200
        ("2025-06-13", "2025-07-12", 7190),  # 1,290 + 1 x 100 + 29 x 200
        ("2025-06-14", "2025-07-13", 7300),  # 1,300 + 30 x 200
    ],
)
def test_the_day_itself_is_at_the_new_rates(revised, start, end, total):
    bill = revised()(30, start=start, end=end)
    assert (bill.total, bill.caveats) == (total, ())


@pytest.mark.parametrize(
    ("inputs", "total", "is_doubtful"),
    [
        ({"reading_date": "2025-06-13"}, 3000, False),
        ({"reading_date": "2025-06-14"}, 5300, True),
        ({"reading_date": "2025-07-18"}, 5300, True),
        ({"reading_date": "2025-07-19"}, 5300, False),  # 35 days back is the 15th
        ({"month": "2025-07"}, 5300, True),
        ({"month": "2025-08"}, 5300, False),
    ],
)
def test_a_period_with_no_first_day(revised, inputs, total, is_doubtful):
    bill = revised()(**inputs)
    assert (bill.total, bool(bill.caveats)) == (total, is_doubtful)


def test_relief_per_m3_is_on_the_whole_usage(revised):
    price = revised(both="subsidy: none\ndiscounts: {relief: {yen_per_m3: 30, automatic: true}}")
    assert (price(**SPLIT).discount, price(**SPLIT).total) == (600, 1070 + 1500 + 1000 - 600)


def test_both_shares_get_the_subsidy(revised):
    bill = revised(both="")(subsidy=10, **SPLIT)
    assert amounts(bill) == [
        ("basic_charge", 1070),
        ("volume_charge", 15 * 90),
        ("volume_charge", 5 * 190),
    ]
    assert (bill.total, bill.total_before_subsidy, bill.unit_rate) == (3370, 3570, None)


def test_each_revision_has_its_own_flow_and_peak_month_charges(revised):
    price = revised(
        "{basic_charge: 1000, flow_charge: 50, peak_month_charge: 1, base_unit_rate: 100}",
        "{basic_charge: 1300, flow_charge: 80, peak_month_charge: 2, base_unit_rate: 200}",
    )
    # (1,800 x 23 + 2,700 x 7) / 30
    assert price(flow=10, peak_month_usage=300, **SPLIT).basic_charge == 2010


def test_the_whole_usage_picks_the_band_in_each_table(revised):
    bands = "{bands: [{up_to: %d, basic_charge: 600, base_unit_rate: 300}, %s]}"
    bill = revised(bands % (19, OLD), bands % (20, NEW))(**SPLIT)
    # Old band B and new band A: (1,000 x 23 + 600 x 7) / 30 = 906.66, + 15 x 100 + 5 x 300
    assert (bill.band, bill.total, len(bill.caveats)) == ("A", 3906, 1)


def test_blocks_price_the_whole_usage_and_are_then_shared(revised):
    blocks = "{basic_charge: 900, blocks: [{up_to: 5, base_unit_rate: %d}, {base_unit_rate: %d}]}"
    price = revised(
        blocks % (700, 600),
        blocks % (800, 650),
        both="discounts: {set: {percent: 10}}\ndiscount_rules: {base: before-adjustment}",
    )
    # Old: 12,500 x 15/20. New: 13,750 x 5/20. The subsidy takes 10 x 15 and 10 x 5 off those.
    assert amounts(price(subsidy=10, discounts=["set"], **SPLIT)) == [
        ("basic_charge", 900),
        ("volume_charge", 9375 - 150),
        ("volume_charge", 3437.5 - 50),
        ("rounding", -0.5),
        ("discount", -1371),  # 10% of 900 + 9,375 + 3,437.50
    ]


def test_a_short_period_is_split_and_then_prorated(revised):
    bill = revised()(10, start="2025-06-08", end="2025-06-17")
    # 6 old days and 4 new: (6,000 + 5,200) / 10 = 1,120, x 10/30 = 373.33; + 600 + 800
    assert (str(bill.basic_charge), bill.total) == ("373.33", 1773)


@pytest.mark.parametrize(("day", "is_doubtful"), [(2, False), (3, True)])
def test_an_undated_period_of_the_next_month_began_on_the_2nd_at_the_earliest(
    tariff, day, is_doubtful
):
    tariff("adjustment: none\nsubsidy: none", "d/old.yaml")
    tariff(
        "adjustment: none\nsubsidy: none\nfrom: 2025-06\n"
        f"changeover: {{date: 2025-06-0{day}, cut: old}}",
        "d/new.yaml",
    )
    assert bool(gasbill.bill(20, month="2025-07", tariffs="d").caveats) is is_doubtful
