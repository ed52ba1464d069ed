"""Typed figures are held against their month: by `prices add`, as options, and in files.

The bundled LNG and LPG estimates are 93,150 and 122,130 for 2026-09, 100,400 and 124,870 for
2026-10, and 121,780 and 116,590 for 2027-01, which is the last.
"""

from pathlib import Path

import pytest

ADD = "prices add --tariffs d --month"
LISTED = "subsidy: none\nadjustment: {by_month: {2025-05: 25.3, 2025-06: %s}}"


@pytest.fixture(autouse=True)
def _city(city):
    city()


SLIPS = [
    ("2026-10", {"lng": 93150}, "the figure for 2026-09 readings, 93,150"),
    ("2026-10", {"lng": 93550}, "the figure for 2026-09 readings"),
    ("2026-10", {"lng": 93560}, "Check its digits"),
    ("2026-10", {"lng": 106660}, "the figure for 2026-11 readings"),
    ("2026-10", {"lng": 101910}, "expected to be about 100,400"),
    ("2026-10", {"lng": 98890}, "expected to be about 100,400"),
    ("2026-10", {"lng": 10040}, "a digit too many or too few"),
    ("2026-10", {"lng": 104000}, "changed places"),
    ("2026-10", {"lng": 124800, "lpg": 100520}, "LNG and LPG may be swapped"),
    ("2026-06", {"lng": 86250}, "the figure for 2026-05 readings"),  # only 750 from 87,000
    ("2025-02", {"lng": 92330}, "on record as 92,320"),
    ("2027-02", {"lng": 121780}, "the figure for 2027-01 readings"),
    ("2027-02", {"lng": 162380}, "the figure for 2027-01 is 121,780"),
    ("2027-02", {"lng": 81180}, "the figure for 2027-01 is 121,780"),
    ("2027-02", {"lng": 116000, "lpg": 122000}, "may be swapped"),
]
SOUND = [
    ("2026-10", {"lng": 101900}),
    ("2026-10", {"lng": 98900, "lpg": 124000}),
    ("2026-05", {"lng": 85940}),  # April's, but only 310 from May's estimate
    ("2025-02", {"lng": 92320}),
    ("2027-02", {"lng": 162370}),
    ("2027-02", {"lng": 81190}),
    ("2027-02", {"lng": 118800, "lpg": 119500}),
]


def options(prices):
    return " ".join(f"--price {name}={price}" for name, price in prices.items())


def in_a_file(write, month, prices):
    write("d/mine.yaml", f"format: 1\nprices:\n  {month}: {prices}\n")


@pytest.mark.parametrize(("month", "prices", "words"), SLIPS)
def test_a_slip_is_named_wherever_it_is_typed(run, write, month, prices, words):
    run(f"{ADD} {month} {options(prices)}").refused(words, "--replace")
    assert not Path("d/prices.yaml").exists()
    both = {"lpg": 117000} | prices if month == "2027-02" else prices
    assert words in run(f"adjust --tariffs d --month {month} {options(both)}").warnings[0]
    in_a_file(write, month, both)
    run("check d --strict").refused("mine.yaml:3: warning", words, "accepted: true")
    assert words in run(f"bill --tariffs d --month {month} --usage 1").warnings[0]


@pytest.mark.parametrize(("month", "prices"), SOUND)
def test_a_possible_price_passes_in_silence(run, month, prices):
    assert run(f"{ADD} {month} {options(prices)}").status == 0
    assert "accepted" not in Path("d/prices.yaml").read_text()
    assert run("check d").out.startswith("OK.")


def test_replace_accepts_one_value_and_not_the_next(run, write):
    assert run(f"{ADD} 2026-10 --price lng=93150 --replace").status == 0
    assert run("check d --strict").status == 0
    assert run("bill --tariffs d --month 2026-10 --usage 1").warnings == []
    assert "Nothing needed changing" in run(f"{ADD} 2026-10 --price lng=93150").out
    run(f"{ADD} 2026-10 --price lng=100520").refused("on record as 93,150")
    assert run(f"{ADD} 2026-10 --price lng=100520 --replace").status == 0
    path = Path("d/prices.yaml")
    write(path, path.read_text().replace("100520", "10052"))
    run("check d --strict").refused("10,052")


