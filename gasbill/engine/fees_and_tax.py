"""The customer steps for fees, sales, a balance and tax, and the explanation of the total."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import BillDraft, GasCharge, RateTotal
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.lines import (
    CARRIED,
    FEE,
    SALE,
    TAX,
    Line,
    Taxation,
    WorkingStep,
    rounding_line,
    signed_term,
    sum_of,
)
from gasbill.model.names import Text
from gasbill.model.numbers import ONE
from gasbill.model.phrase import Phrase, phrase

_TAX_LABEL, _NOT_TAXED = phrase("Tax"), phrase("not taxed")


def add_fees(draft: BillDraft) -> None:
    """Add a line for each fee that the customer has, even one of 0 yen."""
    for fee in draft.contract.fees:
        line = Line(FEE, fee.name, fee.yen, fee.taxed, () if fee.taxed else [_NOT_TAXED])
        if fee.tax_rate is not None:
            line = line._replace(taxation=_taxation(draft, fee.tax_rate, None))
        draft.add(_prorated(draft, line) if fee.prorated else line)


def _prorated(draft: BillDraft, line: Line) -> Line:
    """Scale a fee to the days that the basic charge is for. A fee stays in whole yen."""
    month_days = draft.tariff.proration.month_days
    if (days := draft.gas.basis.period.charged_days(month_days)) is None:
        return line
    rounding = draft.tariff.rounding.proration
    rounding = rounding._replace(to=max(rounding.to, ONE))
    yen = rounding.yen(line.amount * days, month_days)
    figures = {"fee": line.amount, "days": days, "month": month_days}
    working = [Phrase("{fee} × {days} ÷ {month}", figures), rounding.gave(yen)]
    return line._replace(
        amount=yen,
        detail=[Phrase("{fee} x {days}/{month}", figures), *line.detail],
        working=[WorkingStep(line.label, working)],
    )


def add_sales(draft: BillDraft) -> None:
    """Add a line for each sale, in the order of the request."""
    for sale in draft.sales:
        taxation = _taxation(draft, sale.tax_rate, sale.includes_tax)
        draft.add(Line(SALE, Text(sale.item, sale.item), sale.yen, taxation=taxation))


def add_balance(draft: BillDraft) -> None:
    """Add what is still owed of earlier invoices. Their tax is in it already."""
    if draft.carried:
        draft.add(Line(CARRIED, phrase("Brought forward"), draft.carried, False, [_NOT_TAXED]))


def _taxation(draft: BillDraft, rate: Decimal | None, is_included: bool | None) -> Taxation | None:
    """Return how a line is taxed, or None if that is how the gas is."""
    usual = Taxation(draft.adjustment.tax_rate, draft.tariff.tax_included)
    own = usual.unless_stated(rate, is_included)
    return None if own == usual else own


def add_tax(draft: BillDraft) -> None:
    """Work out each rate's tax, and add it as a line where the amounts are without it."""
    if (taxed := draft.taxed_without(SALE) if draft.sales else draft.taxed) < 0:
        raise GasbillError(
            _("The taxed part of the bill comes out negative: {amount:,} yen.", amount=int(taxed)),
            _("Give a reduction as a discount, whose unused part is carried on."),
            field="fees",
        )
    draft.tax = tax_on(draft.adjustment, draft.taxed)
    if not draft.tariff.tax_included and (draft.taxed or not draft.taxed_otherwise):
        if draft.tariff.rounding.subtotal is None:
            _round_after_tax(draft)
        draft.add(_tax_line(draft.taxed, draft.adjustment.tax_rate, draft.tax))
    if draft.taxed_otherwise:
        rates = {taxation.rate for taxation in draft.taxed_otherwise}
        if draft.taxed or draft.gas.lines:
            rates.add(draft.adjustment.tax_rate)
        for rate in sorted(rates, reverse=True):
            _add_tax_to_other_lines(draft, rate)
            draft.by_rate += (_total_at(draft, rate),)
        draft.tax = sum(each.tax for each in draft.by_rate)


def _add_tax_to_other_lines(draft: BillDraft, rate: Decimal) -> None:
    """Add the tax on one rate's sales and fees, unless the gas's line of tax covers it."""
    if rate and (base := draft.taxed_otherwise.get(Taxation(rate, False))):
        draft.add(_tax_line(base, rate, draft.tariff.rounding.tax.yen(base * rate)))


def _total_at(draft: BillDraft, rate: Decimal) -> RateTotal:
    """Return all that bears one rate, with its tax.

    Where some amounts include their tax, the rate's tax is taken from its total. So it is rounded
    once, and nobody pays more than a price that included it.
    """
    rounding, adjustment = draft.tariff.rounding.tax, draft.adjustment
    with_its_tax = draft.taxed_otherwise.get(Taxation(rate, True), 0)
    before_tax = draft.taxed_otherwise.get(Taxation(rate, False), 0)
    if rate == adjustment.tax_rate and not draft.tariff.tax_included:
        added, total = tax_on(adjustment, draft.taxed), with_tax(adjustment, draft.taxed)
    else:
        with_its_tax += int(draft.taxed) if rate == adjustment.tax_rate else 0
        added = rounding.yen(before_tax * rate)
        total = before_tax + added
    total += with_its_tax
    return RateTotal(rate, total, rounding.yen(total * rate, ONE + rate) if with_its_tax else added)


def _tax_line(base: Decimal | int, rate: Decimal, tax: int) -> Line:
    detail = phrase("{base} x {percent}%", base=base, percent=rate * 100)
    return Line(TAX, _TAX_LABEL, tax, taxed=False, detail=[detail])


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


def explain_rates(
    gas: GasCharge, own_lines: Sequence[Line], by_rate: Sequence[RateTotal]
) -> list[WorkingStep]:
    """Word the total of a bill whose lines are not all taxed alike, and then each rate's share."""
    rounding = gas.basis.rates.adjustment.tariff.rounding.tax
    shares = (
        WorkingStep(
            phrase("Taxed at {percent}%", percent=rate * 100),
            [phrase("The tax in {total}", total=total), rounding.gave(tax)],
        )
        for rate, total, tax in by_rate
    )
    return [*_addition(phrase("Total"), gas.subtotal, own_lines), *shares]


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
