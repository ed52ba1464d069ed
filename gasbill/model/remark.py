"""What is said beside a result. It stays data until a front end or a record makes it text."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import sentences
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import Words, as_written, phrase
from gasbill.place import NOWHERE, Place


class Severity(StrEnum):
    """How much a remark matters."""

    # Nothing is wrong.
    NOTE = "note"
    # A figure or a rule is less than certain.
    CAVEAT = "caveat"
    # An input may well be a mistake.
    WARNING = "warning"
    # One customer's bill is not what last month leads one to expect.
    DOUBT = "doubt"
    ERROR = "error"


class Remark(NamedTuple):
    """A note, a caveat or a warning. A doubt, a bad row or a refusal becomes one to be shown."""

    severity: Severity
    kind: str
    fact: Words
    # What follows from the fact, and what to do. A page for customers leaves it out.
    advice: tuple[Words, ...] = ()
    # The reading month, if the same could be said of other months too.
    month: Month | None = None
    place: Place = NOWHERE
    # Whether people see its severity before it, as in "warning: ...".
    is_labelled: bool = True

    def __str__(self) -> str:
        return sentences(*map(str, (self.fact, *self.advice)))

    @property
    def is_warning(self) -> bool:
        return self.severity is Severity.WARNING

    @property
    def is_report(self) -> bool:
        """Whether it only says what a command did, such as its totals."""
        return self.severity is Severity.NOTE and not self.is_labelled

    def adding(self, *advice: Words | None) -> "Remark":
        """Return the remark with more advice at its end. None adds nothing."""
        return self._replace(advice=(*self.advice, *filter(None, advice)))

    def in_file(self, file: str) -> "Remark":
        """Return the remark with its file, for one that was made without knowing that."""
        return self._replace(place=self.place._replace(file=file))

    def headed_by(self, heading: object) -> "Remark":
        """Return the remark with something before its fact, such as "readings.csv:3: "."""
        return self._replace(fact=phrase("{heading}: {fact}", heading=heading, fact=self.fact))


Remarks = tuple[Remark, ...]


# One sentence of a remark: a message's template, words that are made already, or None for none.
Sentence = str | Words | None


def new_remark(
    severity: Severity, kind: str, *said: Sentence, place: Place = NOWHERE, **values: object
) -> Remark:
    """Make a remark of a fact and then any advice. The `values` and the `place` fill templates."""
    values["place"] = place
    fact, *advice = (
        _filled(each, values) if isinstance(each, str) else each for each in filter(None, said)
    )
    return Remark(severity, kind, fact, tuple(advice), place=place)


def _filled(template: str, values: Mapping[str, object]) -> Words:
    """Make a phrase of a template and only the values that it names.

    Advice that names no month is then equal from month to month, so that caveats can be folded.
    """
    return phrase(template, **{name: values[name] for name in values if f"{{{name}" in template})


def note(kind: Kind, *said: Sentence, place: Place = NOWHERE, **values: object) -> Remark:
    """Make a remark that needs nothing done."""
    return new_remark(Severity.NOTE, kind, *said, place=place, **values)


def warning(kind: Kind, *said: Sentence, place: Place = NOWHERE, **values: object) -> Remark:
    """Make a remark about an input that may well be a mistake."""
    return new_remark(Severity.WARNING, kind, *said, place=place, **values)


def report(kind: Kind, *said: Sentence, place: Place = NOWHERE, **values: object) -> Remark:
    """Make a note of what a command did, such as its totals. People see it without a label."""
    return note(kind, *said, place=place, **values)._replace(is_labelled=False)


def files_written(paths: Iterable[object]) -> list[Remark]:
    """Report each file that was written. None is standard output, which needs no mention."""
    names = map(str, filter(None, paths))
    return [report(Kind.WRITTEN, "Wrote {path}", path=name, place=Place(name)) for name in names]


def refusal_remark(error: GasbillError, severity: Severity = Severity.ERROR) -> Remark:
    """Return a refusal as a remark, which may be a mere warning where the command goes on."""
    fact, remedy = as_written(error.problem), as_written(error.remedy)
    return Remark(severity, error.kind, fact, (remedy,), place=error.place)


def merge(*groups: Iterable[Remark]) -> Remarks:
    """Join groups of remarks in order, without repeats."""
    return tuple(dict.fromkeys(chain(*groups)))


def texts(remarks: Iterable[Remark]) -> tuple[str, ...]:
    """Return the text of each remark, without repeats, as a record holds them."""
    return tuple(dict.fromkeys(map(str, remarks)))
