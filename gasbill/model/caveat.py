"""What is said beside a result: caveats about its figures, and notes."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.model.names import Text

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


Caveats = tuple[Caveat, ...]


class WarningNote(str):
    """A note that is shown as a warning, because an input may well be a mistake."""

    __slots__ = ()


def assumed(message: str) -> Caveats:
    """Return a caveat that a rule is assumed, as a tuple that can be added to others."""
    return (Caveat(ASSUMED_RULE, message),)


class DeclaredCaveat(NamedTuple):
    """A caveat as a tariff file declares it. An empty selection selects everything."""

    kind: str
    message: Text
    about: tuple[str, ...]
    plans: tuple[str, ...] = ()
    bands: tuple[str, ...] = ()
    discounts: tuple[str, ...] = ()


def merge(*groups: Iterable[Caveat]) -> Caveats:
    """Join groups of caveats in order, without repeats."""
    return tuple(dict.fromkeys(chain(*groups)))


def kinds(caveats: Caveats) -> tuple[str, ...]:
    """Return the kinds of some caveats, each once and in order."""
    return tuple(dict.fromkeys(caveat.kind for caveat in caveats))


def refuse_caveats(caveats: Caveats) -> None:
    """Refuse a result that has any caveat, as strict mode does."""
    if caveats:
        listed = (f"[{caveat.kind}] {caveat.message}" for caveat in caveats)
        raise GasbillError(_("{@strict} refuses a result that has a caveat:"), sentences(*listed))
