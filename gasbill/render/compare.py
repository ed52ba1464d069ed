"""The view and record of a comparison of plans."""

from collections.abc import Iterator

from gasbill.i18n import _, listing
from gasbill.jobs.compare import Comparison, Quote
from gasbill.model.caveat import merge
from gasbill.model.numbers import ZERO, exact
from gasbill.model.tariff import Extra
from gasbill.render.blocks import Block, Grid, Heading, Paragraph, Step
from gasbill.render.records import Record, envelope, quantity
from gasbill.render.words import change, figure, titled, volume


def _applied(quote: Quote) -> list[Extra]:
    terms = (bill.contract.discounts for bill in quote.bills)
    return list({extra.id: extra for held in terms if held for extra in held.held}.values())


@exact
def comparison_record(comparison: Comparison) -> Record:
    bills = comparison.baseline.bills
    months = [str(bill.contract.adjustment.month) for bill in bills]
    rows = [
        {
            "rank": quote.rank,
            "plan": quote.plan.id,
            "total": quote.total,
            "saving": quote.saving,
            "discounts": [extra.id for extra in _applied(quote)],
            "condition": quote.plan.condition and str(quote.plan.condition),
            "reason": quote.reason,
            "caveats": merge(*(bill.caveats for bill in quote.bills)),
        }
        for quote in comparison.quotes
    ]
    body = {
        "months": months,
        "usage": quantity(sum((bill.usage for bill in bills), ZERO)),
        "baseline_plan": comparison.baseline.plan.id,
        "rows": rows,
    }
    utility = bills[0].contract.adjustment.tariff.id
    return envelope(utility, months[0] if len(months) == 1 else None, body, comparison.caveats)


def comparison_view(comparison: Comparison, record: Record) -> Iterator[Block]:
    baseline = comparison.baseline
    first, last = (baseline.bills[at].contract.adjustment for at in (0, -1))
    usage = volume(record["usage"])
    yield Heading(_("{utility}: plans compared", utility=last.tariff.name))
    if first.month == last.month:
        yield Paragraph(_("{usage} in {month:en}", usage=usage, month=last.month))
    else:
        yield Paragraph(
            _(
                "{usage} over {count} months, {first} to {last}",
                usage=usage,
                count=len(baseline.bills),
                first=first.month,
                last=last.month,
            )
        )
    yield Paragraph(
        _(
            "Totals are in yen, with tax. Savings are against {plan}.",
            plan=titled(baseline.plan),
        ),
        quiet=True,
    )
    ranked = [quote for quote in comparison.quotes if quote.bills]
    rows = [
        [
            str(quote.rank),
            f"{quote.plan.name}\n({quote.plan.id})",
            figure(quote.total),
            change(quote.saving),
            str(quote.plan.condition or ""),
            listing(extra.id for extra in _applied(quote) if not extra.automatic),
        ]
        for quote in ranked
    ]
    header = [_("Rank"), _("Plan"), _("Total"), _("Saving"), _("Condition"), _("Discounts")]
    best = [at for at, quote in enumerate(ranked) if quote.rank == 1]
    yield Grid(header, rows, [0, 2, 3], best).without_empty_columns()
    if unpriced := [quote for quote in comparison.quotes if not quote.bills]:
        yield Step(
            _("Not priced"),
            [
                _("{name}: {terms}", name=titled(quote.plan), terms=quote.reason)
                for quote in unpriced
            ],
        )
