"""The view and records of the utilities and their plans."""

from collections.abc import Iterator, Sequence

from gasbill.i18n import _, listing, mention, sentences
from gasbill.loading.catalog import describe_spans
from gasbill.model.names import titled
from gasbill.model.offers import Discount, Fee, claimable, offered
from gasbill.model.tariff import Plan
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.offer_terms import offer_size
from gasbill.reports.plans.listing import UtilityListing
from gasbill.reports.shared_wording import MOST_PLANS_SHOWN, more_plans


def _optional(offers: Sequence[Discount | Fee], plan: Plan) -> list[str]:
    return [offer.id for offer in claimable(offers, plan.id)]


def utility_records(listings: Sequence[UtilityListing]) -> list[Record]:
    return [
        {
            "utility": tariff.id,
            "name_en": tariff.name.en,
            "name_ja": tariff.name.ja,
            "months": [
                {"from": str(first), "until": last and str(last)} for first, last in coverage
            ],
            "confirmed_through": tariff.confirmed_through and str(tariff.confirmed_through),
            "area": tariff.area and str(tariff.area),
        }
        for tariff, _month, coverage in listings
    ]


def plan_rows(listings: Sequence[UtilityListing]) -> list[Record]:
    return [
        {
            "utility": tariff.id,
            "month": str(month),
            "plan": plan.id,
            "name_en": plan.name.en,
            "name_ja": plan.name.ja,
            "customers": "business" if plan.business else "household",
            "discounts": _optional(tariff.discounts, plan),
            "fees": _optional(tariff.fees, plan),
            "required_inputs": plan.required_inputs,
        }
        for tariff, month, _coverage in listings
        for plan in tariff.plans
    ]


def plans_view(listings: Sequence[UtilityListing]) -> Iterator[Element]:
    """Yield each utility with its months, and a table of its plans."""
    for tariff, month, coverage in listings:
        yield Heading(titled(tariff), 2)
        confirmed = tariff.confirmed_through
        yield Paragraph(
            sentences(
                _("Supply area: {area}.", area=tariff.area) if tariff.area else "",
                _("Months covered: {months}.", months=describe_spans(coverage)),
                _("Confirmed through {month}.", month=confirmed) if confirmed else "",
            )
        )
        rows = []
        for plan in tariff.plans[:MOST_PLANS_SHOWN]:
            built_in = [
                _("{size} built in", size=offer_size(discount, month))
                for discount in offered(tariff.discounts, plan.id)
                if discount.availability.automatic
                and not (discount.availability.first or discount.availability.last)
                and not discount.given
            ]
            needs = [_("needs {option}", option=mention(name)) for name in plan.required_inputs]
            fees = [mention("fees", fee) for fee in _optional(tariff.fees, plan)]
            terms = listing([*built_in, *_optional(tariff.discounts, plan), *fees, *needs])
            rows.append([plan.id, str(plan.name), terms])
        header = [_("Plan"), _("Name"), _("Discounts and inputs")]
        yield Grid(header, rows).without_empty_columns()
        yield from more_plans(len(tariff.plans))
