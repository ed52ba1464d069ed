"""The months that a sheet's name and titles speak of."""

import re
from collections.abc import Collection
from contextlib import suppress

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import listing
from gasbill.ledger.read.find_header import MAX_COLUMNS
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.message_kinds import Kind
from gasbill.model.month import Month, parse_month
from gasbill.model.remark import Remark, warning
from gasbill.text.spelling import narrow

_FULL = re.compile(
    r"(?<![\d/.-])((?:(?:令和|平成|(?<![a-z])[rh]) *(?:\d\d?|元)"
    r"|20\d\d) *[年/.-] *\d\d?(?!\d) *月?|20\d\d[01]\d)(?![\d/.-]| *月| *\d+ *日)"
)
_BARE = re.compile(r"(?<![\d年])(1[0-2]|0?[1-9]) *月(?! *\d+ *日)")


def other_month(
    each: HeadedSheet, metered: Collection[str], billed: Collection[Month]
) -> Remark | None:
    """Return a warning if a sheet's name or title has a month that no row was billed for.

    `metered` are the headers of the usage and the reading, which count too, as 1月使用量 would.
    """
    texts = [each.sheet.name or "", *(cell for row in each.above for cell in row[:MAX_COLUMNS])]
    for text in [*texts, *(title for title in metered if title in each.header.titles)]:
        if billed and all(is_for_month(text, month) is False for month in billed):
            return warning(
                Kind.OTHER_MONTH,
                "The title {title} speaks of another month than {months}, for which the rows "
                "were billed.",
                "Check the month and the file.",
                title=quoted(text.strip()),
                months=listing(sorted(billed)),
            )
    return None


def is_for_month(text: str, month: Month | None) -> bool | None:
    """Return whether a title or a sheet's name speaks of this month, or None if it names none."""
    months, numbers = _months_in(narrow(text[:200]).lower())
    if not (months or numbers):
        return None
    return month is not None and (month in months or month.number in numbers)


def names_a_month(text: str) -> bool:
    """Return whether a header or a sheet's name has any month in it."""
    return is_for_month(text, None) is not None


def _months_in(text: str) -> tuple[list[Month], list[int]]:
    """Return the months that a title names with their year, or else those without one.

    A full date is neither, and nor is a month in a title about printing or billing.
    """
    is_about_paperwork = re.search("作成|印刷|出力|発行|更新|請求|振替|改定", text)
    if is_about_paperwork and not re.search("検針|月分", text):
        return [], []
    months = []
    # A spreadsheet keeps a header such as 2025年2月 as the first day of that month.
    text = re.sub(r"^(20\d\d-\d\d)-01$", r"\1", text)
    for found in _FULL.findall(text):
        with suppress(GasbillError):
            months.append(parse_month(re.sub(r"\.1$", ".01", found.strip())))
    if months:
        return months, []
    return [], [int(number) for number in _BARE.findall(re.sub(r"年 +", "年", text))]
