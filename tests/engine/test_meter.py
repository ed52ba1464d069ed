"""From readings to a usage: exchanges, the dial, a stated usage and decimals."""

import pytest

import gasbill

READINGS = ("previous_reading", "removed_reading", "installed_reading", "current_reading")


@pytest.fixture
def bill(tariff):
    """Bill readings in the order in which they were taken. A dash is one that is not given."""
    path = tariff("adjustment: none\nsubsidy: none")

    def bill(readings, **inputs):
        given = zip(READINGS, readings.split(), strict=True)
        return gasbill.bill(
            tariffs=path, **{name: text for name, text in given if text != "-"}, **inputs
        )

    return bill


@pytest.mark.parametrize(
    ("readings", "inputs", "usage"),
    [
        ("100 110 0 5", {}, 15),
        ("100 110 2 5", {}, 13),
        ("0 0 2 5", {}, 3),
        ("100 0 0 105", {}, 5),
        ("998 2 997 3", {"meter_digits": 3}, 10),  # both meters roll over: 4 + 6
        ("100 - - 129", {"usage": 29}, 29),
        ("0 - - 9999999", {}, 9_999_999),
    ],
)
def test_the_usage(bill, readings, inputs, usage):
    assert bill(readings, **inputs).usage == usage


@pytest.mark.parametrize(
    ("readings", "inputs", "field"),
    [
        ("100 110 - 5", {}, "installed_reading"),
        ("100 - 2 105", {}, "removed_reading"),
        ("100 99 0 5", {}, "removed_reading"),
        ("100 110 6 5", {}, "current_reading"),
        ("100 - - 99", {}, "current_reading"),
        ("100 - - 129", {"usage": 30}, "usage"),
        ("100 - - -", {"usage": 29}, "current_reading"),
        ("- - - 129", {"usage": 29}, "previous_reading"),
        ("- - - -", {}, "usage"),
        ("0 - - 10000000", {}, "current_reading"),
    ],
)
def test_a_refusal_names_the_input_to_mend(bill, readings, inputs, field):
    with pytest.raises(gasbill.GasbillError) as refusal:
        bill(readings, **inputs)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("readings", "has_note"),
    [
        ("100 110 2 5", False),
        ("100.5 110 2 5", True),
        ("100 110.5 2 5", True),
        ("100 110 2.5 5", True),
        ("100 110 2 5.5", True),
    ],
)
def test_decimals_on_any_reading_are_cut_with_a_note(bill, readings, has_note):
    result = bill(readings)
    assert (result.usage, bool(result.notes)) == (13, has_note)
