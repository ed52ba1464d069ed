"""Reading the customer list: who each customer is, and the terms that stand from month to month."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import cache
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.parsers import parse_claims
from gasbill.inputs.table import input_text, parse_request
from gasbill.ledger.binding import require_a_value
from gasbill.ledger.book_kinds import STANDING_INPUTS
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.customers import Who
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.model.month import Month
from gasbill.model.offers import BALANCE, GOODS, Fee
from gasbill.model.remark import Remark
from gasbill.model.request import CLAIM_INPUTS, Customer, Request
from gasbill.model.tariff import Tariff
from gasbill.office.books.book_files import open_other_book, remarks_about
from gasbill.office.books.book_rows import BookRow, book_rows, fault_in, require_sound_cells

_MOVES = ("moved_in", "moved_out")


def other_payer(payer: str | None, customer: str | None) -> CustomerKey:
    """Return the key of a customer's payer. It is empty if they pay their own bills."""
    key = customer_key(payer or "")
    return "" if key == customer_key(customer or "") else key


class Listed(NamedTuple):
    """One row of the list: a tenant, or one of a customer's meters."""

    who: Who
    # Each input that it has, written as its parser reads it.
    texts: Mapping[str, str]
    moved_in: date | None
    moved_out: date | None
    is_left_out: bool
    problem: Problem | None

    @property
    def closed_on(self) -> date | None:
        """The day of closing, unless the supply has opened again since."""
        has_reopened = self.moved_in and self.moved_out and self.moved_in >= self.moved_out
        return None if has_reopened else self.moved_out

    @property
    def meter_key(self) -> CustomerKey:
        return customer_key(self.texts.get("meter_number", ""))

    @property
    def payer_key(self) -> CustomerKey:
        return other_payer(self.texts.get("payer"), self.who.customer)

    def holder(self) -> Customer:
        texts = {name: self.texts.get(name) for name in Customer._fields}
        return parse_request(texts).holder


class CustomerList:
    """The list's rows by number, with the former tenants of a number before its present one."""

    def __init__(self, calculator: Calculator, file: InputFile, options: Request, month: Month):
        """`month` is that of the bills, at whose rates any prices in the list are judged."""
        self.file = file
        self.rows: dict[CustomerKey, list[Listed]] = defaultdict(list)
        # The inputs that it has columns for.
        self.inputs: list[str] = []
        # The same, without discounts or fees that have only columns such as 設備料金, each for one.
        self.whole_inputs: set[str] = set()
        self.remarks: list[Remark] = []
        self.tariffs: Sequence[Tariff] = ()
        with open_other_book(calculator, file, options._replace(month=month)) as book:
            if book:
                self._read(book)
        self.rows = dict(self.rows)
        self.payers = {row.payer_key for rows in self.rows.values() for row in rows} - {""}
        self._long_ago = date(*month.shift(-1), 1)

    def problems(self) -> Iterator[Problem]:
        """Yield what is wrong in the list. A row that is left out or long closed bills nobody."""
        for key, rows in self.rows.items():
            for row, earlier in zip(rows, [None, *rows], strict=False):
                is_over = row.closed_on and row.closed_on < self._long_ago
                if not (row.is_left_out or is_over):
                    problem = row.problem or _twice(key, row, earlier) or self._bad_payer(row)
                    yield from filter(None, [problem])

    def present(self, key: CustomerKey) -> Listed | None:
        """Return a number's latest tenant."""
        return self.rows[key][-1] if key in self.rows else None

    def on(self, day: date, key: CustomerKey) -> Listed | None:
        """Return the tenant that a number had on some day, or else its latest."""
        tenants = (row for row in self.rows.get(key, ()) if day <= (row.closed_on or date.max))
        return next(tenants, self.present(key))

    def _read(self, book: Ledger) -> None:
        columns = book.columns
        self.inputs = list(filter(columns.has, STANDING_INPUTS))
        self.whole_inputs = set(filter(columns.holds_all_of, self.inputs))
        require_known = cache(lambda name, text: _require_standing(name, text, book))
        for row in book_rows(book):
            texts, problem = {}, None
            try:
                require_sound_cells(row, book)
                request = book.reader.request(row.cells, self.inputs)[0]
                texts = {name: input_text(name, request.value(name)) for name in self.inputs}
                for name in (each for each in ("plan", *CLAIM_INPUTS) if texts.get(each)):
                    require_known(name, texts[name])
                if row.who.key == "":
                    raise fault_in("customer", _("The number is empty."), _("Fill it in."), book)
            except GasbillError as error:
                problem = row.problem(book, error)
            texts = {name: text for name, text in texts.items() if text}
            is_spare = columns.has("name") and texts.keys() <= {"customer", "utility"}
            if problem or not is_spare:
                listed = Listed(row.who, texts, *_moves(row, book), row.is_left_out, problem)
                self.rows[row.who.key].append(listed)
        for rows in self.rows.values():
            rows.sort(key=lambda each: (each.closed_on or date.max, not each.is_left_out))
        self.remarks = [how_it_was_read(book), *remarks_about(book)]
        self.tariffs = book.names.tariffs

    def _bad_payer(self, row: Listed) -> Problem | None:
        if row.payer_key == "":
            return None
        payer, number = self.present(row.payer_key), quoted(row.texts["payer"])
        if payer is None and not row.texts.get("mailing_name"):
            cause = _("The payer {number} has no row in the list. Add one.", number=number)
        elif payer and payer.payer_key != "":
            cause = _(
                "The payer {number} has a payer too. Name the one who pays in the end.",
                number=number,
            )
        else:
            return None
        return Problem(row.who.place, None, cause)


def _moves(row: BookRow, book: Ledger) -> tuple[date | None, date | None]:
    """Return a row's opening and closing, even if another of its cells is bad."""
    with suppress(GasbillError):
        dates = book.reader.request(row.cells, _MOVES)[0].dates
        return dates.moved_in, dates.moved_out
    return None, None


def _require_standing(name: str, text: str, book: Ledger) -> None:
    """Refuse a plan, discount or fee that the tariff lacks, or that is for one bill only."""
    try:
        require_a_value(name, text, book.names)
    except GasbillError as error:
        error.field = name
        raise
    for claim in parse_claims(text) if name == "fees" else ():
        fee = book.names.offer(claim.name, name)
        if isinstance(fee, Fee) and fee.part in (GOODS, BALANCE):
            raise GasbillError(
                _("{name} would be billed again every month.", name=fee.name),
                _("Give it in the ledger, or list its column under ignore in the layout."),
            )


def _twice(key: CustomerKey, row: Listed, earlier: Listed | None) -> Problem | None:
    """Return the problem if neither a closing nor a meter tells a row from the one before it."""
    if key == "" or earlier is None or earlier.is_left_out or earlier.closed_on != row.closed_on:
        return None
    if "" not in (earlier.meter_key, row.meter_key) and earlier.meter_key != row.meter_key:
        return None
    cause = _(
        "This number is also on line {line}. Keep one row, or give the former tenant's closing.",
        line=earlier.who.line,
    )
    return Problem(row.who.place, None, cause)
