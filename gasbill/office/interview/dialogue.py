"""Putting questions to the user, without knowing what kind of terminal they sit at."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.output.elements import Element, Grid
from gasbill.text.spelling import narrow

T = TypeVar("T")


class Dialogue(ABC):
    """Shows things and takes answers. A front end supplies the two ways of doing so."""

    @abstractmethod
    def show(self, *elements: Element) -> None:
        """Show something that the next question is about."""

    @abstractmethod
    def enter(self, question: str, parse: Callable[[str], T], default: str | None = None) -> T:
        """Ask until `parse` takes the answer. Enter alone gives `default`, if there is one."""

    def choose(self, answers: Sequence[tuple[str, T]], *, has_default: bool = False) -> T:
        """Ask for one of some labelled answers. With `has_default`, Enter gives the first."""
        self._list([label for label, _value in answers])
        default = "1" if has_default else None
        chosen = self.enter(_("Number"), lambda text: number_up_to(len(answers), text), default)
        return answers[chosen - 1][1]

    def choose_several(self, answers: Sequence[tuple[str, T]], *, may_be_none: bool) -> list[T]:
        """Ask for any number of some labelled answers. With `may_be_none`, Enter gives none."""

        def parse(text: str) -> set[int]:
            parts = re.findall(r"[^\s,、]+", narrow(text)) or ([] if may_be_none else [""])
            return {number_up_to(len(answers), part) for part in parts}

        self._list([label for label, _value in answers])
        question = (
            _("Numbers, such as 1 3, or Enter for none")
            if may_be_none
            else _("Numbers, such as 1 3")
        )
        chosen = self.enter(question, parse)
        return [answers[number - 1][1] for number in sorted(chosen)]

    def _list(self, labels: Sequence[str]) -> None:
        self.show(Grid([], [[f"{at}.", label] for at, label in enumerate(labels, 1)], [0]))


def number_up_to(last: int, text: str) -> int:
    """Read a number from 1 to `last`, in digits of either width."""
    digits = narrow(text).strip()
    if not (re.fullmatch("[0-9]{1,4}", digits) and 1 <= int(digits) <= last):
        raise GasbillError(_("Give a number from {low:,} to {high:,}.", low=1, high=last))
    return int(digits)


def stopped(remedy: str = "") -> GasbillError:
    """Return the refusal with which the questions end early."""
    return GasbillError(_("The questions were not finished, so nothing was written."), remedy)
