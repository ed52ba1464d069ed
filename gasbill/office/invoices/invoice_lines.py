"""A bill's lines as an invoice sets them out."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from gasbill.engine.bill import Bill
from gasbill.i18n import _, listing
from gasbill.model.lines import BASIC_KINDS, CARRIED, DISCOUNT, FEE, SALE, TAX, VOLUME, Line, sum_of
from gasbill.model.names import Text
from gasbill.model.offers import BALANCE, EQUIPMENT
from gasbill.model.phrase import as_written, phrase
from gasbill.model.sales import REDUCED_RATE, Sale
from gasbill.output.data import Record
from gasbill.output.wrapping import page_text
from gasbill.reports.bill_view import line_amount
from gasbill.text.figures import grouped
from gasbill.text.safety import printable

REDUCED_MARK = "※"
_PAYMENT = r"(?<!過)入金|領収|(?<!over)payment|\bpaid|received"
_CREDIT = "繰り?越|残高|過入金|前受|balance|forward|carried|overpa"


def line_values(line: Line) -> Record:
    """Return what a template is given for one line."""
    detail = (
        page_text(part).replace(" x ", " × ")
        for part in line.detail
        if line.taxed or line.kind == TAX
    )
    return {
        "kind": line.kind,
        "label": printable(str(line.label)),
        "detail": listing(detail),
        "amount": line_amount(line),
    }


def invoice_lines(bill: Bill) -> list[Line]:
    """Return a bill's lines, with each sale's details and the mark of the reduced rate."""
    if not (bill.sales or bill.by_rate):
        return bill.lines
    sales = iter(bill.sales)
    return [
        _described(line, next(sales) if line.kind == SALE else None, bill) for line in bill.lines
    ]


def _described(line: Line, sale: Sale | None, bill: Bill) -> Line:
    detail = [*line.detail, *map(as_written, _about_a_sale(sale) if sale else ())]
    if line.taxation is None:
        return line._replace(detail=detail)
    rate, is_included = line.taxation
    if not rate:
        detail.append(phrase("Not subject to tax"))
    elif is_included != bill.contract.tariff.tax_included:
        detail.append(phrase("with tax") if is_included else phrase("before tax"))
    label = as_written(f"{line.label} {REDUCED_MARK}") if is_reduced(rate, bill) else line.label
    return line._replace(label=label, detail=detail)


def is_reduced(rate: Decimal, bill: Bill) -> bool:
    """Return whether a rate is the one on food and drink, while the gas bears a higher one."""
    return rate == REDUCED_RATE < bill.contract.adjustment.tax_rate


def _about_a_sale(sale: Sale) -> Iterator[str]:
    """Yield a sale's date, and its quantity with its unit price."""
    if sale.day:
        yield f"{sale.day:%Y/%m/%d}"
    quantity = (
        None if sale.quantity is None else f"{grouped(sale.quantity)} {sale.unit or ''}".strip()
    )
    price = None if sale.unit_price is None else _("{yen} yen", yen=grouped(sale.unit_price))
    if quantity or price:
        yield " × ".join(filter(None, (quantity, price)))


def line_groups(bill: Bill, lines: Sequence[Line]) -> list[Record]:
    """Group the lines into the gas, any goods, any added tax and any balance, in that order."""
    gas, goods, tax, balances = _by_group(bill, lines)
    tax = tax if bill.has_gas or goods else []
    gas_label = _("Gas, in all") if goods or balances else None
    groups = [_group(None, gas, gas_label, gas)] if bill.has_gas else []
    if goods:
        sum_label = _("Goods and other charges, in all") if tax or len(goods) > 1 else None
        groups.append(_group(_("Goods and other charges"), goods, sum_label, goods))
    if balances and (goods or tax):
        groups.append(_group(None, tax, _("This month's charges"), [*gas, *goods, *tax]))
    elif tax:
        groups.append(_group(None, tax))
    if balances:
        groups.append(_group(_("Balance from earlier bills"), balances))
    return groups


def _by_group(bill: Bill, lines: Sequence[Line]) -> tuple[list[Line], ...]:
    """Return the lines of the gas with its equipment, of goods, of added tax and of balances."""
    own = lines[len(bill.gas.lines) :]
    gas = [*bill.gas.lines, *(line for line in own if line.kind == DISCOUNT)]
    tax = [line for line in own if line.kind not in (DISCOUNT, FEE, SALE, CARRIED)]
    goods: list[Line] = []
    balances = [line for line in own if line.kind == CARRIED]
    fee_lines = (line for line in own if line.kind == FEE)
    for fee, line in zip(bill.contract.fees, fee_lines, strict=True):
        if fee.part == EQUIPMENT:
            gas.append(line)
        elif line.amount:
            (balances if fee.part == BALANCE else goods).append(line)
    return gas, [*goods, *(line for line in own if line.kind == SALE)], tax, balances


def _group(
    title: str | None,
    lines: Sequence[Line],
    sum_label: str | None = None,
    summed: Sequence[Line] = (),
) -> Record:
    """Return a group of lines under any title, followed by any sum."""
    amount = sum_of(summed)
    return {
        "title": title,
        "lines": [
            line_values(line) | ({} if line.taxed or line.kind == TAX else _untaxed_detail(line))
            for line in lines
            if line.is_shown
        ],
        "sum_label": sum_label,
        "sum": _with_any_sen(amount) if sum_label else None,
    }


def _untaxed_detail(line: Line) -> Record:
    """Say that a line is not taxed and, if it is negative, whether it is a credit or a payment.

    Only a fee's name shows which it is. Any other, such as a deposit given back, is neither.
    """
    names = " ".join(line.label).lower() if isinstance(line.label, Text) else ""
    if line.amount < 0 and re.search(_PAYMENT, names):
        return {"detail": _("Received with thanks, and not taxed")}
    if line.amount < 0 and (line.kind == CARRIED or re.search(_CREDIT, names)):
        return {"detail": _("In your favour, and not taxed")}
    return {"detail": _("Not subject to tax")}


def three_parts(bill: Bill) -> list[Record]:
    """Return the three parts that the law wants an LP bill to show, even one of 0 yen."""
    equipment = sum(line.amount for fee, line in bill.fee_lines if fee.part == EQUIPMENT)
    parts = (
        (_("Basic charge"), bill.sum(*BASIC_KINDS)),
        (_("Volume charge"), bill.sum(VOLUME)),
        (_("Equipment charge"), equipment),
    )
    return [
        {"label": label, "value": _("{yen} yen", yen=_with_any_sen(amount))}
        for label, amount in parts
    ]


def _with_any_sen(amount: Decimal | int) -> str:
    return grouped(amount, 2 if amount % 1 else 0)
