"""The engine beside a calculation in fractions that shares no code or data file with it."""

import decimal
from fractions import Fraction as F
from math import floor, trunc

from hypothesis import given, settings
from hypothesis import strategies as st

import gasbill

BANDS = [
    ("A", 20, "1239.70", "162.93"),
    ("B", 80, "1729.20", "138.45"),
    ("C", 200, "2191.20", "132.68"),
    ("D", 500, "3419.53", "126.53"),
    ("E", 800, "5904.72", "121.56"),
    ("F", 10**12, "10728.43", "115.53"),
]


def expected(lng, lpg, subsidy, usage, days, percent):
    average = floor((lng * F("0.9479") + lpg * F("0.0546")) / 10 + F(1, 2)) * 10
    adjustment = F(floor(trunc(F(average - 56160, 100)) * F("0.081") * F("1.1") * 100), 100)
    share = F(days, 30) if days <= 24 or days >= 36 else 1
    name, _, basic, rate = next(band for band in BANDS if usage / share <= band[1])
    subtotal = floor(
        F(floor(F(basic) * share * 100), 100) + (F(rate) + adjustment - subsidy) * usage
    )
    discount = (
        min(floor(F(subtotal * percent, 100)), floor(635 * percent * F("1.1"))) if usage else 0
    )
    return name, discount, subtotal - discount, floor((subtotal - discount) * F(10, 110))


@settings(max_examples=400)
@given(
    lng=st.integers(20_000, 200_000),
    lpg=st.integers(20_000, 200_000),
    subsidy=st.sampled_from(["0", "7.5", "30"]),
    tenths=st.integers(0, 1000) | st.integers(0, 10**6),
    days=st.integers(1, 60),
    switch=st.integers(0, 6),
    precision=st.integers(1, 30),
)
def test_daito_bills(lng, lpg, subsidy, tenths, days, switch, precision):
    hostile = decimal.Context(prec=precision, rounding=decimal.ROUND_UP, traps=[decimal.Inexact])
    with decimal.localcontext(hostile):
        bill = gasbill.bill(
            f"{tenths // 10}.{tenths % 10}",
            month="2025-02",
            plan="bath-dryer" if switch else "general",
            discounts=[f"fuel-switch={switch}"] if switch else [],
            prices={"lng": lng, "lpg": lpg},
            subsidy=subsidy,
            days=days,
        )
    percent = switch and switch + 3
    assert (bill.band, bill.discount, bill.total, bill.tax) == expected(
        lng, lpg, F(subsidy), F(tenths, 10), days, percent
    )