def test_the_old_value_and_the_standard_bill_are_shown(run):
    # 93,150 gives 95,110, so 389 x 0.0891 = 34.65; the bill is 1,729.20 + 29 x (173.10 - 14).
    # The estimate gives 101,990, so 458 x 0.0891 = 40.80, and 1,729.20 + 29 x 165.25.
    effect = "6,343 yen (adjustment +34.65) in 2026-10. On the old figures it is 6,521 yen"
    run(f"{ADD} 2026-10 --price lng=93150").refused(effect)
    shown = " ".join(run(f"{ADD} 2026-10 --price lng=93150 --replace").out.split())
    assert (effect in shown, "100,400 estimated" in shown) == (True, True)


@pytest.mark.parametrize(
    ("month", "subsidy", "words"),
    [
        ("2027-02", 180, "takes 5,220 yen off a bill for 29 m3, in place of 522"),
        ("2027-02", 0, "expected to be about 18"),
        ("2027-02", 18, None),
        ("2026-12", 4, "known to have none. It may be the figure for 2027-01"),
        ("2027-03", 4, "the figure for 2027-01"),
        ("2026-12", 0, None),
        ("2027-04", 30, None),
        ("2027-04", 30.01, "none has been over 30"),
    ],
)
def test_a_subsidy(run, write, month, subsidy, words):
    result = run(f"{ADD} {month} --subsidy {subsidy}")
    assert (result.status, (words or "") in result.err) == (int(bool(words)), True)
    write("d/prices.yaml", f"format: 1\nsubsidies: {{{month}: {subsidy}}}")
    assert run("check d --strict").status == int(bool(words))
    accepted = f"{{yen_per_m3: {subsidy}, accepted: true}}"
    write("d/prices.yaml", f"format: 1\nsubsidies: {{{month}: {accepted}}}")
    assert run("check d --strict").status == 0


def test_a_bill_is_warned_only_of_figures_that_it_uses(run, write, city):
    write("d/p.yaml", "format: 1\nprices: {2025-02: {lng: 9232}}\nsubsidies: {2025-02: 100}")
    bill = "bill --tariffs d --month 2025-02 --usage 1"
    counts = [
        len(run(f"{bill} {more}").warnings)
        for more in ("", "--subsidy 0", "--adjustment 1", "--unit-rate 100")
    ]
    assert counts == [2, 1, 1, 0]
    city("subsidy: none\nadjustment: none")
    assert run(bill).warnings == []


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--adjustment 64.41", "for 2025-01 may have been added in"),  # 32.34 + 32.07
        ("--adjustment 323.4", "a digit too many"),
        ("--subsidy 100", "a digit too many"),
        ("--adjustment 64.4", None),
        ("--adjustment -3.2", None),
        ("--subsidy 0", None),
    ],
)
def test_an_option_in_place_of_a_known_figure(run, option, words):
    warnings = run(f"bill --tariffs d --month 2025-02 --usage 1 {option}").warnings
    assert [words in each for each in warnings] == ([True] if words else [])


def test_a_listed_adjustment_that_was_added_to_the_last(run, city):
    city(LISTED % "51.4")
    run("check d --strict").refused("added in", "{yen_per_m3: 51.4, accepted: true}")
    assert len(run("bill --tariffs d --month 2025-06 --usage 1").warnings) == 1
    assert run("bill --tariffs d --month 2025-06 --usage 1 --adjustment 26.1").warnings == []
    assert run(f"{ADD} 2025-06 --adjustment 51.4 --replace").status == 0
    assert run("check d --strict").status == 0
    assert run("bill --tariffs d --month 2025-06 --usage 0 --field unit_rate")[1:] == (
        "189.85\n",
        "",
    )
    assert "It was +51.40 before" in run(f"{ADD} 2025-06 --adjustment 26.1 --replace").out


