"""Telling whether the file that was given as last month's really is that."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from gasbill.calculator import Calculator
from gasbill.engine.meter import M3
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.ledger.detect.title_month import other_month
from gasbill.ledger.review.last_month_file import LastMonthFile
from gasbill.ledger.review.matching import Matching
from gasbill.model.month import Month

# How a row's readings stand to last month's.
_GOES_ON, _UNMOVED, _APART = range(3)
# The months, counted from this one, at whose rates undated bills are tried. The right one is first.
_OFFSETS = (-1, 0, *range(-2, -14, -1), 1, 2)


class ReadingsFit:
    """Counts the rows that go on from last month's reading, and those that do not."""

    def __init__(self) -> None:
        self._rows: Counter[int] = Counter()

    def add(
        self, last: Iterable[M3 | None], previous: Iterable[M3 | None], current: Iterable[M3 | None]
    ) -> None:
        self._rows.update(
            _GOES_ON if then == first < now else _UNMOVED if then == first == now else _APART
            for then, first, now in zip(last, previous, current, strict=True)
            if then is not None and first is not None and now is not None
        )

    def confirms(self, supplied: int) -> bool:
        """Return whether the file's own previous readings are last month's.

        `supplied` is how many previous readings were taken from last month's file.
        """
        return not self._is_mostly(supplied) and self._rows[_GOES_ON] > self._rows[_APART]

    def refutes(self, supplied: int) -> bool:
        """Return whether four readings in five, and at least two, do not go on from the last."""
        against = self._rows[_APART] + (self._rows[_UNMOVED] if self._is_mostly(supplied) else 0)
        return against >= max(2, 4 * self._rows[_GOES_ON])

    def _is_mostly(self, rows: int) -> bool:
        return 2 * rows > self._rows.total()


def require_same_customers(last: LastMonthFile, matching: Matching) -> None:
    """Refuse a file if under a fifth of each month's customers are in the other."""
    missing = sum(1 for _at in matching.absent())
    if min(matching.strangers, missing) > 4 * matching.known:
        raise _refusal(
            last,
            _(
                "{path} has other customers than this month's file: only {count:,} are in both.",
                path=last.file,
                count=matching.known,
            ),
        )


def require_the_month_before(
    calculator: Calculator, last: LastMonthFile, month: Month, fit: ReadingsFit, supplied: int
) -> bool:
    """Refuse a file of any month but the one before, and return whether anything showed its month.

    An earlier one passes if the readings go on from it, as where meters are read every other month.
    """
    expected, stated = month.shift(-1), last.stated_month
    shown = stated or _month_by_rates(calculator, last, month)
    if stated == expected or (fit.confirms(supplied) and (stated or expected) < month):
        return True
    if shown not in (None, expected):
        raise _refusal(
            last,
            _(
                "{path} is for {shown:en}, but the month before {month:en} is {expected:en}.",
                path=last.file,
                shown=shown,
                month=month,
                expected=expected,
            ),
        )
    if any(other_month(each, (), [expected]) for each in last.sheets):
        raise _refusal(
            last,
            _(
                "The title or the sheet's name in {path} speaks of another month than {month:en}.",
                path=last.file,
                month=expected,
            ),
        )
    if fit.refutes(supplied):
        raise _refusal(
            last,
            _(
                "Most of this month's readings do not go on from those in {path}, so it is not "
                "last month's.",
                path=last.file,
            ),
        )
    return shown is not None


def _month_by_rates(calculator: Calculator, last: LastMonthFile, month: Month) -> Month | None:
    """Return the month at whose rates undated bills were made, if the rates can tell."""

    def gives_the_totals(tried: Month) -> bool:
        with suppress(GasbillError):
            return all(
                calculator.bill(request._replace(month=tried)).total == total
                for request, total in last.samples
            )
        return False

    found = [each for each in map(month.shift, _OFFSETS) if last.samples and gives_the_totals(each)]
    is_unclear = len(found) > 1 and month.shift(-1) in found
    return found[0] if found and not is_unclear else None


def _refusal(last: LastMonthFile, problem: str) -> GasbillError:
    return GasbillError(
        sentences(problem, _("Nothing was written.")),
        _("Give last month's ledger or bills as {@previous}."),
        place=last.file.place(),
    )
