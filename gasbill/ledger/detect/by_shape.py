"""Finding the readings, the usage and the period by arithmetic, whatever their headers are.

Only a sheet's first rows are tried. Every other row is held to the result when it is priced.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise, product, takewhile
from statistics import median

from gasbill.ledger import words
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.dates import are_most, as_date, date_form
from gasbill.ledger.detect.headers import HeaderReading, MeterColumns, by_headers, never_judged
from gasbill.ledger.detect.title_month import is_for_month
from gasbill.ledger.notations import as_figure
from gasbill.ledger.read.book import Book
from gasbill.ledger.read.find_header import is_figure
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import header_has, input_for_header, is_only_a_month, subject_of
from gasbill.model.month import Month
from gasbill.model.request import READING_INPUTS, USAGE_INPUTS, Meter

# A household seldom uses this many m3 in a month, and a dial soon passes it.
LEAST_ON_A_DIAL = 100
# Whole figures above this are more likely tenths, where meters are read to 0.1 m3.
_MOST_WITHOUT_A_POINT = 30
_ABOUT_A_MONTH = range(27, 35)
_MOST_COLUMNS = 60
_DATE_INPUTS = ("previous_reading_date", "reading_date")


class FirstRows:
    """The first rows of a sheet, beside the columns that its headers name."""

    def __init__(
        self, sheet: HeadedSheet, named: Columns, month: Month | None, *, has_tenths: bool
    ) -> None:
        """`has_tenths` says whether the tariff reads meters more finely than to whole m3."""
        self._named, self._month, self._has_tenths = named, month, has_tenths
        self._titles, width = named.titles, len(named.titles)
        rows = [[*row, *[""] * (width - len(row))] for row in sheet.below]
        self._cells = [[row[at].strip() for row in rows] for at in range(width)]
        has_comma = sheet.sheet.separator == ";"
        self._figures = [[as_figure(cell, has_comma) for cell in cells] for cells in self._cells]
        # A header that is a figure is really a customer's cell. Reading on would drop that row.
        self._unnamed = [
            at
            for at in sorted(set(named.unread()) - never_judged(named.titles))
            if any(self._cells[at]) and not is_figure(named.titles[at])
        ]

    def meters(self) -> list[MeterColumns]:
        """Return each way in which the columns could be two readings, with or without a usage."""
        previous, current, usages = map(self._candidates, (*READING_INPUTS, "usage"))
        fits = (self._as_readings(*pair, usages) for pair in product(previous, current))
        return [each for each in fits if each]

    def usage_column(self) -> int | None:
        """Return the month's column among 1月, 2月 and so on, if those hold usages.

        They do if some figures fall from one month to the next, since readings only rise.
        """
        headed = [at for at in self._unnamed if is_only_a_month(self._titles[at])]
        months = [self._month.shift(-back) for back in range(12)] if self._month else []
        columns = [[at for at in headed if is_for_month(self._titles[at], each)] for each in months]
        known = [each[0] for each in takewhile(lambda each: len(each) == 1, columns)]
        changes = (self._differences(earlier, later) for later, earlier in pairwise(known))
        has_falls = any(sum(gap < 0 for gap in gaps) > max(1, len(gaps) / 5) for gaps in changes)
        return known[0] if has_falls and self._is_in_m3(self._column(known[0])) else None

    def periods(self) -> Iterator[tuple[int, int]]:
        """Yield each pair of date columns that lie a month apart and end in the reading month."""
        free = [
            at
            for at in self._unnamed
            if not (input_for_header(self._titles[at])[0] or subject_of(self._titles[at]))
            and not header_has(words.NO_READING_DATE, self._titles[at])
        ][:_MOST_COLUMNS]
        earlier, later = (self._named.positions(name) or free for name in _DATE_INPUTS)
        for last in later if self._month or self._named.has("reading_date") else ():
            form = date_form(self._cells[last], self._month)
            ends = [as_date(cell, "end", form, self._month) for cell in self._cells[last]]
            if not are_most([self._month in (None, Month.of(day)) for day in ends if day]):
                continue
            for first in earlier if sum(map(bool, ends)) > 1 else ():
                starts = (as_date(cell, "start", form, self._month) for cell in self._cells[first])
                pairs = [(start, end) for start, end in zip(starts, ends, strict=True) if end]
                gaps = [(end - start).days for start, end in pairs if start]
                if 5 * sum(gap in _ABOUT_A_MONTH for gap in gaps) >= 3 * len(pairs):
                    yield first, last

    def _candidates(self, name: str) -> list[int]:
        """Return the input's own column, or else those whose headers do not speak against it."""
        is_previous = name == "previous_reading"
        month = self._month and self._month.shift(-1 if is_previous else 0)
        against = words.BEFORE_LAST_MONTH if is_previous else words.ANOTHER_TIME

        def may_hold(title: str) -> bool:
            return (
                input_for_header(title)[0] in (None, *USAGE_INPUTS)
                and subject_of(title) in (None, words.Subject.USAGE)
                and not header_has(
                    words.any_of(against, words.NOT_A_USAGE, words.OTHER_READING), title
                )
                and (month is None or is_for_month(title, month) is not False)
            )

        free = [at for at in self._unnamed if self._column(at) and may_hold(self._titles[at])]
        return self._named.positions(name) or free[:_MOST_COLUMNS]

    def _as_readings(
        self, previous: int, current: int, usages: Sequence[int]
    ) -> MeterColumns | None:
        """Return two columns as a meter's readings, if one runs a little ahead of the other."""
        gaps = self._differences(previous, current)
        if not any(gaps) or not are_most([gap >= 0 for gap in gaps]):
            return None
        starts, is_varied = self._column(previous), len(set(gaps)) >= 3
        matching = [
            at for at in range(len(self._titles)) if self._is_the_difference(previous, current, at)
        ]
        usage = next((at for at in matching if at in usages), None)
        if matching and usage is None:  # they give something else, such as kWh
            return None
        if usage is not None and self._named.has("usage", "previous_reading"):
            return MeterColumns(previous, current, usage, is_varied and self._is_in_m3(gaps))
        # With no header to go by, only its size tells the previous reading from the usage.
        is_small = median(starts) < 4 * median(gaps) and not self._named.has("previous_reading")
        if is_small or self._named.has("usage"):
            return None
        are_labels = (header_has(words.KEY_HEADER, self._titles[at]) for at in (previous, current))
        if usage is None and any(are_labels):
            return None
        # With no usage to prove them, readings must differ far more between meters than months.
        is_proven = usage is not None or max(starts) - min(starts) > 10 * median(gaps)
        is_sure = is_varied and is_proven and median(starts) >= LEAST_ON_A_DIAL
        return MeterColumns(previous, current, usage, is_sure and self._is_in_m3(gaps))

    def _is_the_difference(self, previous: int, current: int, usage: int) -> bool:
        rows = zip(*(self._figures[at] for at in (previous, current, usage)), strict=True)
        fits = [end - start == m3 for start, end, m3 in rows if start is not None and end]
        return usage not in (previous, current) and are_most(fits)

    def _is_in_m3(self, usages: Sequence[Decimal]) -> bool:
        """Return whether some usages are plausible in m3, and not in litres, tenths or yen."""
        lack_their_point = self._has_tenths and not any(each % 1 for each in usages)
        most = _MOST_WITHOUT_A_POINT if lack_their_point else LEAST_ON_A_DIAL
        return bool(usages) and median(usages) <= most

    def _differences(self, first: int, second: int) -> list[Decimal]:
        rows = zip(self._figures[first], self._figures[second], strict=True)
        return [end - start for start, end in rows if start is not None and end is not None]

    def _column(self, at: int) -> list[Decimal]:
        return [figure for figure in self._figures[at] if figure is not None]


