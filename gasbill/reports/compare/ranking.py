"""Ranking plans, of one utility or several, by what the same usage would cost on each."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.engine.claims import one_by_one
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing, mention
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.names import find, suggest_named
from gasbill.model.offers import claimable
from gasbill.model.remark import Remark, merge, note, warning
from gasbill.model.request import Request, Terms
from gasbill.model.tariff import DEMAND_INPUTS, Plan, Tariff
from gasbill.text.spelling import fold


class Quote(NamedTuple):
    """A plan's bills for the months compared, or the reason why it has none."""

    tariff: Tariff
    plan: Plan
    bills: tuple[Bill, ...] = ()
    reason: str | None = None
    rank: int | None = None
    saving: int | None = None

    @property
    def total(self) -> int | None:
        return sum(bill.total for bill in self.bills) if self.bills else None


class Comparison(NamedTuple):
    """Every plan's quote in order of cost, and the quote that savings are measured against."""

    baseline: Quote
    quotes: list[Quote]
    caveats: Caveats
    notes: list[Remark]

    @property
    def tariffs(self) -> list[Tariff]:
        return list(
            {quote.tariff.id: quote.tariff for quote in (self.baseline, *self.quotes)}.values()
        )


def compare_plans(
    calculator: Calculator, months: Sequence[Request], rivals: Sequence[str], business: bool
) -> Comparison:
    """Price the same months on every plan, and rank the plans by their totals.

    `months` hold the usages and the plan that savings are measured against. `rivals` are other
    utilities, whose plans are ranked beside the customer's own utility's.
    """
    months = [request._replace(month=calculator.month(request)) for request in months]
    tariff, month, _period = calculator.timing(months[-1])
    current = calculator.plan(tariff, months[-1].terms.plan, month)
    others = [
        each for each in dict.fromkeys(map(calculator.catalog.utility, rivals)) if each != tariff.id
    ]
    _refuse_one_utility_figures(months, others)
    candidates = [
        Quote(revision, plan)
        for utility in (None, *others)
        for revision, plan in _plans(
            calculator, [_at_utility(request, utility) for request in months]
        )
        if business or not plan.business or (utility is None and plan.id == current.id)
    ]
    _refuse_unused(months, candidates)
    baseline = Quote(
        tariff, current, tuple(bill_on(calculator, request, current) for request in months)
    )
    quotes = [
        baseline
        if (each.tariff.id, each.plan.id) == (tariff.id, current.id)
        else _with_bills(calculator, months, each, others)
        for each in candidates
    ]
    priced = sorted((quote for quote in quotes if quote.bills), key=lambda quote: quote.total or 0)
    totals = [quote.total or 0 for quote in priced]
    ranked = [
        quote._replace(rank=bisect_left(totals, total) + 1, saving=(baseline.total or 0) - total)
        for quote, total in zip(priced, totals, strict=True)
    ]
    bills = [bill for quote in ranked for bill in quote.bills]
    comparison = Comparison(
        baseline,
        ranked + [quote for quote in quotes if not quote.bills],
        merge(*(bill.caveats for bill in bills)),
        [each for bill in bills for each in bill.notes],
    )
    comparison.notes.extend(_area_notes(comparison.tariffs))
    return comparison


def bill_on(calculator: Calculator, request: Request, plan: Plan) -> Bill:
    """Price a request on a plan, with just the discounts, fees and quantities that it takes."""
    terms = terms_taken_by(plan, calculator.timing(request).tariff, request.terms)
    return calculator.bill(request._replace(terms=terms))


def terms_taken_by(plan: Plan, tariff: Tariff, terms: Terms) -> Terms:
    """Move terms onto a plan, leaving out each discount, fee and quantity that it lacks."""
    kept: dict[str, Any] = {
        name: None for name in DEMAND_INPUTS if name not in plan.required_inputs
    }
    for name, offers in tariff.offers.items():
        claims, optional = one_by_one(getattr(terms, name), offers), claimable(offers, plan.id)
        kept[name] = tuple(claim for claim in claims if find(claim.name, optional))
    return terms._replace(plan=plan.id, **kept)


def _at_utility(request: Request, utility: str | None) -> Request:
    return request if utility is None else request._replace(utility=utility)


def _plans(calculator: Calculator, months: Sequence[Request]) -> list[tuple[Tariff, Plan]]:
    """Return each plan that exists in any of the months, with the latest revision that has it."""
    tariffs = [calculator.timing(request).tariff for request in months]
    return list({plan.id: (tariff, plan) for tariff in tariffs for plan in tariff.plans}.values())


def _with_bills(
    calculator: Calculator, months: Sequence[Request], quote: Quote, rivals: Sequence[str]
) -> Quote:
    """Price a quote's plan. A meter slip's rate and own prices belong to the baseline alone."""
    table_prices = dict.fromkeys(("unit_rate", "own_basic_charge", "own_unit_rate"))
    utility = quote.tariff.id if quote.tariff.id in rivals else None
    try:
        requests = (_at_utility(request, utility).updated(**table_prices) for request in months)
        return quote._replace(
            bills=tuple(bill_on(calculator, request, quote.plan) for request in requests)
        )
    except GasbillError as error:
        return quote._replace(reason=error.problem)


def _area_notes(tariffs: Sequence[Tariff]) -> Iterator[Remark]:
    """Yield a warning if the utilities serve different areas, and a note for any unstated."""
    if len({fold(tariff.area.ja) for tariff in tariffs if tariff.area}) > 1:
        areas = (
            _("{name} ({id})", name=tariff.name, id=tariff.area)
            for tariff in tariffs
            if tariff.area
        )
        yield warning(
            Kind.SUPPLY_AREA,
            "The supply areas differ, so one address cannot choose among them all: {areas}.",
            areas=listing(areas),
        )
    if len(tariffs) > 1 and (unknown := [tariff.name for tariff in tariffs if not tariff.area]):
        yield note(
            Kind.SUPPLY_AREA,
            "No supply area is stated for {names}.",
            "Check that each serves the address.",
            names=listing(unknown),
        )


def _refuse_one_utility_figures(months: Sequence[Request], rivals: Sequence[str]) -> None:
    for name in "average_price", "adjustment":
        if rivals and any(request.value(name) is not None for request in months):
            raise UsageError(
                _(
                    "{option} is one utility's own figure, so it cannot hold for several.",
                    option=mention(name),
                ),
                _("Give {@prices}, which they share."),
            )


def _refuse_unused(months: Sequence[Request], quotes: Sequence[Quote]) -> None:
    """Refuse a discount, fee or quantity that none of the plans takes, since it is a mistake."""
    for field in "discounts", "fees":
        available = [
            offer
            for quote in quotes
            for offer in claimable(quote.tariff.offers[field], quote.plan.id)
        ]
        for claims in {request.value(field) for request in months}:
            for claim in one_by_one(claims, available):
                if not any(find(claim.name, [offer]) for offer in available):
                    problem = _("None of the plans compared takes {name}.", name=quoted(claim.name))
                    raise GasbillError(problem, suggest_named(claim.name, available))
    for name in DEMAND_INPUTS:
        given = any(request.value(name) is not None for request in months)
        if given and not any(name in quote.plan.required_inputs for quote in quotes):
            raise GasbillError(
                _("None of the plans compared takes {name}.", name=mention(name)),
                _("Leave it out, or add {@business}."),
            )
