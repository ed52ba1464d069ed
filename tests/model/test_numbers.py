from decimal import Decimal

import pytest

from gasbill.errors import GasbillError
from gasbill.model.quantities import ADJUSTMENT, AMOUNT, USAGE
from gasbill.model.rounding import Rounding
from gasbill.text.figures import grouped, signed


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("020", "20"),
        ("1,234.5", "1234.5"),
        ("１，２３４．５", "1234.5"),
        (" 29㎥ ", "29"),
        ("29 m³", "29"),
        ("２９ｍ３", "29"),
        (".5", "0.5"),
        ("-0", "0"),
    ],
)
def test_usage_as_people_type_it(text, value):
    assert str(USAGE.parse(text)) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "NaN",
        "inf",
        "1_0",
        "1e3",
        "2³",
        "①",
        "٣",
        "1,23",
        "0,123",
        "1 2",
        "-1",
        "−1",
        "10000000",
        "0.1234567",
        "9" * 5000,
    ],
)
def test_what_is_not_a_usage(text):
    with pytest.raises(GasbillError, match="The usage"):
        USAGE.parse(text)


@pytest.mark.parametrize("text", ["-9.73", "−9.73", "－９．７３", "▲9.73", "△9.73円"])
def test_minus_signs(text):
    assert ADJUSTMENT.parse(text) == Decimal("-9.73")


@pytest.mark.parametrize("text", ["¥6,392", "\\6,392", "6392円", "￥６３９２"])
def test_yen_signs(text):
    assert AMOUNT.parse(text) == 6392


def test_display_never_rounds():
    assert grouped(Decimal("10728.4321"), 2) == "10,728.4321"
    assert [signed(Decimal(text), 2) for text in ("1E+3", "-0.00", "-1.5")] == [
        "+1,000.00",
        "0.00",
        "-1.50",
    ]


@pytest.mark.parametrize(
    ("mode", "results"),
    [
        ("half-up", [20, 10, -10, -20, 10]),
        ("toward-zero", [10, 10, -10, -10, 10]),
        ("away-from-zero", [20, 20, -20, -20, 10]),
        ("floor", [10, 10, -20, -20, 10]),
    ],
)
def test_rounding_modes(mode, results):
    assert [
        Rounding(Decimal(10), mode).apply(Decimal(value)) for value in (15, 14, -14, -15, 10)
    ] == results


def test_a_zero_keeps_its_decimals_and_loses_its_sign():
    assert [str(ADJUSTMENT.parse(text)) for text in ("0.0", "-0.0", "-0")] == ["0.0", "0.0", "0"]
