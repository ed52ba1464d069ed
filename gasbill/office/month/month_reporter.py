"""Keeping a good month quiet, so that the one note which matters is seen."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from gasbill.i18n import sentences
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, Severity
from gasbill.office.month.month_request import MonthRequest
from gasbill.reporter import Reporter

# These kinds of note are hidden if the last run said exactly the same.
_SHOWN_ONCE = (
    *(Kind.UNREAD_COLUMN, Kind.UNREAD_SHEET, Kind.DEFAULT_USED),
    *(Kind.TOTALS, Kind.NEXT_LEDGER, Kind.LEFT_OUT, Kind.OUTPUT_FORMAT),
)
# These are hidden if the last run said the same, even of another number of rows.
_SHOWN_ONCE_FOR_ANY_ROWS = (Kind.USAGE_ROUNDING, Kind.ESTIMATED_USAGE, Kind.UNUSED_INPUT)


class MonthReporter(Reporter):
    """Records all that a run says, and passes on only what is not routine."""

    def __init__(self, request: MonthRequest, user: Reporter) -> None:
        super().__init__()
        self._request, self._user = request, user
        self.fails_on_warning = user.fails_on_warning
        self.said: list[Remark] = []
        # What the latest run that made invoices said, once that is known.
        self.said_last_time: Sequence[str] = ()

    def show(self, remark: Remark) -> None:
        self.said.append(remark)
        if self._request.verbose or not self._is_routine(remark):
            self._user.say([remark])

    def _is_routine(self, remark: Remark) -> bool:
        if remark.severity is not Severity.NOTE:
            return False
        # Without a saved layout, what gasbill made of the columns is shown whenever it is new.
        has_layout = self._request.job.file.layout is not None
        if remark.kind == Kind.FILE_READ:
            reading = sentences(*map(str, remark.advice or [remark.fact]))
            return has_layout or any(each.endswith(reading) for each in self.said_last_time)
        if remark.kind == Kind.TARIFF_USED:
            return has_layout or bool(self.said_last_time)
        if remark.is_report:
            return True
        if remark.kind in _SHOWN_ONCE_FOR_ANY_ROWS:
            return any(each.startswith(str(remark.fact)) for each in self.said_last_time)
        return remark.kind in _SHOWN_ONCE and str(remark) in self.said_last_time

    def progress(self, task: str) -> AbstractContextManager[Callable[[float], None]]:
        return self._user.progress(task)
