from datetime import date

import pytest

from gasbill.errors import GasbillError
from gasbill.model.month import ALL_YEAR, Month, Season, parse_date, parse_month

SPELLINGS = (
    "2025-02 2025/2 202502 2025年2月 令和7年2月 R7.2 r07/02 "
    "２０２５年２月 2025年2月分 2025年2月検針分 2025/2/1 Feb-25 2025.02 20250214"
)


@pytest.mark.parametrize("text", [*SPELLINGS.split(), "2025/2/1 0:00", "February 2025"])
def test_spellings(text):
    assert parse_month(text) == Month(2025, 2)


@pytest.mark.parametrize(
    ("text", "month"),
    [("平成31年4月", (2019, 4)), ("令和元年5月", (2019, 5)), ("2025.10", (2025, 10))],
)
def test_eras_and_october(text, month):
    assert parse_month(text) == month


@pytest.mark.parametrize("text", ["2025.1", "25-Feb", "2/1/2025", "25-02", "45689"])
def test_ambiguous_months_name_the_cause(text):
    with pytest.raises(GasbillError, match="is ambiguous: "):
        parse_month(text)


@pytest.mark.parametrize("text", ["12月", "１２月分", "12月検針分", "12", "Dec", "December"])
def test_a_month_alone_asks_for_its_year(text):
    with pytest.raises(GasbillError, match=r"needs its year\. Write it like 2025-12 or 2025年12月"):
        parse_month(text)


@pytest.mark.parametrize(
    "text", ["", "0月", "13月", "2025", "2025-13", "2025-02-30", "R0.1", "平成40年1月", "0025-02"]
)
def test_not_months(text):
    with pytest.raises(GasbillError, match="is not a month"):
        parse_month(text)


def test_the_price_window_crosses_the_year():
    assert Month(2019, 4).price_window == [(2018, 11), (2018, 12), (2019, 1)]


def test_overlap_keeps_a_winter_in_one_piece():
    assert ALL_YEAR.overlap(Season(12, 3)) == Season(12, 3).overlap(ALL_YEAR) == [(12, 3)]
    assert Season(3, 12).overlap(Season(12, 4)) == [(3, 4), (12, 12)]


@pytest.mark.parametrize(
    "text",
    [
        "5070107",
        "R070107",
        "20250107 0907",
        "20250107090731",
        "2025/1/7(火)",
        "2025年1月7日（火） 9時07分",
        "2025/01/07 9:07:31 PM",
        "2025-01-07T09:07:31.250+09:00",
    ],
)
def test_dates_as_systems_write_them(text):
    assert parse_date(text) == date(2025, 1, 7)


def test_the_numbers_of_earlier_eras():
    assert list(map(parse_date, ["4310430", "3550401"])) == [date(2019, 4, 30), date(1980, 4, 1)]


@pytest.mark.parametrize("text", ["6070107", "5071307", "4320107", "2025-01-07T23:00:00Z"])
def test_not_dates(text):
    with pytest.raises(GasbillError, match="is not a date"):
        parse_date(text)
