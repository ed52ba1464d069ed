"""Restating a tariff file's amounts for a new tax rate or a new base price."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.engine.lookups import tax_rate_missed, written_tax_rate
from gasbill.engine.restating import TaxChange, shift_for_base_price
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.fields import parse_id
from gasbill.loading.rewriting import Value
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.remark import Remark, note, warning
from gasbill.model.tariff import Formula, Tariff
from gasbill.reports.shared_wording import percent
from gasbill.text.figures import digits, grouped, signed
from gasbill.text.spelling import narrow, short_listing
from gasbill.upkeep.revise.tariff_edits import mappings_in, number_in

_CHARGES = ("basic_charge", "flow_charge", "peak_month_charge", "base_unit_rate", "accepted_gap")


def tax_change(catalog: Catalog, last: Tariff, first: Month, rate: Decimal | None) -> TaxChange:
    """Return the tax rates of the last revision and of the next, which has `rate` if one is given.

    A revision that would carry amounts at an old rate past a change of tax is refused.
    """
    national = catalog.national(first)
    if rate is None and (missed := tax_rate_missed(last, national)) is not None:
        raise GasbillError(
            _(
                "Tax is {percent}% for {month} readings, and the last revision was not written "
                "for that.",
                percent=percent(missed),
                month=first,
            ),
            _("Give {@tax_rate} too. If its amounts are at that rate, state its tax_rate."),
        )
    month = first if rate is None else min(first.shift(-1), last.last or first)
    old = written_tax_rate(last, catalog.national(month)) or ZERO
    if rate == old:
        raise GasbillError(
            _("The last revision is taken to be at {percent}% tax already.", percent=percent(old)),
            _("If it was written for another rate, state that as its tax_rate."),
        )
    return TaxChange(old, old if rate is None else rate)


def restate_for_tax(
    values: Value, tariff: Tariff, change: TaxChange, first: Month
) -> Iterator[Remark]:
    """Give a tariff the new tax rate, restate what includes tax, and say what was left alone."""
    values["tax_rate"] = f"{percent(change.new)}%"
    old, new = percent(change.old), percent(change.new)
    if not tariff.tax_included:
        yield note(
            Kind.NEW_TARIFF,
            "Tax goes from {old}% to {new}%. The amounts are before tax, and stay.",
            old=old,
            new=new,
        )
        return
    for row in mappings_in(values["plans"]):
        _restate(row, _CHARGES, change)
    _restate(values.get("discount_rules") or {}, ("cap",), change, whole_yen=True)
    yield note(
        Kind.NEW_TARIFF,
        "Amounts are restated from {old}% to {new}% tax, by a rule derived from one "
        "utility's rates.",
        "Check them against your terms of supply. Prices in a ledger are not changed.",
        old=old,
        new=new,
    )
    if kept := list(_restate_offers(values, tariff, change)):
        yield note(
            Kind.NEW_TARIFF,
            "Relief and untaxed fees stay as they are: {names}.",
            names=short_listing(kept),
        )
    if listed := sorted(month for month in tariff.listed_months if month >= first):
        yield warning(
            Kind.NEW_TARIFF,
            "The adjustments listed for {months} were not restated.",
            "See that they include {new}% tax.",
            months=short_listing(listed),
            new=new,
        )


def _restate_offers(values: Value, tariff: Tariff, change: TaxChange) -> Iterator[str]:
    """Restate the discounts and fees, and yield the id of each sum that the tax does not move."""
    untouched = {
        "discounts": {each.id for each in tariff.discounts if each.is_relief and not each.given},
        "fees": {
            each.id
            for each in tariff.fees
            if not each.given and (not each.taxed or each.tax_rate is not None)
        },
    }
    for kind, ids in untouched.items():
        for key, offer in (values.get(kind) or {}).items():
            if parse_id(key) in ids:
                yield parse_id(key)
            else:
                _restate(offer, ("yen", "cap"), change, whole_yen=True)


def _restate(
    entry: Value, keys: tuple[str, ...], change: TaxChange, whole_yen: bool = False
) -> None:
    for key in keys:
        written = entry.get(key)
        if (
            isinstance(written, str)
            and narrow(written).lower() != "given"
            and (amount := number_in(written))
        ):
            entry[key] = (
                digits(change.restated(amount, ONE))
                if whole_yen
                else digits(change.restated(amount), 2)
            )


@exact
def move_base_price(
    values: Value, tariff: Tariff, price: Decimal, tax_rate: Decimal
) -> Iterator[Remark]:
    """Put in a new base price, and move the base unit rates so that bills stay as they are."""
    formula = tariff.adjustment
    if not isinstance(formula, Formula):
        raise GasbillError(
            _("The {utility} tariff has no formula.", utility=tariff.name),
            _("Leave out {@base_price}."),
        )
    if price == formula.base_price:
        raise GasbillError(
            _("The base price is {price} already.", price=grouped(price)),
            _("Leave out {@base_price}."),
        )
    shift = shift_for_base_price(tariff, formula, price, tax_rate)
    for row in mappings_in(values["plans"]):
        is_flat = narrow(row.get("adjusted") or "").lower() in ("false", "no")
        if isinstance(row.get("base_unit_rate"), str) and not is_flat:
            row["base_unit_rate"] = digits(number_in(row["base_unit_rate"]) + shift, 2)
    values["adjustment"]["base_price"] = digits(price)
    yield note(
        Kind.NEW_TARIFF,
        "The base price goes from {old} to {new}, so the base unit rates move by {shift} yen/m3.",
        "A month's unit rates may differ from the old formula's by a step of rounding.",
        old=formula.base_price,
        new=price,
        shift=signed(shift, 2),
    )
    if not formula.base_price <= 3 * price <= 9 * formula.base_price:
        yield warning(
            Kind.UNLIKELY_PRICE,
            "That is under a third of the old one, or over three times it.",
            "Check its digits.",
        )
    if values["adjustment"].pop("base_prices", None):
        yield note(Kind.NEW_TARIFF, "base_prices made up the old base price, and were dropped.")
    if formula.threshold or (
        tariff.discounts and tariff.discount_rules.base == "before-adjustment"
    ):
        yield warning(
            Kind.NEW_TARIFF,
            "A threshold, or a discount on the bill at base rates, now gives other bills.",
        )
