"""Showing remarks on stderr: as text for people, or as JSON Lines for scripts."""

import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from gasbill.cli import console
from gasbill.cli.progress import progress_bar
from gasbill.i18n import N_, _
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.phrase import as_written
from gasbill.model.remark import Remark, Severity, note
from gasbill.output.data import to_json
from gasbill.reporter import Reporter

if TYPE_CHECKING:
    from gasbill.output.elements import Step

_LABELS = {
    Severity.NOTE: (N_("note"), "cyan"),
    Severity.CAVEAT: (N_("caveat [{kind}]"), "yellow"),
    Severity.WARNING: (N_("warning"), "yellow"),
    Severity.DOUBT: (N_("doubt [{kind}]"), "yellow"),
    Severity.ERROR: (N_("error"), "red"),
}
_PLACE_KEYS = ("file", "line", "column", "customer", "sheet")


class StderrReporter(Reporter):
    """The one place where a remark becomes a line on stderr."""

    is_quiet = as_json = False

    def start(self, *, as_json: bool) -> None:
        """Begin a command, and forget any earlier one that ran in this process."""
        self.as_json, self.is_quiet, self.fails_on_warning = as_json, False, False
        self._warnings.clear()

    @property
    def is_on_screen(self) -> bool:
        """Whether a person is watching stderr."""
        return not self.as_json and sys.stderr.isatty()

    def show(self, remark: Remark) -> None:
        if self.is_quiet and remark.severity is Severity.NOTE:
            return
        if self.as_json:
            _print_json(remark)
        else:
            label, colour = _LABELS[remark.severity]
            shown_label = _(label, kind=remark.kind) if remark.is_labelled else ""
            console.say(str(remark), shown_label, colour)

    def stop_on_caveats(self, caveats: Caveats) -> None:
        if self.as_json:  # the refusal names them too, but only in its text
            self.say(caveats)
        super().stop_on_caveats(caveats)

    def explain(self, steps: Iterable["Step"]) -> None:
        """Show --explain's steps on stderr, beside CSV or a bare field. --quiet keeps them."""
        if self.as_json:
            for step in steps:
                _print_json(
                    note(Kind.EXPLANATION, as_written("\n".join([step.title, *step.lines])))
                )
        else:
            console.draw(steps, stderr=True)

    def progress(self, task: str) -> AbstractContextManager[Callable[[float], None]]:
        if self.is_on_screen and not self.is_quiet:
            return progress_bar(task)
        return nullcontext(lambda _fraction: None)


def _print_json(remark: Remark) -> None:
    """Print a remark in ASCII, so that it reads the same whatever the stream's encoding is."""
    record = {"severity": remark.severity, "kind": remark.kind, "message": str(remark)}
    record |= {key: getattr(remark.place, key) for key in _PLACE_KEYS}
    print(to_json(record, ascii_only=True, indent=None), file=sys.stderr)


reporter = StderrReporter()
