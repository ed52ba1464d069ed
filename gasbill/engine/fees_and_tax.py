"""The customer steps for fees and tax, and the explanation of the total."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import BillDraft
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.model.lines import (
    FEE,
    ROUNDING,
    TAX,
    Line,
    Phrase,
    WorkingStep,
    phrase,
    signed_term,
    sum_of,
)
from gasbill.model.numbers import ONE

_TAX_LABEL, _NOT_TAXED = phrase(N_("Tax")), phrase(N_("not taxed"))


def add_fees(draft: BillDraft) -> None:
    """Add a line for each fee that the customer has, even one of 0 yen."""
    for fee in draft.contract.fees:
        draft.add(Line(FEE, fee.name, fee.yen, fee.taxed, () if fee.taxed else [_NOT_TAXED]))


def add_tax(draft: BillDraft) -> None:
    """Add the tax as a line, if the tariff's amounts are without it."""
    if draft.taxed < 0:
        raise GasbillError(
            _(
                "The taxed part of the bill comes out negative: {amount:,} yen.",
                amount=int(draft.taxed),
            ),
            _("Give a reduction as a discount, whose unused part is carried on."),
            field="fees",
        )
    if not draft.tariff.tax_included:
        tax, percent = tax_on(draft.adjustment, draft.taxed), draft.adjustment.tax_rate * 100
        detail = phrase("{base} x {percent}%", base=draft.taxed, percent=percent)
        draft.add(Line(TAX, _TAX_LABEL, tax, taxed=False, detail=[detail]))


def tax_on(adjustment: Adjustment, amount: Decimal | int) -> int:
    """Return the tax inside an amount, or on top of it for a tariff that excludes tax."""
    tariff, rate = adjustment.tariff, adjustment.tax_rate
    return tariff.rounding.tax.yen(amount * rate, ONE + rate if tariff.tax_included else None)


def explain_total(adjustment: Adjustment, lines: Sequence[Line], tax: int) -> list[WorkingStep]:
    """Word how a finished bill's lines add up to its total, and how its tax came about."""
    taxed_lines = [line for line in lines if line.taxed]
    figures = {"base": sum_of(taxed_lines), "rate": adjustment.tax_rate}
    rounded = adjustment.tariff.rounding.tax.gave(tax)
    total = _addition(phrase(N_("Total")), lines)
    if adjustment.tariff.tax_included:
        share = Phrase("{base} × {rate:money} ÷ (1 + {rate:money})", figures)
        return [*total, WorkingStep(phrase(N_("Tax included")), [share, rounded])]
    return [
        *_addition(phrase(N_("Total before tax")), taxed_lines),
        WorkingStep(_TAX_LABEL, [Phrase("{base} × {rate:money}", figures), rounded]),
        *total,
    ]


def _addition(title: Phrase, lines: Sequence[Line]) -> list[WorkingStep]:
    """Word the subtotal plus each later line. With no later line there is nothing to explain."""
    after_subtotal = [line.kind for line in lines].index(ROUNDING) + 1
    terms = [signed_term(line) for line in lines[after_subtotal:]]
    if not terms:
        return []
    subtotal, total = sum_of(lines[:after_subtotal]), sum_of(lines)
    addition = phrase("{subtotal} {terms: } = {sum}", subtotal=subtotal, terms=terms, sum=total)
    return [WorkingStep(title, [addition])]
