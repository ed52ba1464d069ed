"""Who sends the bills, and how they want an invoice and a notice to look."""

from collections.abc import Mapping
from typing import NamedTuple

from gasbill.i18n import _
from gasbill.model.bank_account import Biller
from gasbill.model.names import Text, loose_key


class Window(NamedTuple):
    """Where an invoice's address stands for a window envelope, in mm from the sheet's corner."""

    left: int = 20
    top: int = 12


class NoticeTexts(NamedTuple):
    """The issuer's own words on a notice. Each line of a text is a paragraph."""

    addressee: Text | None = None
    opening: Text | None = None
    closing: Text | None = None
    standard_usage_note: Text | None = None


class Issuer(NamedTuple):
    """Who sends the bills."""

    name: str
    postcode: str | None = None
    address: str | None = None
    phone: str | None = None
    registration_number: str | None = None
    # Whether the office has confirmed a number whose check digit does not fit.
    accepted_check_digit: bool = False
    note: str | None = None
    # By the `loose_key` of each payment method.
    note_by_payment_method: Mapping[str, str | None] = {}
    window: Window = Window()
    notice: NoticeTexts = NoticeTexts()
    direct_debit: Biller | None = None

    def has_note_for(self, payment_method: str | None) -> bool:
        """Return whether a way of paying has a note of its own."""
        return loose_key(payment_method or "") in self.note_by_payment_method

    def note_for(self, payment_method: str | None) -> str | None:
        """Return the note for a way of paying, or else the general one."""
        return self.note_by_payment_method.get(loose_key(payment_method or ""), self.note)

    def doubt_about_number(self) -> tuple[str, str] | None:
        """Return a problem and its remedy if the registration number looks mistyped."""
        number = self.registration_number
        if number is None or self.accepted_check_digit or _has_right_check_digit(number):
            return None
        return (
            _("The registration number {number} fails its check digit.", number=number),
            _(
                "Compare it with the tax office's notice. "
                "If it is right, add 'accepted_check_digit: true' to the issuer."
            ),
        )


def _has_right_check_digit(number: str) -> bool:
    """Return whether the first of a registration number's 13 digits fits the other twelve."""
    first, *others = map(int, number.removeprefix("T"))
    weighted = sum(digit * (1 + at % 2) for at, digit in enumerate(reversed(others)))
    return first == 9 - weighted % 9
