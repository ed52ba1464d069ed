"""The names of the files that invoices go to: numbered ones, or one for each customer."""

import re
from collections.abc import Iterator
from pathlib import Path

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import is_special
from gasbill.i18n import _
from gasbill.place import Place
from gasbill.text.spelling import narrow

PLACEHOLDER = "{customer}"
_LONGEST_NUMBER = 60
# Windows takes these for devices, whatever suffix follows.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[\d¹²³]", re.IGNORECASE)


def is_by_customer(path: Path | None) -> bool:
    """Return whether a path asks for one file for each customer."""
    if path and PLACEHOLDER in str(path.parent):
        raise UsageError(
            _(
                "{placeholder} can stand in a file's name, but not in a folder's.",
                placeholder=PLACEHOLDER,
            ),
            _("Write it like {example}.", example=f"mail/{PLACEHOLDER}.pdf"),
        )
    return path is not None and PLACEHOLDER in path.name


def numbered(path: Path | None, number: int) -> Path | None:
    """Return the path of a file by its number: bills.html, then bills-002.html."""
    if path is None or number == 1 or is_special(path):
        return path
    return path.with_name(f"{path.stem}-{number:03}{path.suffix}")


class CustomerPaths:
    """Gives each customer a file of their own, and refuses where two would share one."""

    def __init__(self, pattern: Path) -> None:
        self._pattern = pattern
        # The row that took each name. Windows and macOS do not tell capitals apart.
        self._places: dict[str, Place] = {}

    def take(self, customer: str | None, place: Place) -> Path:
        """Return the path for the customer whose row is at `place`."""
        number = narrow(customer or "")
        if not 0 < len(number) <= _LONGEST_NUMBER:
            raise GasbillError(
                _(
                    "{place}: A file is named after its customer's number, which must have 1 to "
                    "{limit} characters.",
                    place=place,
                    limit=_LONGEST_NUMBER,
                ),
                _("Mend the number, or write all the invoices to one file."),
                place=place._replace(customer=customer),
            )
        name = self._pattern.name.replace(PLACEHOLDER, _as_file_name(number))
        if name.casefold() in self._places:
            raise GasbillError(
                _(
                    "{first} and {second} would both go to {name}.",
                    first=self._places[name.casefold()],
                    second=place,
                    name=quoted(name),
                ),
                _("Mend the number, or write all the invoices to one file."),
                place=place._replace(customer=customer),
            )
        self._places[name.casefold()] = place
        return self._pattern.with_name(name)

    def leftovers(self) -> Iterator[Path]:
        """Yield the files that are named like these, and that no customer has taken."""
        folder, name = self._pattern.parent, re.escape(self._pattern.name)
        alike = re.compile(name.replace(re.escape(PLACEHOLDER), r"[\w%-]+"))
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if alike.fullmatch(path.name) and path.name.casefold() not in self._places:
                yield path


def _as_file_name(number: str) -> str:
    """Spell a number as a safe file name, such as A%2F1 for A/1. No two numbers get the same."""
    unsafe = "." if _DEVICE.fullmatch(number) else r"[^\w-]|^-"
    return re.sub(unsafe, lambda found: "%" + found[0].encode().hex("%").upper(), number)
