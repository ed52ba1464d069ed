"""The quick-reference table (早見表): the bill for each usage in a range."""

import re

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.model.numbers import exact
from gasbill.model.quantities import USAGE
from gasbill.model.request import Request
from gasbill.text.spelling import narrow

MAX_ROWS = 10_001


@exact
def quick_table(calculator: Calculator, request: Request, usages: str) -> list[Bill]:
    """Price each usage in a range such as 0..100, or 0..10:0.1 with its step."""
    match = re.fullmatch(r"(.+?)(?:\.\.|[~〜])([^:]+)(?::(.+))?", narrow(usages))
    if match:
        first, last, step = (USAGE.parse(part) for part in match.groups("1"))
        if step and first <= last and (count := int((last - first) // step) + 1) <= MAX_ROWS:
            return [calculator.bill(request.updated(usage=first + step * n)) for n in range(count)]
    raise GasbillError(
        _(
            "{text} is not a rising range of at most {limit:,} usages.",
            text=quoted(usages),
            limit=MAX_ROWS,
        ),
        _("Write it like 0..100, or 0..10:0.1 for steps of 0.1."),
    )
