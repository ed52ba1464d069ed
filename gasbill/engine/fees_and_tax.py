"""The last steps: fees and tax."""

from collections.abc import Iterable, Sequence

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import Tab
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.model.lines import ROUNDING, Line, Phrase, Worked, phrase
from gasbill.model.numbers import ONE

FEE, TAX = "fee", "tax"


def fees(tab: Tab) -> None:
    for fee in tab.contract.fees:
        tab.add(
            Line(FEE, fee.name, fee.yen, fee.taxed, () if fee.taxed else [phrase(N_("not taxed"))])
        )


def added_tax(tab: Tab) -> None:
    """Tax is a line of its own only where the tariff's amounts are without it."""
    adjustment, taxed = tab.contract.adjustment, taxed_sum(tab.lines)
    if taxed < 0:
        raise GasbillError(
            _("The taxed part of the bill comes out negative: {amount:,} yen.", amount=taxed),
            _("Give a reduction as a discount, whose unused part is carried on."),
            field="fees",
        )
    if tab.tariff.tax_included:
        return
    tax, label = tax_on(adjustment, taxed), phrase(N_("Tax"))
    working = _addition(phrase(N_("Total before tax")), [line for line in tab.lines if line.taxed])
    product = phrase("{base} × {rate:money}", base=taxed, rate=adjustment.tax_rate)
    working.append(Worked(label, [product, tab.tariff.rounding.tax.gave(tax)]))
    detail = phrase("{base} x {percent}%", base=taxed, percent=adjustment.tax_rate * 100)
    tab.add(Line(TAX, label, tax, False, [detail], working))


def taxed_sum(lines: Iterable[Line]) -> int:
    return int(sum([line.amount for line in lines if line.taxed]))


def tax_on(adjustment: Adjustment, amount: int) -> int:
    """The tax inside an amount or on top of it, as the tariff's amounts are. It is rounded once."""
    tariff, rate = adjustment.tariff, adjustment.tax_rate
    return tariff.rounding.tax.yen(amount * rate, ONE + rate if tariff.tax_included else None)


def closing_steps(adjustment: Adjustment, lines: Sequence[Line], tax: int) -> list[Worked]:
    """The working of the total, and of the tax inside it."""
    steps = _addition(phrase(N_("Total")), lines)
    if adjustment.tariff.tax_included:
        share = phrase(
            "{base} × {rate:money} ÷ (1 + {rate:money})",
            base=taxed_sum(lines),
            rate=adjustment.tax_rate,
        )
        steps.append(
            Worked(phrase(N_("Tax included")), [share, adjustment.tariff.rounding.tax.gave(tax)])
        )
    return steps


def _addition(title: Phrase, lines: Sequence[Line]) -> list[Worked]:
    """The subtotal with each line after it, if there is one."""
    start = [line.kind for line in lines].index(ROUNDING) + 1
    terms = [
        phrase(
            "{sign} {label} {amount}",
            sign="-" if line.amount < 0 else "+",
            label=line.label,
            amount=abs(line.amount),
        )
        for line in lines[start:]
    ]
    if not terms:
        return []
    subtotal, total = (sum(line.amount for line in part) for part in (lines[:start], lines))
    return [
        Worked(
            title,
            [phrase("{subtotal} {terms: } = {sum}", subtotal=subtotal, terms=terms, sum=total)],
        )
    ]
