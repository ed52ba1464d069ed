"""Reading how a tariff gets its adjustment."""

from decimal import Decimal
from typing import TYPE_CHECKING

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.fields import Field, identified, keyed
from gasbill.model.month import Month, parse_month
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import ADJUSTMENT, FACTOR, PRICE
from gasbill.model.tariff import ALWAYS, AdjustmentRule, Caps, Formula, ListedAdjustments

if TYPE_CHECKING:
    from gasbill.model.expression import Expression

_LISTS = ("by_month", "net_by_month")
_THRESHOLD = PRICE._replace(example="2410", minimum=0)
_YIELD = FACTOR._replace(example="0.482")


def read_adjustment(field: Field) -> AdjustmentRule:
    """Read a formula, a list of adjustments by month, `none` or `unpublished`."""
    if field and not field.is_mapping:
        return "unpublished" if field.choice(("none", "unpublished")) == "unpublished" else "none"
    if not field or any(map(field.has, _LISTS)):
        return _listed(field.expect("", " ".join(_LISTS)))
    field.expect(
        "base_price",
        f"weights average_price rate_per_100_yen yield threshold price_cap base_prices "
        f"{' '.join(_LISTS)}",
    )
    field.one_or_other("weights", "average_price")
    field.one_or_other("rate_per_100_yen", "yield")
    weights = {
        name: entry.number(FACTOR) or ZERO for name, entry in identified(field["weights"]).items()
    }
    if field["weights"].is_mapping and not weights:
        field["weights"].fault(
            _("{key} is incomplete.", key="weights"), _("Name at least one feedstock.")
        )
    base_prices = field["base_prices"].expect("", " ".join(weights))
    base_price = field["base_price"].number(PRICE) or ZERO
    return Formula(
        weights=weights,
        expression=_expression(field["average_price"]),
        base_price=base_price,
        rate_per_100_yen=field["rate_per_100_yen"].number(FACTOR) or ZERO,
        gas_yield=field["yield"].read(_parse_yield),
        threshold=field["threshold"].number(_THRESHOLD),
        price_caps=read_caps(field["price_cap"], base_price) or {},
        base_prices={name: price for name in weights if (price := base_prices[name].number(PRICE))},
    )


def read_caps(field: Field, base_price: Decimal) -> Caps | None:
    """Read one price cap, `none`, or caps by the month from which each holds."""
    if not field:
        return None
    caps: dict[Month, Decimal | None] = {}
    entries = keyed(field, parse_month) if field.is_mapping else {ALWAYS: field}
    for month, entry in entries.items():
        cap = caps[month] = None if entry.says("none") else entry.number(PRICE)
        if cap and cap < base_price:
            entry.fault(_("price_cap is below base_price."), _("Check both against the notice."))
    return caps


def _listed(field: Field) -> ListedAdjustments:
    gross, net = (keyed(field[key], parse_month) for key in _LISTS)
    for month in gross.keys() & net.keys():
        net[month].fault(_("{name} is given twice.", name=month), _("Keep one of the two."))
    entries = gross | net
    return ListedAdjustments(
        by_month={month: _listed_value(entry) for month, entry in gross.items()},
        net_by_month={month: _listed_value(entry) for month, entry in net.items()},
        lines={month: entry.line for month, entry in entries.items()},
        accepted=frozenset(month for month in entries if entries[month]["accepted"].flag(False)),
    )


def _listed_value(entry: Field) -> Decimal:
    """Read a bare adjustment, or one in a mapping that may accept it."""
    value = entry.expect("yen_per_m3", "accepted")["yen_per_m3"] if entry.is_mapping else entry
    return value.number(ADJUSTMENT) or ZERO


def _expression(field: Field) -> "Expression | None":
    if not field:
        return None
    from gasbill.model.expression import parse_expression  # for start-up: most tariffs have weights

    place = f"{field.source.path}:{field.line}"
    expression = field.read(lambda text: parse_expression(text, place))
    if expression and not expression.names:
        field.fault(
            _("The formula names no series, so it would never change."),
            _("Name one, as in {example}.", example="cp * tts + 6000"),
        )
    return expression


def _parse_yield(text: str) -> Decimal:
    if value := _YIELD.parse(text):
        return value
    raise GasbillError(
        _("The formula divides by zero."),
        _("Give a number such as {example}.", example=_YIELD.example),
    )
