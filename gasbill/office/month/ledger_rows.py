"""Gathering one ledger's rows as they are priced. The month's files are written from them later."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.files import Draft
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.opened import Ledger, RowId
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.next_columns import HasEveryMonth, NextColumns, next_columns
from gasbill.ledger.review.next_rows import NextRows
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.review.stretches import Stretch
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.run.outcomes import Rejected
from gasbill.ledger.selection import ALREADY_INVOICED, CUSTOMERS_LEFT_OUT
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.offers import BALANCE, Fee
from gasbill.model.remark import Remark
from gasbill.model.request import CUSTOMER_INPUTS, Customer, Request
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.products import Product
from gasbill.office.books.payers import Payers
from gasbill.office.invoices.invoice_details import InvoiceDetails
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.posting import row_entry, with_amounts, with_parts
from gasbill.office.money.bank_details import DetailsRow
from gasbill.office.month.month_request import MonthRequest
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.writers import plain_text
from gasbill.text.spelling import narrow


class MeterRow(NamedTuple):
    """The row of one of a bill's several meters."""

    stretch: Stretch
    entry: Entry
    cells: Sequence[str]


class NewBill(NamedTuple):
    """A bill that this run has made, with its row."""

    entry: Entry
    stretch: Stretch
    request: Request
    cells: Sequence[str]
    meters: Sequence[MeterRow] = ()

    @property
    def stretches(self) -> list[Stretch]:
        """The facts of each meter that is billed. Sales alone have none."""
        if not self.request.has_gas:
            return []
        return [each.stretch for each in self.meters] or [self.stretch]

    def priced(self, calculator: Calculator) -> Bill:
        """Work the bill out again. To keep every bill's lines would double a run's memory."""
        bill = calculator.bill(self.request)
        assert bill.total == self.entry.total
        return bill


class NextRow(NamedTuple):
    """A row for next month's ledger, with its customer and the sheet and line that it came from."""

    key: CustomerKey
    source: tuple[str | None, int]
    cells: Sequence[str]


