"""Reading months, seasons and dates, and the ways people write them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, timedelta
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.text.spelling import narrow

_MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_YEARS = range(1950, 2200)
# The year before each era's first, and the era's last year.
_ERAS = {"令和": (2018, 2199), "r": (2018, 2199), "平成": (1988, 2019), "h": (1988, 2019)}
_ERAS |= {"昭和": (1925, 1989), "s": (1925, 1989)}
# Office computers number the eras, so that 5070107 is 令和7年1月7日.
_ERAS |= {"5": _ERAS["r"], "4": _ERAS["h"], "3": _ERAS["s"]}
# What may follow a date: its weekday, and a time of day in Japan.
AFTER_A_DATE = (
    r"(?: *\([月火水木金土日]\))?"
    r"(?:(?:[ t\u3000]+|(?<=[日)]))(?:午前|午後)? ?\d\d?[:時]\d\d?分?(?::?\d\d(?:\.\d+|秒)?)?"
    r"(?: ?[ap]m| ?\+09(?::?00)?| jst)?)?"
)
# Each form gives the era, the year, the month and any day.
_FORMS = (
    r"()(\d{4})-?(\d\d)(\d\d)?",
    r"(令和|平成|昭和|r|h|s)? *(\d{1,4}|元) *[-/.年] *(\d\d?) *"
    rf"(?:[-/.月] *(\d\d?)日?{AFTER_A_DATE}|月(?:検針分?|分|度)?)?",
    rf"()(20\d\d)(\d\d)(\d\d)(?:[ t]?(?:[01]\d|2[0-3])(?:[0-5]\d){{1,2}}|{AFTER_A_DATE})",
    r"([345rhs])(\d\d)(\d\d)(\d\d)",
)
_ERA_BY_FIRST_MONTH = (((2019, 5), "令和"), ((1989, 1), "平成"))
_is_by_era = ContextVar("is_by_era", default=False)


@contextmanager
def years_by_era(is_wanted: bool) -> Iterator[None]:
    """Make Japanese months read 令和6年3月 for the length of a `with` statement."""
    token = _is_by_era.set(is_wanted)
    try:
        yield
    finally:
        _is_by_era.reset(token)


class Month(NamedTuple):
    """A calendar month. Months compare in date order."""

    year: int
    number: int

    def __str__(self) -> str:
        return f"{self.year}-{self.number:02}"

    def __format__(self, spec: str) -> str:
        """Spell the month out for `{month:en}` or `{month:ja}`, so each translation can choose."""
        if spec == "en":
            return f"{self.name} {self.year}"
        return f"{self._japanese_year()}年{self.number}月" if spec == "ja" else str(self)

    def _japanese_year(self) -> str:
        for first, era in _ERA_BY_FIRST_MONTH if _is_by_era.get() else ():
            if self >= first:
                return f"{era}{'元' if self.year == first[0] else self.year - first[0] + 1}"
        return str(self.year)

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    @property
    def name(self) -> str:
        return _MONTH_NAMES[self.number - 1]

    @property
    def last_day(self) -> date:
        return date(*self.shift(1), 1) - timedelta(1)

    def shift(self, months: int) -> "Month":
        """Return the month so many months later, or earlier if the number is negative."""
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def since(self, earlier: "Month") -> int:
        """Return how many months this one is after another."""
        return (self.year - earlier.year) * 12 + self.number - earlier.number

    def through(self, last: "Month") -> list["Month"]:
        """Return every month from this one to the last, both included."""
        return [self.shift(offset) for offset in range(last.since(self) + 1)]

    @property
    def price_window(self) -> list["Month"]:
        """The months whose imports set this reading month's prices."""
        return self.shift(-5).through(self.shift(-3))


class Season(NamedTuple):
    """A run of calendar months, which may pass the new year."""

    first: int
    last: int

    def __str__(self) -> str:
        return f"{self.first}-{self.last}"

    @property
    def months(self) -> list[int]:
        length = (self.last - self.first) % 12 + 1
        return [_month_after(self.first, offset) for offset in range(length)]

    def covers(self, month: Month) -> bool:
        return month.number in self.months

    def overlap(self, other: "Season") -> list["Season"]:
        """Return the runs of months that are in both seasons."""
        shared = [number for number in self.months if number in other.months]
        if len(shared) == 12:
            return [ALL_YEAR]
        runs = []
        for first in shared:
            if _month_after(first, -1) not in shared:
                last = first
                while _month_after(last) in shared:
                    last = _month_after(last)
                runs.append(Season(first, last))
        return runs


