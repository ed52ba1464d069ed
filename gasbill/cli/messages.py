"""Showing remarks on stderr."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from gasbill.cli import console
from gasbill.cli.progress import progress_bar
from gasbill.i18n import N_, _
from gasbill.model.remark import Remark, Severity
from gasbill.reporter import Reporter

_LABELS = {
    Severity.NOTE: (N_("note"), "cyan"),
    Severity.CAVEAT: (N_("caveat [{kind}]"), "yellow"),
    Severity.WARNING: (N_("warning"), "yellow"),
    Severity.DOUBT: (N_("doubt [{kind}]"), "yellow"),
    Severity.ERROR: (N_("error"), "red"),
}


class StderrReporter(Reporter):
    """The one place where a remark becomes a line on stderr."""

    def start(self) -> None:
        """Forget any earlier command that ran in this process."""
        super().__init__()

    def show(self, remark: Remark) -> None:
        label, colour = _LABELS[remark.severity]
        console.say(str(remark), _(label, kind=remark.kind) if remark.is_labelled else "", colour)

    def progress(self) -> AbstractContextManager[Callable[[float], None]]:
        return progress_bar()


reporter = StderrReporter()
