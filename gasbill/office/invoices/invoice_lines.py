"""A bill's lines as an invoice sets them out."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.bill import Bill
from gasbill.i18n import _, listing
from gasbill.model.lines import BASIC_KINDS, DISCOUNT, FEE, TAX, VOLUME, Line, sum_of
from gasbill.model.offers import BALANCE, EQUIPMENT
from gasbill.output.data import Record
from gasbill.output.wrapping import page_text
from gasbill.reports.bill_view import line_amount
from gasbill.text.figures import grouped
from gasbill.text.safety import printable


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


def line_groups(bill: Bill) -> list[Record]:
    """Group the lines into the gas, any goods, any added tax and any balance, in that order."""
    gas, goods, tax, balances = _by_group(bill)
    groups = [_group(None, gas, _("Gas, in all") if goods or balances else None, gas)]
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


def _by_group(bill: Bill) -> tuple[list[Line], list[Line], list[Line], list[Line]]:
    """Return the lines of the gas with its equipment, of goods, of added tax and of balances."""
    gas = [*bill.gas.lines, *(line for line in bill.own_lines if line.kind == DISCOUNT)]
    tax = [line for line in bill.own_lines if line.kind not in (DISCOUNT, FEE)]
    goods: list[Line] = []
    balances: list[Line] = []
    for fee, line in bill.fee_lines:
        if fee.part == EQUIPMENT:
            gas.append(line)
        elif line.amount:
            (balances if fee.part == BALANCE else goods).append(line)
    return gas, goods, tax, balances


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
    is_a_credit = line.amount < 0
    return {
        "detail": _("In your favour, and not taxed") if is_a_credit else _("Not subject to tax")
    }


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
