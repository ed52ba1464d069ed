"""The errors that users see."""

from typing import Self

from gasbill.i18n import _, sentences
from gasbill.message_kinds import Kind
from gasbill.place import NOWHERE, Place


class GasbillError(ValueError):
    """A refusal: what is wrong, and how to mend it."""

    kind = Kind.REFUSED

    def __init__(
        self,
        problem: str,
        remedy: str = "",
        *,
        field: str | None = None,
        kind: Kind | None = None,
        place: Place = NOWHERE,
    ) -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        self.remedy = remedy
        self.kind, self.place = kind or self.kind, place
        # The input at fault, by which a batch names the column.
        self.field = field
        # The column at fault, where an input has several or a column is no input.
        self.position: int | None = None

    def __str__(self) -> str:
        return sentences(self.problem, self.remedy)

    def naming_customer(self, customer: object | None) -> Self:
        """Return a copy that ends with the customer's number, if there is one."""
        copy = self.detached()
        if customer is not None:
            copy.remedy = sentences(self.remedy, _("(customer {number})", number=customer))
        return copy

    def detached(self) -> Self:
        """Return a copy without the traceback, which in a cache would keep whole frames alive."""
        copy = type(self).__new__(type(self), *self.args)
        vars(copy).update(vars(self))
        return copy


class UsageError(GasbillError):
    """Inputs that are missing or cannot be combined."""

    kind = Kind.WRONG_USAGE


def quoted(text: str) -> str:
    """Put a user's text in quotes, shortened to fit in a message."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