ALL_YEAR = Season(1, 12)


def _month_after(number: int, months: int = 1) -> int:
    return (number + months - 1) % 12 + 1


def latest_begun(firsts: Iterable[Month], month: Month) -> Month | None:
    """Return which of some first months is in force in a month, if each holds until the next."""
    return max((first for first in firsts if first <= month), default=None)


def parse_season(text: str) -> Season:
    """Read a run of months such as 12-4, or a single month."""
    match = re.fullmatch(r"(\d\d?)月?(?: *[-~〜] *(\d\d?)月?)?", narrow(text), re.ASCII)
    if match:
        season = Season(int(match[1]), int(match[2] or match[1]))
        if all(1 <= number <= 12 for number in season):
            return season
    raise GasbillError(
        _("{text} is not a range of months.", text=quoted(text)),
        _("Write the first and last month, such as 12-4."),
    )


def parse_month(text: str) -> Month:
    """Read a month in any form that leaves no doubt, such as 2025-02, R7.2 or a full date."""
    bare = narrow(text).lower()
    if ambiguity := _ambiguity(bare):
        problem = _("The month {text} is ambiguous: {cause}.", text=quoted(text), cause=ambiguity)
    elif found := _year_first(bare) or _name_first(bare):
        return Month(found[0].year, found[0].month)
    elif number := _without_a_year(bare):
        raise GasbillError(
            _("The month {text} needs its year.", text=quoted(text)),
            _("Write it like 2025-{number:02} or 2025年{number}月.", number=number),
        )
    else:
        problem = _("{text} is not a month.", text=quoted(text))
    raise GasbillError(problem, _("Write it like 2025-02, 2025年2月 or R7.2."))


def parse_date(text: str) -> date:
    """Read a date that has its year first, in the Western calendar or by era."""
    found = _year_first(narrow(text).lower())
    if found and found[1]:
        return found[0]
    raise GasbillError(
        _("{text} is not a date with the year first.", text=quoted(text)),
        _("Write it like 2025-02-14 or 2025年2月14日."),
    )


def _ambiguity(text: str) -> str | None:
    """Return why a text could mean more than one month, if it could."""
    if len(text) == 6 and text.endswith(".1"):
        return _("a spreadsheet also shortens October's .10 to .1")

    if re.fullmatch(r"\d\d?[-/.](\d\d?([-/.]\d+)?|[a-z]{3})", text):
        return _("the order of year, month and day is not clear")
    if re.fullmatch(r"\d{5}", text):
        return _("it may be a spreadsheet's serial number for a date")
    return None


def _without_a_year(text: str) -> int | None:
    """Return the number of a month that is written alone, such as 12月 or Dec."""
    if match := re.fullmatch(r"(0?[1-9]|1[0-2])(?:月(?:検針分?|分|度)?)?", text):
        return int(match[1])
    for number, name in enumerate(map(str.lower, _MONTH_NAMES), 1):
        if text in (name, name[:3]):
            return number
    return None


def _year_first(text: str) -> tuple[date, bool] | None:
    """Read a date or month whose year comes first. Return it, and whether it had a day."""
    match = next(filter(None, (re.fullmatch(form, text, re.ASCII) for form in _FORMS)), None)
    if not match:
        return None
    era, written, month, day = match.groups()
    year = 1 if written == "元" else int(written)
    if era:
        before, last = _ERAS[era]
        year += before
        if not before < year <= last:
            return None
    try:
        return (date(year, int(month), int(day or 1)), bool(day)) if year in _YEARS else None
    except ValueError:
        return None


def _name_first(text: str) -> tuple[date, bool] | None:
    """Read `February 2025`, or `Feb-25`, which is how Excel shows a typed 2025-02."""
    match = re.fullmatch(r"([a-z]{3,9})(?:-(\d\d)|[- ](20\d\d))", text, re.ASCII)
    for number, name in enumerate(_MONTH_NAMES, 1):
        if match and name.lower().startswith(match[1]):
            return date(int(match[3] or f"20{match[2]}"), number, 1), False
    return None
