"""A tariff's price tables beside those of the revision before, with a typical bill on each."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.calculator import Calculator, typical_usage
from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog
from gasbill.loading.folder import Folder, Revision
from gasbill.message_kinds import Kind
from gasbill.model.numbers import ZERO
from gasbill.model.remark import Remark, warning
from gasbill.model.request import Request
from gasbill.model.tariff import Formula, Plan, Tariff
from gasbill.text.spelling import short_listing

MOST_LISTED = 20


class PricedPlan(NamedTuple):
    """A plan with its typical bill, which is None if it needs more than a usage."""

    plan: Plan
    bill: int | None

    @property
    def prices(self) -> list[object]:
        return [
            (table.season, band.up_to, band.basic_charge, band.base_unit_rate, _forms(self.plan))
            for table in self.plan.tables
            for band in table.bands
        ]


class PlanChange(NamedTuple):
    """A plan of a new revision. It has no `old` if it is new too."""

    old: PricedPlan | None
    new: PricedPlan

    @property
    def is_changed(self) -> bool:
        return self.old is None or self.old.prices != self.new.prices


class PriceChanges(NamedTuple):
    """A new revision's plans, and the usage that their typical bills are for."""

    tariff: Tariff
    usage: Decimal
    plans: list[PlanChange]


def price_changes(
    own: Folder, old: Revision | None, new: Revision, usage: Decimal | None
) -> PriceChanges:
    """Price one usage on each plan of both revisions, in the new one's first month."""
    tariff = new.tariff
    if usage is None:
        usage = typical_usage(tariff)
    before = {each.plan.id: each for each in (_priced(own, old, tariff, usage) if old else ())}
    after = _priced(own, new, tariff, usage)
    return PriceChanges(
        tariff, usage, [PlanChange(before.get(each.plan.id), each) for each in after]
    )


def _priced(own: Folder, revision: Revision, new: Tariff, usage: Decimal) -> Iterator[PricedPlan]:
    """Yield each plan's bill at the new revision's base price, and before the subsidy."""
    tariff = revision.tariff._replace(last=None, changeover=None)
    calculator = Calculator(Catalog(own._replace(revisions=[revision._replace(tariff=tariff)])))
    request = Request(tariff.id, new.first).updated(
        usage=usage, subsidy=ZERO if tariff.subsidised else None
    )
    if isinstance(new.adjustment, Formula):
        request = request.updated(average_price=new.adjustment.base_price)
    elif new.adjustment != "none":
        request = request.updated(adjustment=ZERO)
    for plan in tariff.plans:
        try:
            yield PricedPlan(plan, calculator.bill(request.updated(plan=plan.id)).total)
        except GasbillError:
            yield PricedPlan(plan, None)


def doubts_about(plans: Sequence[PlanChange]) -> Iterator[Remark]:
    """Yield a warning for the changes that are more likely slips than revisions."""
    pairs = [(old, new) for old, new in plans if old]
    far = [
        new.plan.id
        for old, new in pairs
        if old.bill and new.bill is not None and not old.bill <= 2 * new.bill <= 4 * old.bill
    ]
    if far:
        yield warning(
            Kind.UNLIKELY_PRICE,
            "The typical bill falls by over half, or more than doubles: {tables}.",
            "Check their digits.",
            tables=short_listing(far, MOST_LISTED),
        )
    reshaped = [
        new.plan.id
        for old, new in pairs
        if _forms(old.plan) ^ _forms(new.plan) == {"bands", "blocks"}
    ]
    if reshaped:
        yield warning(
            Kind.NEW_TARIFF,
            "These tables change between bands and blocks: {tables}.",
            "A sheet's steps are blocks if they share one basic charge.",
            tables=short_listing(reshaped, MOST_LISTED),
        )


def _forms(plan: Plan) -> set[str]:
    """Return whether a plan's tables are bands or blocks. A table of one step is neither."""
    stepped = (table for table in plan.tables if len(table.bands) > 1)
    return {"blocks" if table.incremental else "bands" for table in stepped}