class LedgerRows(Product):
    """All of one ledger's rows, by what became of them."""

    shows_days = has_summary = is_bulky = True

    def __init__(
        self, request: MonthRequest, reader: StretchReader, month: Month, issuer: Issuer
    ) -> None:
        # The rows of each bill that has several meters, by the first of them.
        self._meters: dict[RowId, list[MeterRow]] = defaultdict(list)
        self._reader, self._month, self._details = reader, month, InvoiceDetails(issuer)
        self.ledger: Ledger = reader.ledger
        columns, group_by = self.ledger.columns, request.job.group_by
        self._group = None if group_by is None else columns.position(group_by)
        self._rooms = columns.rooms()
        numbers, names = columns.positions("customer"), columns.positions("name")
        is_first_a_key = not numbers and columns.is_first_a_label  # as a room's number is
        self._who = [*([0] if is_first_a_key else numbers), *names]
        self._balances = [
            each.position
            for each in columns.bindings
            if isinstance(each.offer, Fee) and each.offer.part == BALANCE
        ]
        self.bills: list[NewBill] = []
        self.left_out: list[Entry] = []
        self._debits, self._unbilled_details = request.debit_date is not None, list[DetailsRow]()
        self.rejects: list[Rejected] = []
        self.next_rows: list[NextRow] = []
        # The sheet and the line of each row that is invoiced already.
        self.invoiced: set[tuple[str | None, int]] = set()
        # What makes next month's rows, or else why the ledger needs none.
        self.next: tuple[NextColumns, NextRows] | None = None
        self.why_no_next = ""
        try:
            found = next_columns(self.ledger, request.next_keep, request.next_empty)
            self.next = (
                found,
                NextRows(request.job.calculator, self.ledger, found, has_journal=True),
            )
        except HasEveryMonth as error:
            self.why_no_next = error.problem

    @property
    def who_titles(self) -> list[str]:
        """The headers of the customer's number and name."""
        return self.who_cells(self.ledger.columns.titles)

    def who_cells(self, row: Sequence[str]) -> list[str]:
        return [row[at] for at in self._who]

    def present(self, bill: Bill, difference: int | None) -> Bill:
        return bill

    def write(self, priced: PricedBlock, shown: Iterable[Bill]) -> None:
        if priced.bills:
            self.bills += self._new_bills(priced, shown)
        if self._reader.summed:
            self._keep_meters(priced.as_read.block)
        self.rejects += priced.rejects
        self.invoiced.update(
            (priced.block.sheet, each.line)
            for each in priced.left_out
            if each.kind == ALREADY_INVOICED
        )
        if skipped := [each for each in priced.left_out if each.kind in CUSTOMERS_LEFT_OUT]:
            rows, lines = [each.cells for each in skipped], [each.line for each in skipped]
            block = RowBlock.of_rows(rows, lines, len(rows[0]), priced.block.sheet)
            for row, stretch in zip(rows, self._reader.left_out(block), strict=True):
                self.left_out.append(row_entry(stretch, self._reader.request(row), self._month))
        for each in priced.left_out if self._debits else ():
            request = self.ledger.reader.request(each.cells, CUSTOMER_INPUTS)[0]
            number, name = request.holder.customer or "", request.holder.name or ""
            who = Who(number, name, self.ledger.file.path, priced.block.sheet, each.line)
            self._unbilled_details.append(DetailsRow(who, request.bank))
        if self.next:
            block = self.next[1].of(priced)
            keys = customer_keys(self.ledger.columns.cells("customer", block))
            self.next_rows += (
                NextRow(key, (priced.block.sheet, line), block.row(index))
                for index, (key, line) in enumerate(zip(keys, block.lines, strict=True))
            )

    def _new_bills(self, priced: PricedBlock, shown: Iterable[Bill]) -> Iterator[NewBill]:
        block = priced.block
        stretches = self._reader.bills(block) if priced.as_read.bills else self._no_gas(priced)
        for index, (bill, stretch) in enumerate(zip(shown, stretches, strict=True)):
            row = block.row(index)
            request = priced.requests.get(index) or self._reader.request(row)
            stretch = stretch._replace(total=bill.total, fees=request.terms.fees)
            if request.meters:  # which have the readings in rows of their own
                stretch = stretch._replace(reading=None, estimate=0)
            entry = with_amounts(row_entry(stretch, request, self._month), bill).with_cells(
                group=bill.contract.plan.id if self._group is None else row[self._group].strip(),
                room="".join(row[at] for at in self._rooms),
                last_usage=plain_text(priced.last_usages[index] if priced.last_usages else None),
            )
            self._details.see(request.holder)
            yield NewBill(entry, stretch, request, row)

    def _no_gas(self, priced: PricedBlock) -> Iterator[Stretch]:
        """Return a stretch of no days and no readings for each bill of sales alone."""
        return (self._no_days(each.holder) for each in priced.requests.values())

    def _no_days(self, holder: Customer) -> Stretch:
        who = Who(holder.customer or "", holder.name or "", self.ledger.file.path, None, 0)
        return Stretch(who, self._month, Span())

    def add_balance_alone(self, request: Request, bill: Bill, payer: Customer | None) -> None:
        """Add the bill of someone who has neither a row nor a sale."""
        stretch = self._no_days(request.holder)._replace(total=bill.total)
        entry = with_amounts(row_entry(stretch, request, self._month), bill)
        entry = entry.with_cells(group=bill.contract.plan.id if self._group is None else "")
        row = self.ledger.columns.row_for(request.holder)
        self.bills.append(NewBill(with_parts(entry, (), (), payer), stretch, request, row))

    def bank_details(self) -> Iterator[DetailsRow]:
        """Yield what each row says of a bank account. A payer's row need not be billed."""
        bills = (each for each in self.bills if each.request.has_gas)
        yield from (DetailsRow(each.stretch.who, each.request.bank) for each in bills)
        yield from self._unbilled_details

    def stated_balance(self, bill: NewBill) -> int | None:
        """Return the balance that a bill's row brings forward. An empty cell states none."""
        if yen := bill.entry.whole("balance"):
            return yen
        cells = (bill.cells[at] for at in self._balances)
        return 0 if any("0" in narrow(cell) for cell in cells) else None

    def _keep_meters(self, block: RowBlock) -> None:
        summed = self._reader.summed
        block = block.only([(block.sheet, line) in summed for line in block.lines])
        for index, stretch in enumerate(self._reader.bills(block)):
            row = block.row(index)
            entry = row_entry(stretch, self._reader.request(row), self._month)
            self._meters[summed[block.sheet, block.lines[index]]].append(
                MeterRow(stretch, entry, row)
            )

    def complete(self, payers: Payers) -> None:
        """Give each bill its meters, sales and payer, once every row has been priced."""
        for at, each in enumerate(self.bills):
            who, request = each.stretch.who, each.request
            meters, payer = self._meters.get((who.sheet, who.line), ()), payers.of(request.holder)
            if meters or request.sales or payer:
                entry = with_parts(each.entry, (row.entry for row in meters), request.sales, payer)
                self.bills[at] = each._replace(entry=entry, meters=meters)

    def remarks(self) -> Iterable[Remark]:
        return self._details.remarks(self.ledger)

    def finish(self, billed: BilledLedger) -> list[Draft]:
        return []
