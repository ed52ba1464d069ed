"""The customer steps for fees and tax, and the explanation of the total."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import BillDraft, GasCharge
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.lines import FEE, TAX, Line, WorkingStep, rounding_line, signed_term, sum_of
from gasbill.model.numbers import ONE
from gasbill.model.phrase import Phrase, phrase

_TAX_LABEL, _NOT_TAXED = phrase("Tax"), phrase("not taxed")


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
        if draft.tariff.rounding.subtotal is None:
            _round_after_tax(draft)
        draft.add(Line(TAX, _TAX_LABEL, draft.tax, taxed=False, detail=[detail]))


def _round_after_tax(draft: BillDraft) -> None:
    """Add the line by which an unrounded subtotal and its tax come to the rounded total.

    It is a part of the taxed total. It stays out of `draft.taxed`, on which tax is worked out.
    """
    difference = with_tax(draft.adjustment, draft.taxed) - draft.taxed - draft.tax
    draft.own_lines.append(rounding_line(difference))
    draft.total += difference


def with_tax(adjustment: Adjustment, amount: Decimal) -> int:
    """Return what an amount comes to once tax is added, for a tariff that excludes tax."""
    rounding = adjustment.tariff.rounding
    if rounding.subtotal is None:
        return rounding.tax.yen(amount * (ONE + adjustment.tax_rate))
    return int(amount) + tax_on(adjustment, amount)


def tax_on(adjustment: Adjustment, amount: Decimal | int) -> int:
    """Return the tax inside an amount, or on top of it for a tariff that excludes tax."""
    tariff, rate = adjustment.tariff, adjustment.tax_rate
    return tariff.rounding.tax.yen(amount * rate, ONE + rate if tariff.tax_included else None)


def explain_total(gas: GasCharge, own_lines: Sequence[Line], tax: int) -> list[WorkingStep]:
    """Word how a finished bill's lines add up to its total, and how its tax came about."""
    adjustment = gas.basis.rates.adjustment
    if adjustment.tariff.rounding.subtotal is None:
        return _explain_rounding_after_tax(gas, own_lines, tax)
    taxed_lines = [line for line in own_lines if line.taxed]
    figures = {"base": gas.subtotal + sum_of(taxed_lines), "rate": adjustment.tax_rate}
    rounded = adjustment.tariff.rounding.tax.gave(tax)
    total = _addition(phrase("Total"), gas.subtotal, own_lines)
    if adjustment.tariff.tax_included:
        share = Phrase("{base} × {rate:money} ÷ (1 + {rate:money})", figures)
        return [*total, WorkingStep(phrase("Tax included"), [share, rounded])]
    return [
        *_addition(phrase("Total before tax"), gas.subtotal, taxed_lines),
        WorkingStep(_TAX_LABEL, [Phrase("{base} × {rate:money}", figures), rounded]),
        *total,
    ]


def _explain_rounding_after_tax(
    gas: GasCharge, own_lines: Sequence[Line], tax: int
) -> list[WorkingStep]:
    """Word the total of a bill whose subtotal is not rounded."""
    adjustment = gas.basis.rates.adjustment
    *before_tax, last_rounding, tax_line = own_lines
    taxed_lines = [line for line in before_tax if line.taxed]
    untaxed_lines = [line for line in before_tax if not line.taxed]
    base = gas.subtotal + sum_of(taxed_lines)
    taxed_total = base + sum_of([last_rounding, tax_line])
    figures, rounding = {"base": base, "rate": adjustment.tax_rate}, adjustment.tariff.rounding.tax
    product = Phrase("{base} × (1 + {rate:money})", figures)
    share = Phrase("{base} × {rate:money}", figures)
    return [
        *_addition(phrase("Total before tax"), gas.subtotal, taxed_lines),
        WorkingStep(phrase("Total with tax"), [product, rounding.gave(taxed_total)]),
        WorkingStep(phrase("Tax included"), [share, rounding.gave(tax)]),
        *_addition(phrase("Total"), taxed_total, untaxed_lines),
    ]


def _addition(title: Phrase, subtotal: Decimal, lines: Sequence[Line]) -> list[WorkingStep]:
    """Word the subtotal plus some lines. With no lines there is nothing to explain."""
    if not lines:
        return []
    terms, total = [signed_term(line) for line in lines], subtotal + sum_of(lines)
    addition = phrase("{subtotal} {terms: } = {sum}", subtotal=subtotal, terms=terms, sum=total)
    return [WorkingStep(title, [addition])]
