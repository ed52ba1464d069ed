"""Dates and numbers as an office's own system writes them."""

import re
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.vocabulary import is_blank
from gasbill.model.month import AFTER_A_DATE, Month
from gasbill.model.quantities import READING
from gasbill.text.figures import digits
from gasbill.text.spelling import narrow

_ERA_YEARS = {"reiwa-yymmdd": "R", "heisei-yymmdd": "H", "yymmdd": "20"}
_SERIAL_ZERO = date(1899, 12, 30)
# The dates whose year follows from the reading month.
_NEAR_THE_MONTH = ("reading_date", "previous_reading_date", "start", "end")


def plain_date(cell: str, form: str, name: str, month: Month | None) -> str:
    """Rewrite a date in one of a layout's forms with its year first. Other text is left alone.

    `name` is the input that the cell holds, and `month` the reading month if an option gives it.
    """
    text, is_month = narrow(cell), name == "month"
    if form == "mm/dd" and name in _NEAR_THE_MONTH:
        return _with_year(text, month)
    if is_blank(text) or text == "0":
        return ""
    if form == "serial":
        return str(_SERIAL_ZERO + timedelta(int(text))) if re.fullmatch("[0-9]{5}", text) else text
    if form in _ERA_YEARS:
        return _with_era(text, _ERA_YEARS[form], is_month=is_month)
    match = re.fullmatch(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}){AFTER_A_DATE}", text.lower())
    if not match:
        return text
    return match.expand(r"\3/\1/\2" if form.startswith("mm") else r"\3/\2/\1")


def _with_era(text: str, era: str, *, is_month: bool) -> str:
    """Put an era or a century before a two-digit year, so that 070210 becomes R07/02/10."""
    if is_month and re.fullmatch(r"20\d\d(0\d|1[012])", text):  # 202502 has its whole year
        return text
    length = 4 if is_month and len(text) < 5 else 6
    # A spreadsheet drops the leading zero of 070210.
    if text.isdigit() and len(text) in (length - 1, length):
        year, *rest = re.findall("..", text.zfill(length))
    else:
        year, *rest = re.split("[-/.]", text)
    if len(rest) in (1, 2) and len(year) <= 2 and year.isdigit():
        return era + "/".join([year.zfill(2), *rest])
    return text


def _with_year(text: str, month: Month | None) -> str:
    """Give a date such as 12/28 the latest year that does not put it after the reading month."""
    match = re.fullmatch(rf"(\d\d?) ?[-/.月] ?(\d\d?)日?{AFTER_A_DATE}", text)
    match = match or re.fullmatch(r"([01]?\d)([0-3]\d)", text)
    if not (match and month):
        return text
    year = month.year - 1 if int(match[1]) > month.number else month.year
    return f"{year}/{match[1]}/{match[2]}"


def is_month_number(cell: str, month: Month) -> bool:
    """Return whether a cell names a month without its year, as 2 and 2月分 do."""
    return bool(re.fullmatch(f"0?{month.number}(月[分度]?)?", narrow(cell)))


def with_decimal_point(cell: str) -> str:
    """Rewrite a number from a semicolon file, where 29,5 and 1.234,5 have a decimal comma."""
    text = narrow(cell)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,]).*", text):
        raise GasbillError(
            _(
                "{text} is ambiguous in a semicolon file: the mark may be for thousands or "
                "decimals.",
                text=quoted(cell),
            ),
            _("Write it without a thousands mark, or with a fourth decimal."),
        )
    if re.fullmatch(r"[+-]?(\d+|\d{1,3}([. \xa0\u202f]\d{3})+),\d+(?![\d.,]).*", text):
        return re.sub(r"[. \xa0\u202f]", "", text).replace(",", ".")
    return cell


def as_figure(cell: str, has_decimal_comma: bool) -> Decimal | None:
    """Return a cell as a reading or a usage, or None if it is not one."""
    if cell.isascii() and len(cell) < 12 and cell.replace(".", "", 1).isdigit():
        return Decimal(cell)  # for speed: nearly all are as plain as this
    with suppress(GasbillError):
        if cell:
            return READING.parse(with_decimal_point(cell) if has_decimal_comma else cell)
    return None


def figure_cell(m3: Decimal | int, has_decimal_comma: bool) -> str:
    """Write a reading or a usage as a cell. In a semicolon file, 1.234 could be a thousand."""
    text = str(m3) if isinstance(m3, int) else digits(m3)
    return f"{text}0" if has_decimal_comma and re.search(r"\.\d{3}$", text) else text
