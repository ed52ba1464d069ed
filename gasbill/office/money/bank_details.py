"""Finding a customer's bank account in the ledgers and the customer list, and checking it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.inputs.table import INPUTS
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.model.bank_account import (
    BankAccount,
    about_japan_post,
    parse_account_kind,
    parse_account_number,
    parse_bank_name,
    parse_debit_status,
    parse_digits,
)
from gasbill.model.request import BankDetails
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.customer_list import CustomerList
from gasbill.text.spelling import person_key

_PARSERS: Mapping[str, Callable[[str], str]] = {
    "bank_code": partial(parse_digits, 4),
    "branch_code": partial(parse_digits, 3),
    "account_kind": parse_account_kind,
    "account_number": parse_account_number,
    "account_holder": partial(parse_bank_name, width=30),
    "debit_status": parse_debit_status,
}


class DetailsRow(NamedTuple):
    """A customer's row in a ledger or the list, with what it says of their account."""

    who: Who
    details: BankDetails


class DetailsRows:
    """The rows that may have a customer's account. No journal has one."""

    def __init__(self, in_ledgers: Iterable[DetailsRow], customers: CustomerList | None) -> None:
        self._customers = customers
        self._in_ledgers: dict[CustomerKey, list[DetailsRow]] = {}
        for row in in_ledgers:
            self._in_ledgers.setdefault(row.who.key, []).append(row)

    def of(self, key: CustomerKey, name: str, *, is_supplied_now: bool) -> list[DetailsRow]:
        """Return the rows that have a customer's number and full name, with the list's first.

        A row with no name, or a part of it, may be the next tenant's. So it counts only for a
        tenant who `is_supplied_now`.
        """
        listed = self._customers.rows.get(key, []) if self._customers else []
        rows = [
            *(
                DetailsRow(each.who, BankDetails(*map(each.texts.get, BankDetails._fields)))
                for each in listed
            ),
            *self._in_ledgers.get(key, ()),
        ]
        gone = {each.who for each in listed[:-1] if each.closed_on != listed[-1].closed_on}

        def is_theirs(who: Who) -> bool:
            is_alike = who not in gone and (not who.name or is_same_text(who.name, name))
            return person_key(who.name) == person_key(name) or (is_supplied_now and is_alike)

        return [each for each in rows if is_theirs(each.who)]


def account_in(rows: Sequence[DetailsRow]) -> tuple[BankAccount, str]:
    """Return the account and the 新規コード that some rows give together, or refuse one of them."""
    *fields, status = (_agreed(name, rows) for name in BankDetails._fields)
    return BankAccount(*fields), status


def _agreed(name: str, rows: Sequence[DetailsRow]) -> str:
    """Return the one value that the rows have for an input. The refusal has the row's place."""
    values: dict[str, Who] = {}
    for who, details in rows:
        try:
            if (text := getattr(details, name)) is not None:
                values.setdefault(_PARSERS[name](text), who)
        except GasbillError as error:
            differs_at_japan_post = name in ("branch_code", "account_number")
            remedy = differs_at_japan_post and about_japan_post(details.bank_code)
            raise _fault(name, who, error.problem, remedy or error.remedy) from None
    if len(values) > 1:
        first, second, *_others = values.values()
        problem = _("It differs from the one at {place}.", place=first.place)
        raise _fault(name, second, problem, _("Mend one of them."))
    if not values and name != "debit_status":
        has_no_details = not any(any(each.details) for each in rows)
        remedy = sentences(
            _("Fill it in, or change how this customer pays."),
            _("A layout must list its column as {name}.", name=name) if has_no_details else "",
        )
        raise _fault(name, rows[0].who, _("A direct debit needs this."), remedy)
    return next(iter(values), "0")


def _fault(name: str, who: Who, problem: str, remedy: str) -> GasbillError:
    return GasbillError(f"{INPUTS[name].label}: {problem}", remedy, place=who.place)
