"""Reading who sends the bills."""

import re

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.loading.fields import Field
from gasbill.model.issuer import Issuer
from gasbill.text.spelling import narrow

EXAMPLE = """\
format: 1
issuer:
  name: 見本ガス株式会社
  address: 見本県見本市1-1
  phone: 000-000-0000
  registration_number: T0000000000000"""


def read_issuer(root: Field) -> Issuer | None:
    """Read the issuer, or return None if the file names none."""
    field = root.expect("format", "issuer")["issuer"].expect(
        "name", "address phone registration_number note"
    )
    name = field["name"].string()
    number = field["registration_number"].read(_parse_registration)
    address, phone, note = (field[key].string() for key in ("address", "phone", "note"))
    return Issuer(name, address, phone, number, note) if name else None


def _parse_registration(text: str) -> str:
    number = re.sub(r"[\s-]", "", narrow(text)).upper()
    if not re.fullmatch(r"T\d{13}", number, re.ASCII):
        raise GasbillError(
            _("{text} is not a registration number.", text=quoted(text)),
            _("Write T and 13 digits."),
        )
    return number
