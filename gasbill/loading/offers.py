"""Reading a tariff's discounts and fees."""

import re
from collections.abc import Sequence

from gasbill.i18n import _
from gasbill.loading.fields import Field, identified
from gasbill.loading.rules import parse_tax_rate
from gasbill.model.month import ALL_YEAR, parse_season
from gasbill.model.names import Text
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import (
    BALANCE,
    DISCOUNT_BASES,
    EQUIPMENT,
    FEE_PARTS,
    OTHER,
    Availability,
    Discount,
    DiscountRules,
    Fee,
)
from gasbill.model.quantities import AMOUNT, PERCENT, UNIT_RATE, WHOLE_YEN
from gasbill.text.spelling import narrow

_COMMON = "name aliases plans months from until automatic condition"
_FORMS = ("percent", "max_percent", "yen", "yen_per_m3", "combines")
# What a dealer lends, which the law counts as equipment. Repairing or selling it is none.
_RENTED = (
    r"^(?!.*(修理|工事|販売|購入|交換|点検|repair|sale))"
    r".*(リース|レンタル|貸|警報|給湯器|配管|器具|機器|\b(lease|rent|rental|alarm|heater|piping)\b)"
)


def read_fees(fees: Field, plans: Sequence[str], *, is_lp: bool) -> tuple[Fee, ...]:
    """Read a tariff's fees. An LP bill must show its equipment charge apart."""
    return tuple(_fee(key, field, plans, is_lp) for key, field in identified(fees).items())


def _fee(key: str, field: Field, plans: Sequence[str], is_lp: bool) -> Fee:
    field.expect("yen", f"{_COMMON} taxed part tax_rate prorated")
    yen, given = _yen(field["yen"])
    part = field["part"].choice(FEE_PARTS)
    taxed = field["taxed"].flag(part != BALANCE)
    if part == BALANCE and taxed:
        field["taxed"].fault(
            _("A balance was taxed when it was first billed."), _("Remove taxed, or change part.")
        )
    tax_rate, prorated = field["tax_rate"].read(parse_tax_rate), field["prorated"].flag(False)
    if tax_rate is not None and not taxed:
        field["tax_rate"].fault(_("The fee is not taxed."), _("Remove tax_rate."))
    fee = Fee(*_identity(key, field, plans), yen or 0, given, taxed, OTHER, tax_rate, prorated)
    if part is None and is_lp and _unstated_part(fee) != EQUIPMENT and _is_named_as(_RENTED, fee):
        field.source.remark(
            field.line,
            _(
                "{name} may be an equipment charge (設備料金), but has no part, so invoices "
                "leave it out of that.",
                name=fee.name,
            ),
            _("Add 'part: equipment' if it is one, or else 'part: goods' or 'part: other'."),
        )
    return fee._replace(part=part or _unstated_part(fee))


def _is_named_as(pattern: str, fee: Fee) -> bool:
    return bool(re.search(pattern, narrow(" ".join((fee.id, *fee.name, *fee.aliases))).lower()))


def _unstated_part(fee: Fee) -> str:
    """Place a fee that states no part: by its name, or else by whether it bears tax."""
    if _is_named_as("設備|equipment", fee):
        return EQUIPMENT
    return OTHER if fee.taxed else BALANCE


@exact
def read_discounts(discounts: Field, plans: Sequence[str]) -> tuple[Discount, ...]:
    """Read a tariff's discounts, and give each set the members that it combines."""
    fields = identified(discounts)
    found = {key: _discount(key, field, plans, list(fields)) for key, field in fields.items()}
    combinable = [key for key in fields if fields[key]["percent"]]
    for key, field in fields.items():
        if members := tuple(found[part] for part in field["combines"].choices(combinable)):
            percent = sum((member.percent or ZERO for member in members), ZERO)
            found[key] = found[key]._replace(members=members, percent=percent)
    return tuple(found.values())


def _discount(key: str, field: Field, plans: Sequence[str], others: Sequence[str]) -> Discount:
    field.expect("", f"{_COMMON} {' '.join(_FORMS)} cap excludes")
    form = field.one_of(*_FORMS)
    yen, given = _yen(field["yen"])
    discount = Discount(
        *_identity(key, field, plans),
        percent=field["percent"].number(PERCENT),
        max_percent=field["max_percent"].number(PERCENT),
        yen=yen,
        yen_per_m3=field["yen_per_m3"].number(UNIT_RATE),
        given=given,
        cap=field["cap"].integer(WHOLE_YEN),
        excludes=field["excludes"].choices(others),
    )
    if form == "yen":
        field.one_of("yen", "cap")
    if form == "max_percent" and discount.availability.automatic:
        field.one_of("max_percent", "automatic")
    if form == "percent" and discount.percent and discount.percent * 10 < 1:
        field["percent"].fault(
            _("percent is too small to be meant as a percentage."), _("Write 3% as 3, not 0.03.")
        )
    return discount


def read_discount_rules(rules: Field) -> DiscountRules:
    rules.expect("", "base cap cap_per_percent at_zero_usage")
    default = DiscountRules()
    return DiscountRules(
        base=rules["base"].choice(DISCOUNT_BASES) or default.base,
        cap=rules["cap"].integer(WHOLE_YEN),
        cap_per_percent=rules["cap_per_percent"].number(AMOUNT),
        at_zero_usage=rules["at_zero_usage"].flag(default.at_zero_usage),
    )


def _yen(field: Field) -> tuple[int | None, bool]:
    """Return the amount, and whether it is instead given for each customer."""
    return (None, True) if field.says("given") else (field.integer(WHOLE_YEN), False)


def _identity(
    key: str, field: Field, plans: Sequence[str]
) -> tuple[str, Text, tuple[str, ...], Availability]:
    """Read what discounts and fees have in common: the id, name, aliases and availability."""
    if field["plans"] and not field["plans"].items():
        field["plans"].fault(
            _("{key} is incomplete.", key="plans"), _("Name a plan, or remove the key.")
        )
    first, last = field["from"].month(), field["until"].month()
    if first and last and last < first:
        field["until"].fault(
            _("{key} is before from.", key="until"), _("Check both against the notice.")
        )
    availability = Availability(
        plans=field["plans"].choices(plans),
        automatic=field["automatic"].flag(False),
        season=field["months"].read(parse_season) or ALL_YEAR,
        first=first,
        last=last,
        condition=field["condition"].text(),
    )
    return key, field["name"].text() or Text(key, key), field["aliases"].strings(), availability
