"""Working out how a file writes its dates, and what a column of dates is."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date

from gasbill.errors import GasbillError
from gasbill.ledger.notations import plain_date
from gasbill.ledger.vocabulary import is_blank
from gasbill.loading.layout_file import DATE_FORMS
from gasbill.model.month import Month, parse_date
from gasbill.text.spelling import narrow

# An opening this many months before the reading month lies before any ordinary period.
_LONG_AGO = 3


def as_date(cell: str, name: str, form: str | None, month: Month | None) -> date | None:
    """Return the date in a cell for the input `name`, or None if it has none."""
    with suppress(GasbillError):
        return parse_date(plain_date(cell, form, name, month) if form else cell)
    return None


def are_most(truths: Sequence[bool]) -> bool:
    """Return whether four in five hold. The rest are then taken for slips."""
    return 5 * sum(truths) >= 4 * len(truths)


def date_form(reading_dates: Collection[str], month: Month | None) -> str | None:
    """Return the one form, such as yymmdd, in which the reading dates fall in the reading month."""
    cells = [cell for cell in reading_dates if not is_blank(cell)]
    if month is None or are_most(
        [bool(as_date(cell, "reading_date", None, None)) for cell in cells]
    ):
        return None
    if are_most([bool(re.match(r"\d\d? ?月 ?\d\d? ?日", narrow(cell))) for cell in cells]):
        return "mm/dd"  # which cannot be misread, so that another month is refused

    def fits(form: str) -> bool:
        days = (as_date(cell, "reading_date", form, month) for cell in cells)
        return are_most([day is not None and Month.of(day) == month for day in days])

    forms = list(filter(fits, DATE_FORMS))
    return forms[0] if len(forms) == 1 else None


def is_from_long_ago(text: str, months: Sequence[Month]) -> bool:
    """Return whether a text, such as H27.4入居, has a date long before these months."""
    found = re.search(
        r"(?i)((?:[rhs]|令和|平成|昭和) ?\d\d?|\d{4})(?:年(?!\d)|[-/.年](\d\d?))", narrow(text)
    )
    if not (found and months):
        return False
    day = as_date(f"{found[1]}/{found[2] or 12}/1", "moved_in", None, None)
    return day is not None and months[0].since(Month.of(day)) >= _LONG_AGO


def days_in_range(cell: str, month: Month) -> int | None:
    """Return the length of a period that is written as a range, such as 1/11～2/10."""
    ends = re.split(r" *(?:[~〜]|から| - ) *", narrow(cell).removesuffix("まで"))
    if len(ends) != 2:
        ends = re.split("-", narrow(cell))
    days = [as_date(end, "end", "mm/dd", month) for end in ends]
    if len(days) != 2 or days[0] is None or days[1] is None:
        return None
    return (days[1] - days[0]).days + 1
