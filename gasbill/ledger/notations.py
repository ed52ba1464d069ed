"""Dates and numbers as an office's own system writes them."""

import re
from datetime import date, timedelta

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.vocabulary import is_blank
from gasbill.model.month import Month
from gasbill.text.spelling import narrow

_ERA_YEARS = {"reiwa-yymmdd": "R", "heisei-yymmdd": "H", "yymmdd": "20"}
_SERIAL_ZERO = date(1899, 12, 30)


def plain_date(text: str, form: str, *, is_month: bool) -> str:
    if is_blank(text) or text == "0":
        return ""
    if form == "serial":
        return str(_SERIAL_ZERO + timedelta(int(text))) if re.fullmatch("[0-9]{5}", text) else text
    if form in _ERA_YEARS:
        length = 4 if is_month and len(text) < 5 else 6
        # A spreadsheet drops the leading zero of 070210.
        parts = (
            re.findall("..", text.zfill(length))
            if text.isdigit() and length - 1 <= len(text) <= length
            else re.split("[-/.]", text)
        )
        is_short = (
            len(parts) in (2, 3)
            and len(parts[0]) <= 2
            and not (is_month and re.fullmatch(r"20\d\d(0\d|1[012])", text))
        )
        return (
            _ERA_YEARS[form] + "/".join([parts[0].zfill(2), *parts[1:]])
            if is_short and parts[0].isdigit()
            else text
        )
    match = re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text)
    return match.expand(r"\3/\1/\2" if form.startswith("mm") else r"\3/\2/\1") if match else text


def with_year(text: str, month: Month | None) -> str:
    """The latest such day that is not after the reading month."""
    match = re.fullmatch(r"(\d\d?)[-/月](\d\d?)日?", text)
    return (
        f"{month.year - (int(match[1]) > month.number)}/{match[1]}/{match[2]}"
        if match and month
        else text
    )


def with_decimal_point(cell: str) -> str:
    """A number from a semicolon file, where 29,5 and 1.234,5 have a decimal comma."""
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
