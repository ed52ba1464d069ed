"""Dates and meters as offices record them."""

import pytest

import gasbill


@pytest.mark.parametrize(
    ("dates", "days", "prorated"),
    [
        ("previous_reading_date=01-17 reading_date=02-10", 24, True),
        ("previous_reading_date=01-16 reading_date=02-10", 25, False),
        ("reading_date=02-10", None, False),
        ("moved_in=01-14 reading_date=02-10", 28, True),
        ("moved_in=01-14 previous_reading_date=01-10 reading_date=02-10", 28, True),
        ("moved_in=01-14 previous_reading_date=01-14 reading_date=02-10", 28, True),
        ("moved_in=01-09 previous_reading_date=01-13 reading_date=02-10", 28, False),
        ("moved_in=02-11 previous_reading_date=01-13 reading_date=02-10", 28, False),
        ("moved_in=01-02 reading_date=02-10", None, False),
        ("moved_in=01-02 reading_date=02-10 period=move-in", 40, True),
        ("moved_out=02-07 previous_reading_date=01-10 reading_date=02-10", 28, True),
        ("moved_out=02-07 previous_reading_date=01-10", 28, True),
        ("moved_out=02-11 previous_reading_date=01-13 reading_date=02-10", 28, False),
        ("moved_out=01-20 moved_in=02-01 previous_reading_date=01-10 reading_date=02-10", 10, True),
        ("moved_in=02-01 moved_out=02-05 reading_date=02-10", 5, True),
        ("days=40 period=supplier-delay reading_date=02-10", 40, False),
        ("days=20 period=supplier-delay reading_date=02-10", 20, True),
    ],
)
def test_the_period(dates, days, prorated):
    pairs = (pair.split("=") for pair in dates.split())
    bill = gasbill.bill(
        7, **{name: f"2025-{value}" if value[0] == "0" else value for name, value in pairs}
    )
    assert (bill.month, bill.days, bill.prorated, bill.month_defaulted) == (
        "2025-02",
        days,
        prorated,
        False,
    )


@pytest.mark.parametrize(
    ("options", "status", "phrase"),
    [
        ("--reading-date 2025-01-10 --month 2025-02", 1, "ends in 2025-01"),
        ("--previous-reading-date 2025-01-10", 2, "--reading-date"),
        ("--moved-out 2025-02-05 --reading-date 2025-02-10", 2, "length of the period"),
        ("--moved-in 2025-02-05 --month 2025-02", 2, "length of the period"),
        ("--previous-reading-date 2025-02-10 --reading-date 2025-02-10", 1, "Check the dates"),
        (
            "--previous-reading-date 2025-01-10 --reading-date 2025-02-10 --days 10",
            1,
            "make 31 days",
        ),
        ("--end 2025-02-10 --reading-date 2025-02-10", 2, "cannot be combined"),
    ],
)
def test_dates_that_settle_no_period(run, options, status, phrase):
    run(f"bill --usage 7 {options}").refused(phrase, status=status)


def test_a_meter_exchange(data):
    meters = "--previous-reading 9995 --removed-reading 12 --installed-reading 3 "
    meters += "--current-reading 15 --meter-digits 4"
    assert data(f"bill {meters}").json["usage"] == data(f"compare {meters}").json["usage"] == "29"


def test_a_backward_reading_is_first_taken_for_a_slip(run):
    err = run("bill --previous-reading 1263 --current-reading 1262").err
    places = [err.index(word) for word in ("slip", "exchange", "over-estimate", "rolled over")]
    assert places == sorted(places)
    run("bill --previous-reading 5000 --current-reading 1 --meter-digits 4").refused(
        "5,001 m3, over half"
    )
    assert run("bill --previous-reading 5001 --current-reading 1 --meter-digits 4").status == 0


def test_lost_decimals_are_noted_unless_the_step_is_stated(run, tariff):
    readings = "--previous-reading 1.5 --current-reading 3.2"
    assert "state meter_step" in run(f"bill {readings}").err
    tariff("adjustment: none\nmeter_step: 1")
    assert "meter_step" not in run(f"bill {readings} --tariffs t.yaml").err


@pytest.mark.parametrize(
    ("previous", "current", "usage"),
    [(9990, 9999, 9), (9990, 10000, None), (9999, 5, 6), (10000, 5, None), (7, 7, 0)],
)
def test_a_reading_must_be_below_the_dials_size(data, previous, current, usage):
    result = data(
        f"bill --previous-reading {previous} --current-reading {current} --meter-digits 4"
    )
    if usage is None:
        result.refused("The reading 10000 does not fit a meter of 4 digits")
    else:
        assert result.json["usage"] == str(usage)


