"""How a task speaks to its user while it works, without knowing how that is shown."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from contextlib import AbstractContextManager

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats, refuse_caveats
from gasbill.model.remark import Remark


class Reporter(ABC):
    """Takes a task's remarks and progress, and stops the task if warnings are not allowed."""

    def __init__(self) -> None:
        self.fails_on_warning = False
        self._warnings: set[str] = set()

    @abstractmethod
    def show(self, remark: Remark) -> None:
        """Put one remark before the user."""

    @abstractmethod
    def progress(self, task: str) -> AbstractContextManager[Callable[[float], None]]:
        """Return a context whose value is a function to call with the fraction of a task done."""

    def say(self, remarks: Iterable[Remark]) -> None:
        """Show some remarks. Of those that read alike, only one is shown."""
        for text, remark in {str(each): each for each in remarks}.items():
            self.show(remark)
            if remark.is_warning:
                self._warnings.add(text)

    def stop_on_caveats(self, caveats: Caveats) -> None:
        """Refuse a result that has any caveat, as strict mode does."""
        refuse_caveats(caveats)

    def refusal_for_warnings(self, unsaid: Iterable[Remark]) -> GasbillError | None:
        """Return the refusal that is due for the warnings said so far or among these, if any."""
        if not self.fails_on_warning:
            return None
        warnings = self._warnings | {str(each) for each in unsaid if each.is_warning}
        if not warnings:
            return None
        problem = _(
            "{@fail_on_warning} stops the run. Warnings: {count}. Nothing was written.",
            count=len(warnings),
        )
        return GasbillError(problem, kind=Kind.STOPPED_BY_WARNING)

    def stop_on_warnings(self, unsaid: Collection[Remark] = ()) -> None:
        """Call this before writing anything. If it must refuse, it first says what is unsaid."""
        if refusal := self.refusal_for_warnings(unsaid):
            self.say(unsaid)
            raise refusal
