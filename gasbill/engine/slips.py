"""Holding a typed figure against what is known for its month, and naming the likely slip.

The limits are measured on past months. docs/benchmark.md has the method.
"""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.national import FEEDSTOCKS, PUBLISHED, Figure, NationalMonth, feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.remark import Remark, warning
from gasbill.text.figures import digits

# Yen per tonne between an estimate and the price that was published: as a rule, and at the most.
_USUAL_ERROR, _LARGEST_ERROR = 400, 1500
# Yen per tonne that both feedstocks must have moved before they are taken to have changed places.
_MOVE_OF_A_SWAP = 3000
# Yen per m3. An adjustment near 0 may double or change its sign by an ordinary move.
# A m3 of LP gas holds over twice the fuel, and moves that much further.
_ORDINARY_MOVE, _ORDINARY_LP_MOVE = 10, 25
# Yen per m3. A smaller adjustment doubles too often for that to show that two were added up.
_TOO_SMALL_TO_TELL = 3
_LARGEST_SUBSIDY = 30
# The months whose figure may be copied by mistake, the likeliest first.
_OTHER_MONTHS = (-1, 1, -2, 2, -3, 3, -12)

Months = Callable[[Month], NationalMonth]


class Slip(NamedTuple):
    """Why a typed figure looks wrong: how it stands to a known one, and any likely cause."""

    gap: Phrase
    cause: Phrase | None

    def as_warning(self, remedy: Phrase | None) -> Remark:
        return warning(Kind.UNLIKELY_PRICE, self.gap, self.cause, remedy)


class LastAdjustment(NamedTuple):
    """The adjustment that was listed before the one that is judged."""

    month: Month
    value: Decimal
    # How far the subsidy alone moves the next, where they are listed net of it.
    subsidy_move: Decimal


@exact
def slip_in_price(
    name: str, typed: Mapping[str, Decimal], known: NationalMonth, months: Months
) -> Slip | None:
    """Judge one of a month's typed prices: against that month's known one, or else the last."""
    price, month = typed[name], known.month
    if name not in known.prices:
        return _slip_since_last_month(name, typed, month, months)
    figure = known.prices[name]
    gap = abs(price - figure.value)
    is_estimate = figure.evidence != PUBLISHED and name in FEEDSTOCKS
    if gap <= (_USUAL_ERROR if is_estimate else 0):
        return None
    is_possible = is_estimate and gap <= _LARGEST_ERROR

    def price_in(when: Month) -> Figure | None:
        return months(when).prices.get(name)

    cause = _other_month(price, month, price_in, 0) or _other_feedstock(
        name, typed, known.prices, _USUAL_ERROR
    )
    if not cause and name in FEEDSTOCKS and gap > _LARGEST_ERROR:
        cause = _other_month(price, month, price_in, _USUAL_ERROR)
    if is_possible and not cause:
        return None
    gap_words = _against_its_month(feedstock_name(name), price, month, figure)
    return Slip(gap_words, cause or _fault_in_digits(price, figure.value))


def _slip_since_last_month(
    name: str, typed: Mapping[str, Decimal], month: Month, months: Months
) -> Slip | None:
    """Judge a price for which nothing is known yet, by how far a price can move in a month."""
    price, last = typed[name], months(month.shift(-1))
    if name not in last.prices or (before := last.prices[name].value) <= 0:
        return None
    cause = None
    if name in FEEDSTOCKS:
        is_possible = abs(price - before) * 3 <= before
        if price == before:
            cause = _copied_from(last.month, before)
        else:
            cause = _other_feedstock(name, typed, last.prices, _MOVE_OF_A_SWAP)
    else:  # a dealer's own series may stand still, and moves by more than an average does
        is_possible = before / 2 <= price <= before * 2
    if is_possible and not cause:
        return None
    gap = _against_another_month(feedstock_name(name), price, month, last.month, before)
    return Slip(gap, cause or _fault_in_digits(price, before))


@exact
def slip_in_subsidy(subsidy: Decimal, known: NationalMonth, months: Months) -> Slip | None:
    """Judge a typed subsidy: against that month's known one, or else the largest ever paid."""
    month, figure = known.month, known.subsidy
    if figure:
        if subsidy == figure.value:
            return None
        gap = _against_its_month(phrase("The subsidy"), subsidy, month, figure)
    elif subsidy > _LARGEST_SUBSIDY:
        gap = phrase(
            "The subsidy is given as {price} for {month}, but none has been over {most} yen/m3.",
            price=subsidy,
            month=month,
            most=_LARGEST_SUBSIDY,
        )
    elif subsidy and month <= known.subsidies_known_through:
        gap = phrase(
            "The subsidy is given as {price} for {month}, but that month is known to have none.",
            price=subsidy,
            month=month,
        )
    else:
        return None
    if subsidy and (copied := _other_month(subsidy, month, lambda when: months(when).subsidy, 0)):
        return Slip(gap, copied)
    return Slip(gap, _fault_in_digits(subsidy, figure.value) if figure else None)


