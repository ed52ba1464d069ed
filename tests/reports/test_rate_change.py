"""A notice's headline and its causes, in a month with a revision, a subsidy or a relief."""

import pytest

ADJUSTMENTS = "adjustment: {by_month: {2025-05: 12.46, 2025-06: 9.79, 2025-07: 9.79}}"


def bands(*rows):
    """A general plan from rows of a limit, a basic charge and a base unit rate."""
    listed = (
        f"{{{f'up_to: {limit}, ' if limit else ''}basic_charge: {basic}, base_unit_rate: {rate}}}"
        for limit, basic, rate in rows
    )
    return f"plans: {{general: {{bands: [{', '.join(listed)}]}}}}"


OLD = bands((20, 1000, 200), (None, 1400, 180))


@pytest.fixture
def notice(run, tariff):
    def notice(new, old=OLD, options="", month="2025-06", rest=f"subsidy: none\n{ADJUSTMENTS}"):
        tariff(f"from: 2025-01\n{rest}\n{old}", "d/old.yaml")
        tariff(f"from: 2025-06\n{rest}\n{new}", "d/new.yaml")
        result = run(f"notice --tariffs d --month {month} --format markdown {options}")
        assert result.status == 0, result.err
        return result.out

    return notice


def test_a_revision_outweighs_a_falling_adjustment(notice):
    revised = bands((20, 1100, 210), (None, 1500, 190))
    page = notice(revised)
    assert "rise by 7.33 yen/m³" in page
    assert "| 219.79 | 212.46 |" in page
    assert "Basic charge: +100.00 yen a month, with tax" in page
    assert (
        "| Revision of the rates | +10.00 |\n"
        "| Adjustment for the cost of fuel | -2.67 |\n"
        "| Change in unit rates | +7.33 |"
    ) in page
    japanese = notice(revised, options="--lang ja")
    assert ("7.33円（税込）の値上げ" in japanese, "値下げ" in japanese) == (True, False)


@pytest.mark.parametrize(
    ("low", "high", "headline"),
    [
        (210, 185, "rise by 2.33 to 7.33 yen"),
        (201, 179, "fall by 1.67 to 3.67 yen"),
        (210, 180, "change by -2.67 to +7.33 yen"),
        (210, 182.67, "change by 0.00 to +7.33 yen"),
        (200, 182.67, "change by -2.67 to 0.00 yen"),
        (202.67, 182.67, "are the same as for May 2025"),
    ],
)
def test_bands_that_move_apart_give_a_range(notice, low, high, headline):
    assert headline in notice(bands((20, 1000, low), (None, 1400, high)))


def test_a_moved_limit_changes_the_rate_for_the_usage_between(notice):
    # From 20 to 30 m3 the base rate goes from 180 to 200.
    page = notice(bands((30, 1000, 200), (None, 1400, 180)))
    assert "change by -2.67 to +17.33 yen" in page


def test_the_adjustment_alone_needs_no_table_of_causes(notice):
    page = notice(OLD)
    assert "fall by 2.67 yen" in page
    assert ("revised" in page, "Why unit rates" in page) == (False, False)


def test_a_flat_first_step_is_no_part_of_the_range(notice):
    blocks = "plans: {general: {basic_charge: 1000, blocks: [%s, {base_unit_rate: 600}]}}"
    flat = "{up_to: 0.9, base_unit_rate: %s, adjusted: false}"
    assert "fall by 2.67 yen" in notice(blocks % (flat % 0), blocks % (flat % 0))
    assert "-2.67 to +5.00 yen" in notice(blocks % (flat % 5), blocks % (flat % 0))


def test_a_subsidy_that_ends_does_not_move_a_flat_step(run, tariff):
    steps = "[{up_to: 1, base_unit_rate: %s, adjusted: false}, {base_unit_rate: 200}]"
    body = "adjustment: none\nplans: {general: {basic_charge: 1000, blocks: " + steps + "}}"
    tariff(body % 0, "d/old.yaml")
    tariff(body % 5 + "\nfrom: 2024-12", "d/new.yaml")
    page = run("notice --tariffs d --month 2024-12 --format markdown").out
    assert "| The government's subsidy ended | 0.00 to +10.00 |" in page


def test_a_new_plan_has_nothing_to_compare(notice):
    page = notice(OLD.replace("general", "family"))
    assert "These are our rates for June 2025" in page


def test_a_relief_that_begins_and_ends(notice):
    relief = "{name: Relief, yen: 700, automatic: true, from: 2025-06, until: 2025-06}"
    new = f"{OLD}\ndiscounts: {{relief: {relief}, chosen: {{percent: 3}}}}"
    june, july = notice(new), notice(new, month="2025-07")
    assert "Relief (700 yen) comes off bills for June 2025" in june
    assert "Relief (700 yen) ended with June 2025 readings" in july
    assert ("ended" in june, "comes off" in july, "chosen" in june) == (False, False, False)


@pytest.mark.parametrize(
    ("month", "row"),
    [
        ("2024-12", "subsidy ended | +10.00"),
        ("2025-02", "subsidy began | -10.00"),
        ("2025-04", "subsidy changed | +5.00"),
    ],
)
def test_the_national_subsidy(run, month, row):
    assert row in run(f"notice --month {month} --format markdown").out


def test_a_new_formula_is_mentioned(notice):
    formula = "\nadjustment: {weights: {lng: 1}, base_price: %s, rate_per_100_yen: 0.081}"
    new = bands((20, 1000, 210), (None, 1400, 190))
    for base_price, is_new in (50000, False), (60000, True):
        page = notice(new + formula % base_price, OLD + formula % 50000, rest="subsidy: none")
        assert ("Base price: from 50,000 yen/t to 60,000 yen/t" in page) == is_new


def test_finished_rates_do_not_claim_to_know_the_revision(run):
    page = run("notice --utility tokyo --month 2026-11 --format markdown").out
    assert "| Adjustment for the cost of fuel, and any revision | +5.81 |" in page
    assert "Base price: from" not in page


@pytest.mark.parametrize(("month", "is_new"), [("2024-12", True), ("2025-01", False)])
def test_a_new_season_is_mentioned(run, month, is_new):
    page = run(f"notice --month {month} --plan floor-heating").out
    assert ("The table for Dec-Apr applies from December 2024 readings" in page) == is_new
