"""The request that goes to the bank, and the bank's answer to it."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.files import file_error, own_path
from gasbill.i18n import N_, _
from gasbill.ledger.opened import naming_the_file
from gasbill.ledger.read.input_file import InputFile, is_a_pipe
from gasbill.model.bank_account import BankAccount, Biller
from gasbill.sheets.zengin import (
    DEBIT,
    END,
    HEADER,
    TRAILER,
    Record,
    damaged,
    looks_like_records,
    read_records,
    write_records,
)
from gasbill.text.spelling import narrow

WAS_COLLECTED = "0"
_REASONS = {
    "1": N_("Short of funds"),
    "2": N_("No such account"),
    "3": N_("Stopped by the customer"),
    "4": N_("No mandate"),
    "8": N_("Stopped by the biller"),
}
_DIRECT_DEBIT = 91
_ACCOUNTS_FIELDS = ("bank", "branch", "kind", "account", "name")
MAX_DEBIT_YEN = 9_999_999_999
MAX_ANSWER_BYTES = 32 * 2**20


class Debit(NamedTuple):
    """What the bank is asked to take from one account."""

    # The customer's number, as the digits that the bank's file has.
    number: int
    account: BankAccount
    # The 新規コード.
    status: str
    yen: int


class DebitResult(NamedTuple):
    """What the bank says of one debit."""

    number: int
    yen: int
    # The last three digits of the account.
    ending: str
    code: str


class Answer(NamedTuple):
    """The bank's results for one day. The file does not give its year."""

    file: InputFile
    month_and_day: str
    results: Sequence[DebitResult]


def reason_for(code: str) -> str:
    """Say why a debit was not collected."""
    return _(_REASONS[code]) if code in _REASONS else _("Another reason (code {code})", code=code)


def bank_number(customer: str) -> int | None:
    """Return a customer's number as the bank's file has it, or None if it is more than digits."""
    digits = narrow(customer).replace("-", "")
    return int(digits) if re.fullmatch("[0-9]{1,20}", digits) else None


def request_content(biller: Biller, day: date, debits: Sequence[Debit]) -> bytes:
    """Return the file that asks the bank for some debits."""
    header: dict[str, str | int] = {
        "service": _DIRECT_DEBIT,
        "code": biller.code,
        "day": f"{day:%m%d}",
        "bank_name": biller.bank_name,
        "branch_name": biller.branch_name,
    }
    return write_records(
        [
            Record(HEADER, {**header, **_fields_of(biller.account)}),
            *(
                Record(DEBIT, {"yen": yen, "status": status, "customer": number, **_fields_of(to)})
                for number, to, status, yen in debits
            ),
            Record(TRAILER, {"count": len(debits), "yen": sum(each.yen for each in debits)}),
            Record(END, {}),
        ]
    )


def _fields_of(account: BankAccount) -> dict[str, str]:
    return dict(zip(_ACCOUNTS_FIELDS, account, strict=True))


def is_a_bank_file(path: str) -> bool:
    """Return whether a file is in the bank's format, and so is no book."""
    return not is_a_pipe(path) and looks_like_records(_first_bytes(path, 200))


def _first_bytes(path: str, count: int) -> bytes:
    try:
        with own_path(path).open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise file_error(path, error) from None


def read_answers(file: InputFile) -> list[Answer]:
    """Read a file of the bank's answers, which may be for several days."""
    content = _first_bytes(file.path, MAX_ANSWER_BYTES + 1)
    with naming_the_file(file):
        return list(answers_in(content, file))


def answers_in(content: bytes, file: InputFile) -> Iterator[Answer]:
    """Yield each answer in a file's content, or refuse one that is not whole and consistent."""
    if len(content) > MAX_ANSWER_BYTES:
        raise damaged(_("It is larger than {limit} MiB.", limit=MAX_ANSWER_BYTES // 2**20))
    records = list(read_records(content))
    kinds = "".join(each.kind for each in records)
    group = f"{HEADER}{DEBIT}+{TRAILER}"
    if not re.fullmatch(f"(?:{group}{END}?)*+(?<={END})", kinds):
        raise damaged(_("It is not a header, some debits, their totals and an end, in that order."))
    for found in re.finditer(group, kinds):
        header, *debits, trailer = records[found.start() : found.end()]
        if header.number("service") != _DIRECT_DEBIT:
            raise damaged(_("It is not about direct debits."))
        results = list(map(_result, debits))
        _check_totals(results, trailer)
        yield Answer(file, f"{header.number('day'):04}", results)


def _result(debit: Record) -> DebitResult:
    code = debit.text("result")
    return DebitResult(
        debit.number("customer"),
        debit.number("yen"),
        debit.text("account")[-3:],
        code if code.isascii() and code.isalnum() else "?",
    )


def _check_totals(results: Sequence[DebitResult], trailer: Record) -> None:
    collected = [each.yen for each in results if each.code == WAS_COLLECTED]
    failed = [each.yen for each in results if each.code != WAS_COLLECTED]
    outcome = "collected", "collected_yen", "failed", "failed_yen"
    if not (failed or any(trailer.text(name).strip("0 ") for name in outcome)):
        raise GasbillError(
            _("This is a request to the bank, and not the bank's answer."),
            _("Give the file of results (振替結果) that the bank provides after the day."),
        )
    right = {"count": len(results), "yen": sum(collected) + sum(failed)}
    right |= zip(outcome, (len(collected), sum(collected), len(failed), sum(failed)), strict=True)
    if any(trailer.number(name) != figure for name, figure in right.items()):
        raise damaged(
            _("The totals in record {line} are not those of the debits.", line=trailer.line)
        )


def accounts_asked(content: bytes) -> set[tuple[int, BankAccount]]:
    """Return each customer's number and account in a request that gasbill wrote."""
    found = set()
    for record in (each for each in read_records(content) if each.kind == DEBIT):
        *figures, name = map(record.text, _ACCOUNTS_FIELDS)
        holder = name.encode("latin-1").decode("cp932", "replace").rstrip()
        found.add((record.number("customer"), BankAccount._make([*figures, holder])))
    return found
