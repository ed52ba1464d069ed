"""Caveats: the remarks that say why a result is less than certain."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.remark import Remark, Remarks, Sentence, Severity, new_remark

ESTIMATED_PRICE = "estimated-price"
UNCONFIRMED_MONTH = "unconfirmed-month"
UNVERIFIED_FIGURE = "unverified-figure"
ASSUMED_RULE = "assumed-rule"
KINDS = (ESTIMATED_PRICE, UNCONFIRMED_MONTH, UNVERIFIED_FIGURE, ASSUMED_RULE)
SUBJECTS = ("basic_charge", "unit_rate", "adjustment", "subsidy", "discount", "proration")


class Caveat(NamedTuple):
    """Why a result is less than certain. `kind` is stable; `message` is for people."""

    kind: str
    message: str


# Inside gasbill a caveat is a `Remark`. Only a record or the public API has a `Caveat`.
Caveats = Remarks


def caveat(kind: str, *said: Sentence, month: Month | None = None, **values: Any) -> Remark:
    """Make a caveat. Caveats that differ only in their `month` are shown as one."""
    return new_remark(Severity.CAVEAT, kind, *said, month=month, **values)._replace(month=month)


def assumed(*said: Sentence, **values: Any) -> Caveats:
    """Return a caveat that a rule is assumed, as a tuple that can be added to others."""
    return (caveat(ASSUMED_RULE, *said, **values),)


def public_caveats(caveats: Iterable[Remark]) -> tuple[Caveat, ...]:
    """Put caveats into words, as JSON and the public API have them."""
    return tuple(Caveat(each.kind, str(each)) for each in caveats)


class DeclaredCaveat(NamedTuple):
    """A caveat as a tariff file declares it. An empty selection selects everything."""

    kind: str
    message: Text
    advice: Text | None
    about: tuple[str, ...]
    plans: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    discounts: tuple[str, ...] = ()


def kinds(caveats: Iterable[Remark | Caveat]) -> tuple[str, ...]:
    """Return the kinds of some caveats, each once and in order."""
    return tuple(dict.fromkeys(each.kind for each in caveats))


def refuse_caveats(caveats: Caveats) -> None:
    """Refuse a result that has any caveat, as strict mode does."""
    if caveats:
        raise GasbillError(
            _("{@strict} refuses a result that has a caveat:"),
            sentences(*(f"[{each.kind}] {each}" for each in caveats)),
            kind=Kind.STOPPED_BY_CAVEAT,
        )
