"""Reading who sends the bills."""

import re
from functools import partial

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.loading.fields import Field, keyed
from gasbill.model.bank_account import (
    BankAccount,
    Biller,
    parse_account_kind,
    parse_account_number,
    parse_bank_name,
    parse_digits,
)
from gasbill.model.issuer import Issuer, NoticeTexts, Window
from gasbill.model.names import loose_key
from gasbill.model.numbers import Quantity
from gasbill.text.spelling import narrow

EXAMPLE = """\
format: 1
issuer:
  name: 見本ガス株式会社
  address: 見本県見本市1-1
  phone: 000-000-0000
  registration_number: T9000000000000"""
BILLERS_KEYS, BILLERS_OPTIONAL_KEYS = "code name bank branch kind account", "bank_name branch_name"
# The address is 80 by 45 mm, and must stay on the paper and above the first fold.
_LEFT = Quantity("left", "20", 125, 5, 0, ("mm",))
_TOP = Quantity("top", "12", 54, 5, 0, ("mm",))


def read_issuer(root: Field) -> Issuer | None:
    """Read the issuer, or return None if the file names none."""
    field = root.expect("format", "issuer")["issuer"].expect(
        "name",
        "postcode address phone registration_number accepted_check_digit note "
        "note_by_payment_method window notice direct_debit",
    )
    notes = keyed(field["note_by_payment_method"], loose_key)
    issuer = Issuer(
        name=field["name"].string() or "",
        postcode=field["postcode"].string(),
        address=field["address"].string(),
        phone=field["phone"].string(),
        registration_number=field["registration_number"].read(parse_registration),
        accepted_check_digit=field["accepted_check_digit"].flag(False),
        note=field["note"].string(),
        note_by_payment_method={method: note.string() for method, note in notes.items()},
        window=_window(field["window"].expect("", "left top")),
        notice=_notice_texts(field["notice"].expect("", " ".join(NoticeTexts._fields))),
        direct_debit=_biller(field["direct_debit"]),
    )
    if doubt := issuer.doubt_about_number():
        root.source.remark(field["registration_number"].line, *doubt)
    return issuer if issuer.name else None


def _biller(field: Field) -> Biller | None:
    field.expect(BILLERS_KEYS, BILLERS_OPTIONAL_KEYS)
    account = BankAccount(
        field["bank"].read(partial(parse_digits, 4)) or "",
        field["branch"].read(partial(parse_digits, 3)) or "",
        field["kind"].read(parse_account_kind) or "",
        field["account"].read(parse_account_number) or "",
        field["name"].read(parse_bank_name) or "",
    )
    code = field["code"].read(partial(parse_digits, 10))
    names = (field[key].read(parse_bank_name) or "" for key in BILLERS_OPTIONAL_KEYS.split())
    biller = Biller(code or "", account, *names)
    return biller if code and all(account) else None


def _notice_texts(field: Field) -> NoticeTexts:
    return NoticeTexts(*(field[key].text(Field.paragraphs) for key in NoticeTexts._fields))


def _window(field: Field) -> Window:
    usual = Window()
    return Window(
        field["left"].integer(_LEFT) or usual.left, field["top"].integer(_TOP) or usual.top
    )


def parse_registration(text: str) -> str:
    """Read a registration number, with or without hyphens and in characters of any width."""
    number = re.sub(r"[\s-]", "", narrow(text)).upper()
    if not re.fullmatch(r"T\d{13}", number, re.ASCII):
        raise GasbillError(
            _("{text} is not a registration number.", text=quoted(text)),
            _("Write T and 13 digits."),
        )
    return number