@exact
def slip_since_last_adjustment(
    adjustment: Decimal, month: Month, last: LastAdjustment, *, is_lp_gas: bool
) -> Slip | None:
    """Judge an adjustment by the one before it."""
    before, comparable = last.value, adjustment - last.subsidy_move
    gap = _against_another_month(phrase("The adjustment"), adjustment, month, last.month, before)
    if abs(before) >= _TOO_SMALL_TO_TELL and abs(comparable - 2 * before) * 5 <= abs(before):
        return Slip(gap, _added_to(last.month))
    low, high = sorted((before / 2, before * 2))
    is_lenient = is_lp_gas and not _is_a_place_off(comparable, before)
    ordinary_move = _ORDINARY_LP_MOVE if is_lenient else _ORDINARY_MOVE
    if low <= comparable <= high or abs(comparable - before) <= ordinary_move:
        return None
    is_like_a_sum = before * comparable > 0 and 2 * abs(before) < abs(comparable) <= 3 * abs(before)
    return Slip(
        gap, _added_to(last.month) if is_like_a_sum else _fault_in_digits(adjustment, before)
    )


@exact
def slip_in_correction(
    adjustment: Decimal, month: Month, known: Decimal, last: Decimal | None
) -> Slip:
    """Say how an adjustment differs from the month's known one. `last` is the month before's."""
    gap = _against_its_month(phrase("The adjustment"), adjustment, month, Figure(known))
    if last and adjustment == known + last:
        return Slip(gap, _added_to(month.shift(-1)))
    return Slip(gap, _fault_in_digits(adjustment, known))


@exact
def slip_in_stand_in(
    adjustment: Decimal, month: Month, known: Decimal, last: Decimal | None
) -> Slip | None:
    """Judge an adjustment that stands in for the month's known one.

    People try out other adjustments on purpose, so only a slip that can be named is one.
    """
    is_a_sum = known and last and adjustment == known + last
    if is_a_sum or (adjustment * known > 0 and _is_a_place_off(adjustment, known)):
        return slip_in_correction(adjustment, month, known, last)
    return None


def _against_its_month(name: object, value: Decimal, month: Month, known: Figure) -> Phrase:
    values = {"name": name, "price": value, "month": month, "known": known.value}
    if known.evidence == PUBLISHED:
        return phrase(
            "{name} is given as {price} for {month}, but is on record as {known}.", **values
        )
    return phrase(
        "{name} is given as {price} for {month}, but is expected to be about {known}.", **values
    )


def _against_another_month(
    name: object, value: Decimal, month: Month, when: Month, known: Decimal
) -> Phrase:
    return phrase(
        "{name} is given as {price} for {month}, and the figure for {when} is {known}.",
        name=name,
        price=value,
        month=month,
        when=when,
        known=known,
    )


def _other_feedstock(
    name: str, typed: Mapping[str, Decimal], known: Mapping[str, Figure], least_gap: int
) -> Phrase | None:
    """Name the feedstock that a price has changed places with, if both fit far better so."""
    for other in typed:
        if other == name or other not in known:
            continue
        own_gaps = [abs(typed[each] - known[each].value) for each in (name, other)]
        crossed_gap = abs(typed[name] - known[other].value) + abs(typed[other] - known[name].value)
        if min(own_gaps) > least_gap and 2 * crossed_gap < sum(own_gaps):
            return phrase(
                "{name} and {other} may be swapped.",
                name=feedstock_name(name),
                other=feedstock_name(other),
            )
    return None


def _other_month(
    value: Decimal, month: Month, figure_of: Callable[[Month], Figure | None], within: int
) -> Phrase | None:
    """Name a nearby month that has this figure, or an estimate `within` so many yen of it."""
    for when in map(month.shift, _OTHER_MONTHS):
        figure = figure_of(when)
        if figure and abs(value - figure.value) <= (0 if figure.evidence == PUBLISHED else within):
            return _copied_from(when, figure.value)
    return None


def _copied_from(month: Month, value: Decimal) -> Phrase:
    return phrase("It may be the figure for {month} readings, {known}.", month=month, known=value)


def _added_to(month: Month) -> Phrase:
    return phrase(
        "The adjustment for {month} may have been added in. Each month's stands alone.", month=month
    )


def _fault_in_digits(value: Decimal, known: Decimal) -> Phrase:
    """Say what seems to be wrong with a figure's digits."""
    if _is_a_place_off(value, known):
        return phrase("It may have a digit too many or too few.")
    if value * known < ZERO:
        return phrase("Its sign may be wrong.")
    if sorted(digits(value)) == sorted(digits(known)):
        return phrase("Two of its digits may have changed places.")
    return phrase("Check its digits.")


def _is_a_place_off(value: Decimal, known: Decimal) -> bool:
    """Return whether one figure is about ten or a hundred times the other."""
    small, large = sorted((abs(value), abs(known)))
    return bool(small) and any(abs(large - small * times) * 8 <= large for times in (10, 100))
