"""A tariff's discounts and fees in words, each of them once."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.discounts import cap_alone, percent_in, shared_cap
from gasbill.i18n import _, listing, sentences
from gasbill.model.month import ALL_YEAR, Month
from gasbill.model.names import titled
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import Discount, Fee, offered
from gasbill.model.tariff import Plan, Tariff
from gasbill.output.elements import Element, Heading, Paragraph, Step
from gasbill.reports.shared_wording import in_columns, season_title, tax_word
from gasbill.text.figures import digits, grouped
from gasbill.text.spelling import short_listing

Offer = Discount | Fee
_MOST_CAPS = 24


def offer_size(offer: Offer, month: Month) -> str:
    """Word how much a discount or fee is."""
    if offer.given:
        return _("an amount for each customer")
    if isinstance(offer, Discount):
        if offer.max_percent is not None:
            return _("up to {percent}%", percent=digits(offer.max_percent))
        if offer.yen_per_m3 is not None:
            return _("{yen} yen/m3", yen=grouped(offer.yen_per_m3))
        if offer.percent is not None:
            return f"{digits(percent_in(offer, month) or offer.percent)}%"
    return _("{yen} yen", yen=grouped(offer.yen or 0))


def offer_amount(adjustment: Adjustment, offer: Offer) -> str:
    """Word a discount's or a fee's size with any cap, and say so if its yen are before tax."""
    cap = cap_alone(adjustment, offer) if isinstance(offer, Discount) else None
    is_untaxed = isinstance(offer, Fee) and not offer.taxed
    has_yen = offer.yen or cap or (isinstance(offer, Discount) and offer.yen_per_m3)
    terms = [
        offer_size(offer, adjustment.month),
        "" if cap is None else _("at most {yen} yen", yen=grouped(cap)),
        _("not taxed") if is_untaxed else "",
        _("before tax") if has_yen and not (is_untaxed or adjustment.tariff.tax_included) else "",
    ]
    return listing(filter(None, terms))


def _conditions(tariff: Tariff, offer: Offer) -> str:
    """Word when a discount or a fee applies, and what else it goes with."""
    when = offer.availability
    terms = [
        _("{season} readings", season=season_title(when.season)) if when.season != ALL_YEAR else "",
        _("from {month}", month=when.first) if when.first else "",
        _("through {month}", month=when.last) if when.last else "",
    ]
    if isinstance(offer, Discount):
        names = {other.id: other.name for other in tariff.discounts}
        terms += (
            _("in place of {names}", names=" + ".join(str(part.name) for part in offer.members))
            if offer.members
            else "",
            _("not with {names}", names=listing(names[other] for other in offer.excludes))
            if offer.excludes
            else "",
        )
    described = listing(filter(None, [*terms, _("automatic") if when.automatic else ""]))
    if described and when.condition:
        return _("{terms}. {condition}", terms=described, condition=when.condition)
    return described or str(when.condition or "")


def plans_with(offer: Offer, plans: Sequence[Plan]) -> list[Plan]:
    return [plan for plan in plans if offered([offer], plan.id)]


def offer_list(adjustment: Adjustment, plans: Sequence[Plan]) -> Iterator[Element]:
    """Yield some plans' discounts and fees for a terminal, with the ids that one types."""
    tariff = adjustment.tariff
    for title, offers in zip((_("Discounts"), _("Fees")), tariff.offers.values(), strict=True):
        held = [offer for offer in offers if plans_with(offer, plans)]
        if held:
            yield Heading(title, 2)
        for offer in held:
            is_claimed = offer.given or not offer.availability.automatic
            name, on = titled(offer) if is_claimed else offer.name, plans_with(offer, plans)
            lines = [
                _conditions(tariff, offer),
                _("Plans: {plans}", plans=short_listing([plan.id for plan in on]))
                if len(on) < len(plans)
                else "",
            ]
            heading = _("{name}: {terms}", name=name, terms=offer_amount(adjustment, offer))
            yield Step(heading, list(filter(None, lines)))
        if offers is tariff.discounts and (rules := _rules(tariff, held)):
            yield Paragraph(rules, quiet=True)


def current_offers(adjustment: Adjustment, plans: Sequence[Plan]) -> list[Offer]:
    """Return what to tell some plans' customers of: all that has a fixed size and has not ended."""
    month = adjustment.month
    return [
        offer
        for offers in adjustment.tariff.offers.values()
        for offer in offers
        if plans_with(offer, plans)
        and not offer.given
        and month <= (offer.availability.last or month)
    ]


def offer_tables(
    adjustment: Adjustment, plans: Sequence[Plan], offers: Sequence[Offer]
) -> Iterator[Element]:
    """Yield some discounts and fees for customers, and then the rules and the table of caps."""
    tariff = adjustment.tariff
    for offer in offers:
        amount, on = offer_amount(adjustment, offer), plans_with(offer, plans)
        terms = [
            _("{terms} off", terms=amount) if isinstance(offer, Discount) else amount,
            _("[{plans}]", plans=listing(plan.name for plan in on)) if len(on) < len(plans) else "",
        ]
        lines = [sentences(*terms), _conditions(tariff, offer)]
        yield Step(str(offer.name), list(filter(None, lines)))
    discounts = [offer for offer in offers if isinstance(offer, Discount)]
    if rules := _rules(tariff, discounts):
        yield Paragraph(rules, quiet=True)
    if tariff.discount_rules.cap_per_percent and (sums := _sums(discounts, plans)):
        yield Heading(_("Caps on discounts (yen a month, {basis})", basis=tax_word(adjustment)), 2)
        cells = [(f"{digits(each)}%", grouped(shared_cap(adjustment, each) or 0)) for each in sums]
        yield in_columns([_("Sum of rates"), _("Cap")], cells, min(len(cells), 5))
        per_percent = grouped(tariff.discount_rules.cap_per_percent)
        rule = _("The cap is {yen} yen before tax for each 1%.", yen=per_percent)
        yield Paragraph(rule, quiet=True)


def _rules(tariff: Tariff, discounts: Sequence[Offer]) -> str:
    rules = tariff.discount_rules
    percentages = [
        each
        for each in discounts
        if isinstance(each, Discount) and (each.percent or each.max_percent)
    ]
    adding_up = ""
    if percentages and (rules.cap_per_percent or rules.cap):
        adding_up = _("Percentage discounts add up, under one cap for their sum.")
    elif len(percentages) > 1:
        adding_up = _("Percentage discounts that are held together add up.")
    has_none_at_zero = discounts and not rules.at_zero_usage
    return sentences(
        adding_up, _("There is no discount when no gas is used.") if has_none_at_zero else ""
    )


@exact
def _sums(discounts: Sequence[Discount], plans: Sequence[Plan]) -> list[Decimal]:
    """Return the smallest sums of percentages that a customer on one of the plans can hold."""
    found: set[Decimal] = set()
    for plan in plans:
        sums = {ZERO}
        for discount in offered(discounts, plan.id):
            rates = [*map(Decimal, range(1, int(discount.max_percent or 0) + 1))]
            if discount.percent and not discount.members:
                rates.append(discount.percent)
            sums = set(
                sorted(sums | {each + rate for each in sums for rate in rates})[: _MOST_CAPS + 1]
            )
        found |= sums
    return sorted(found - {ZERO})[:_MOST_CAPS]