@pytest.mark.parametrize(("month", "count"), [("2025-09", 1), ("2025-10", 0)])
def test_an_unlisted_month_is_held_against_a_recent_one(run, city, month, count):
    city(LISTED % "26")
    result = run(f"bill --tariffs d --month {month} --usage 1 --adjustment 253")
    assert len(result.warnings) == count


@pytest.mark.parametrize(("key", "status"), [("net_by_month", 0), ("by_month", 1)])
def test_a_net_adjustment_may_jump_by_the_subsidy(run, city, key, status):
    city(f"adjustment: {{{key}: {{2026-01: 20, 2026-02: 2}}}}")
    assert run("check d --strict").status == status


@pytest.fixture
def month(run, write):
    write("in.csv", "id,name,usage\n1,a,10\n")
    return lambda when: run(f"run in.csv --tariffs d --month {when}")


def test_a_warning_stops_the_months_that_it_bears_on_and_check_names_them(run, write, month):
    in_a_file(write, "2025-01", {"lng": 92320})
    checked = run("check d")
    assert (checked.status, "OK" in checked.out) == (0, False)
    assert "refuses 2025-01." in " ".join(checked.out.split())
    month("2025-01").refused("do not pass their check")
    assert [month(when).status for when in ("2025-02", "2024-12")] == [0, 0]


def test_an_old_gap_from_an_estimate_does_not_stop_this_month(run, city, month):
    city("printed: [{month: 2025-03, adjustment: 33.9}]")  # the estimates give 33.76
    assert "warning: adjustment for 2025-03" in run("check d").err
    done = month("2025-05")
    assert (done.status, "warnings about other months" in done.err) == (0, True)
    month("2025-03").refused("do not pass their check")


def test_check_does_not_say_ok_to_what_stops_every_month(run, city, month):
    rows = (
        "{up_to: 20, basic_charge: 1000, base_unit_rate: 200}, {basic_charge: 1, base_unit_rate: 1}"
    )
    city(f"plans: {{general: {{bands: [{rows}]}}}}")
    checked = run("check d").out
    assert ("OK" in checked, "refuses every month" in " ".join(checked.split())) == (False, True)
    month("2025-02").refused("do not pass their check")


def relief(dates, kind="discounts"):
    return f"{kind}: {{relief: {{yen: 2000, automatic: true, {dates}}}}}"


@pytest.mark.parametrize(
    ("old", "new", "lacking"),
    [
        (relief("from: 2025-01, until: 2025-03"), "", "2025-02 to 2025-03"),
        (relief("until: 2025-02", "fees"), "", "2025-02"),
        (relief("from: 2025-01"), "", "2025-02 onward"),
        (relief("until: 2025-03"), relief("until: 2025-02"), "2025-03"),
        ("", relief("from: 2025-01, until: 2025-03"), "2025-01"),
        (relief("from: 2024-12, until: 2025-01"), "", None),
        (relief("until: 2025-03"), relief("until: 2025-03"), None),
        (relief("from: 2025-01"), relief("until: 2025-02"), None),
        (relief("months: 1-12"), "", None),
        ("", relief("from: 2025-02"), None),
        ("", relief("until: 2025-03"), None),
    ],
)
def test_a_dated_offer_that_runs_into_a_revision_without_it(run, city, old, new, lacking):
    city(old)
    city(f"from: 2025-02\n{new}", "d/b.yaml")
    result = run("check d --strict")
    assert result.status == int(bool(lacking))
    assert not lacking or f"applies to {lacking}, but this revision lacks it" in result.err


def test_lacking_relief_stops_only_its_own_months(city, run, month):
    city(relief("from: 2025-01, until: 2025-02"))
    city("from: 2025-02", "d/b.yaml")
    assert [month(when).status for when in ("2025-01", "2025-02", "2025-05")] == [0, 1, 0]
    batches = (run(f"batch in.csv --tariffs d --month 2025-0{number}") for number in (1, 2, 3))
    assert [len(each.warnings) for each in batches] == [0, 1, 0]
