"""A bank account as a direct debit needs it. No refusal here repeats an account's number."""

import re
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.text.bank_letters import BANK_LETTERS, cut_to, in_bank_letters
from gasbill.text.spelling import fold, narrow

_KINDS = {
    "1": "普通 普 普通預金 普通貯金 ordinary",
    "2": "当座 当 当座預金 当座貯金 current",
    "3": "納税準備 納税準備預金",
    "9": "その他 other",
}
_STATUSES = {"0": "継続 その他", "1": "新規 初回 new", "2": "変更 changed"}
_JAPAN_POST = "9900"


class BankAccount(NamedTuple):
    """An account, with each field as it stands in the bank's file."""

    bank: str
    branch: str
    kind: str
    number: str
    holder: str

    @property
    def ending(self) -> str:
        """The last three digits, which are all that an invoice or a journal may show."""
        return self.number[-3:]


class Biller(NamedTuple):
    """The office as its bank knows it: its code (委託者コード), and the account that is paid."""

    code: str
    account: BankAccount
    bank_name: str = ""
    branch_name: str = ""


def parse_digits(width: int, text: str) -> str:
    """Read a code of so many digits, and put back any zeros that a spreadsheet dropped."""
    if not re.fullmatch(f"[0-9]{{1,{width}}}", digits := narrow(text)):
        raise GasbillError(
            _("It is not a number of up to {count} digits.", count=width),
            _("Write only its digits."),
        )
    return digits.zfill(width)


def parse_account_number(text: str) -> str:
    number = parse_digits(7, text)
    if not int(number):
        raise GasbillError(_("It is all zeros."), _("Mend it."))
    return number


def about_japan_post(bank: str | None) -> str:
    """Return the remedy for a passbook's 記号 and 番号, if the bank is the one that has those."""
    if narrow(bank or "") != _JAPAN_POST:
        return ""
    return _("A 記号 and a 番号 are not converted. Ask the bank which figures it wants.")


def parse_account_kind(text: str) -> str:
    return _code_of(text, _KINDS, _("Write 普通, 当座, 納税準備 or その他, or 1, 2, 3 or 9."))


def kind_in_words(kind: str) -> str:
    return _KINDS[kind].split()[0]


def parse_debit_status(text: str) -> str:
    """Read a 新規コード."""
    return _code_of(text, _STATUSES, _("Write 1 for a first debit, 2 for a new account, or 0."))


def _code_of(text: str, codes: dict[str, str], remedy: str) -> str:
    for code, words in codes.items():
        spellings = "|".join(words.split())
        if re.fullmatch(rf"{code}|({code}[:.]?)?({spellings})", fold(text[:30])):
            return code
    raise GasbillError(_("It is none of the bank's codes."), remedy)


def parse_bank_name(text: str, width: int = 40) -> str:
    """Read a holder's or a bank's name, and cut it. How a kanji is read is never guessed."""
    name = in_bank_letters(text[:200])
    if others := [each for each in dict.fromkeys(name) if each not in BANK_LETTERS]:
        raise GasbillError(
            _("A bank's file cannot have {letters}.", letters=listing(map(quoted, others[:5]))),
            _("Write the name in kana, as the bank has it, such as ｶ)ﾐﾎﾝ for 株式会社見本."),
        )
    if not re.search(r"[^-(). ]", name):
        raise GasbillError(_("The cell is empty."), _("Fill it in."))
    return cut_to(width, name)