def by_headers_and_shapes(
    book: Book, mapping: Mapping[str, Sequence[str]], names: TariffNames, month: Month | None
) -> HeaderReading:
    """Add to the headers' columns those that arithmetic finds, unless it finds two ways."""
    headers = by_headers(book.titles, mapping, names, month)
    has_tenths = all(tariff.meter_step < 1 for tariff in names.tariffs)
    rows = FirstRows(book.sheets[0], headers.columns, month, has_tenths=has_tenths)
    named = headers.columns
    found: dict[str, int | None] = {}
    meters: list[MeterColumns] = []
    if _may_lack_meters(headers):
        meters = rows.meters()
        if len(sure := [each for each in meters if each.is_sure]) == 1:
            found = {name: getattr(sure[0], name) for name in (*READING_INPUTS, "usage")}
        elif not (sure or named.has(*USAGE_INPUTS)):
            found["usage"] = rows.usage_column()
    has_a_period = named.has("start", "end", "days") or all(map(named.has, _DATE_INPUTS))
    if not has_a_period and len(periods := list(rows.periods())) == 1:
        found.update(zip(_DATE_INPUTS, periods[0], strict=True))
    added = [
        Binding(name, at)
        for name, at in found.items()
        if at is not None and not named.has(name) and name not in (*mapping, *headers.rivals)
    ]
    columns = named._replace(bindings=[*named.bindings, *added])
    return headers._replace(columns=columns, inferred=added, meters=meters)


def _may_lack_meters(headers: HeaderReading) -> bool:
    """Return whether to look for readings or a usage that no header names.

    With an exchange, a multiplier or the like, a usage is not the difference of two readings.
    """
    named = headers.columns
    is_corrected = named.has(*set(Meter._fields) - {*USAGE_INPUTS, "previous_usage"})
    return not all(map(named.has, USAGE_INPUTS)) and not (is_corrected and headers.names_a_usage)
