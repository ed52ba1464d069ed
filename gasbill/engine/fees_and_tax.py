"""The customer steps for fees and tax, and the explanation of the total."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import BillDraft, GasCharge
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.model.lines import (
    FEE,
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
    """Work out the tax, and add it as a line if the tariff's amounts are without it."""
    if draft.taxed < 0:
        raise GasbillError(
            _(
                "The taxed part of the bill comes out negative: {amount:,} yen.",
                amount=int(draft.taxed),
            ),
            _("Give a reduction as a discount, whose unused part is carried on."),
            field="fees",
        )
    draft.tax = tax_on(draft.adjustment, draft.taxed)
    if not draft.tariff.tax_included:
        percent = draft.adjustment.tax_rate * 100
        detail = phrase("{base} x {percent}%", base=draft.taxed, percent=percent)
        draft.add(Line(TAX, _TAX_LABEL, draft.tax, taxed=False, detail=[detail]))


def tax_on(adjustment: Adjustment, amount: Decimal | int) -> int:
    """Return the tax inside an amount, or on top of it for a tariff that excludes tax."""
    tariff, rate = adjustment.tariff, adjustment.tax_rate
    return tariff.rounding.tax.yen(amount * rate, ONE + rate if tariff.tax_included else None)


def explain_total(gas: GasCharge, own_lines: Sequence[Line], tax: int) -> list[WorkingStep]:
    """Word how a finished bill's lines add up to its total, and how its tax came about."""
    adjustment = gas.basis.rates.adjustment
    taxed_lines = [line for line in own_lines if line.taxed]
    figures = {"base": gas.subtotal + sum_of(taxed_lines), "rate": adjustment.tax_rate}
    rounded = adjustment.tariff.rounding.tax.gave(tax)
    total = _addition(phrase(N_("Total")), gas.subtotal, own_lines)
    if adjustment.tariff.tax_included:
        share = Phrase("{base} × {rate:money} ÷ (1 + {rate:money})", figures)
        return [*total, WorkingStep(phrase(N_("Tax included")), [share, rounded])]
    return [
        *_addition(phrase(N_("Total before tax")), gas.subtotal, taxed_lines),
        WorkingStep(_TAX_LABEL, [Phrase("{base} × {rate:money}", figures), rounded]),
        *total,
    ]


def _addition(title: Phrase, subtotal: Decimal, lines: Sequence[Line]) -> list[WorkingStep]:
    """Word the subtotal plus some lines. With no lines there is nothing to explain."""
    if not lines:
        return []
    terms, total = [signed_term(line) for line in lines], subtotal + sum_of(lines)
    addition = phrase("{subtotal} {terms: } = {sum}", subtotal=subtotal, terms=terms, sum=total)
    return [WorkingStep(title, [addition])]