@pytest.mark.parametrize(
    ("dates", "days", "is_noted"),
    [
        # Without a previous reading, an opening is inside if it is less than a month back.
        ("--moved-in 2025-01-11 --reading-date 2025-02-10", 31, False),
        ("--moved-in 2025-01-10 --reading-date 2025-02-10", None, True),
        ("--moved-in 2025-02-10 --reading-date 2025-02-10", 1, False),
        ("--moved-in 2025-02-11 --reading-date 2025-02-10", None, False),
        # One up to 62 days back gets a note.
        ("--moved-in 2024-12-10 --reading-date 2025-02-10", None, True),
        ("--moved-in 2024-12-09 --reading-date 2025-02-10", None, False),
        ("--moved-in 2024-12-28 --month 2025-02", None, True),
        ("--moved-in 2024-12-27 --month 2025-02", None, False),
        # A closing 30 days before the reading is before the period.
        ("--moved-out 2025-01-11 --reading-date 2025-02-10", None, False),
    ],
)
def test_the_window_for_a_move_without_a_previous_reading(data, dates, days, is_noted):
    bill = data(f"bill --usage 7 {dates}").json
    assert (bill["days"], bool(bill["notes"])) == (days, is_noted)


def test_a_closing_29_days_back_is_inside_and_needs_the_first_day(run):
    result = run("bill --usage 7 --moved-out 2025-01-12 --reading-date 2025-02-10")
    result.refused("length of the period", "--previous-reading-date", status=2)


@pytest.mark.parametrize(
    ("move", "days", "prorated"),
    [
        ("--moved-in 2025-01-12", 28, False),
        ("--moved-in 2025-01-13", 29, True),  # the previous reading was the opening one
        ("--moved-in 2025-01-14", 28, True),
        ("--moved-in 2025-02-10", 1, True),
        ("--moved-in 2025-02-11", 28, False),
        ("--moved-out 2025-01-13", 28, False),
        ("--moved-out 2025-01-14", 1, True),
        ("--moved-out 2025-02-10", 28, True),
        ("--moved-out 2025-02-11", 28, False),
    ],
)
def test_the_window_for_a_move_between_two_readings(data, move, days, prorated):
    readings = "--previous-reading-date 2025-01-13 --reading-date 2025-02-10"
    bill = data(f"bill --usage 7 {readings} {move}").json
    assert (bill["days"], bill["prorated"]) == (days, prorated)


# 20 m3 in 16 days is band B: 1,729.20 x 16 / 30 = 922.24, and January's printed rate is 170.52.
@pytest.mark.parametrize(
    "options",
    [
        "--month 2025-02 --previous-reading-date 2025-01-15 --moved-out 2025-01-31",
        "--month 2025-02 --days 16 --moved-out 2025-01-31",
        "--month 2025-02 --moved-in 2025-01-16 --moved-out 2025-01-31",
        "--month 2025-02 --start 2025-01-16 --end 2025-01-31 --period move-out",
        "--month 2025-02 --days 16 --reading-date 2025-01-31 --moved-out 2025-01-31",
        "--previous-reading-date 2025-01-15 --reading-date 2025-02-14 --moved-out 2025-01-31",
    ],
)
def test_a_closing_is_priced_in_the_month_of_its_last_day(data, options):
    result = data(f"bill --usage 20 {options}")
    assert (result.json["month"], result.json["total"]) == ("2025-01", 4332)
    assert "note: The supply closed in 2025-01" in result.err


@pytest.mark.parametrize(
    ("month", "closed", "priced_in", "said"),
    [
        ("2025-02", "2025-02-01", "2025-02", ""),
        ("2025-01", "2025-01-31", "2025-01", ""),
        ("2025-02", "2025-01-31", "2025-01", "note"),
        ("2025-03", "2025-01-31", "2025-01", "warning"),
        ("2025-01", "2025-02-01", None, ""),
    ],
)
def test_how_far_back_a_closing_may_lie(data, month, closed, priced_in, said):
    result = data(
        f"bill --usage 20 --previous-reading-date 2025-01-15 --moved-out {closed} --month {month}"
    )
    if priced_in is None:
        result.refused("has no last day", status=2)
        return
    labels = [line.split(":")[0] for line in result.err.splitlines() if "supply closed" in line]
    assert (result.json["month"], "".join(labels)) == (priced_in, said)


def test_a_closing_in_the_api_and_in_a_batch(batch, column):
    dates = {"previous_reading_date": "2025-01-15", "moved_out": "2025-01-31"}
    bill = gasbill.bill(20, month="2025-02", **dates)
    assert (bill.total, "closed in 2025-01" in bill.notes[0]) == (4332, True)
    result = batch(
        "id,前回検針日,検針日,閉栓日,usage\n1,2025/1/15,,2025/1/31,20\n2,2025/1/15,2025/2/14,,29\n",
        "--fail-on-warning",
    )
    assert column(result, "total") == ["4332", "6392"]


def test_last_months_closing_without_a_length(run):
    line = "bill --usage 29 --month 2025-02 --field total --moved-out"
    doubtful = run(f"{line} 2025-01-01")
    assert (doubtful.out, "warning: A closing in" in doubtful.err) == ("6392\n", True)
    assert run(f"{line} 2024-12-31").err == ""
    assert "warning" not in run(f"{line} 2025-01-01 --moved-in 2025-01-03").err
