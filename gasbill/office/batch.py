"""`gasbill batch`: a ledger's rows with their bills, and the files that go with those."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple

from gasbill.engine.bill import Bill
from gasbill.files import Draft, draft, writing
from gasbill.i18n import listing
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.next_columns import next_columns
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, files_written, note
from gasbill.office.billing.job import BilledLedger, BillingJob, Rules
from gasbill.office.billing.next_ledger import NextLedger
from gasbill.office.billing.next_ledger_report import next_ledger_report
from gasbill.office.billing.pipeline import bill_ledger
from gasbill.office.billing.products import (
    DoubtsFile,
    Product,
    RejectsFile,
    RowsFile,
    format_warnings,
    protect_inputs,
)
from gasbill.office.billing.result_columns import result_cells, result_headers, result_keys
from gasbill.office.books.open_books import Books
from gasbill.reporter import Reporter
from gasbill.sheets.destination import Destination
from gasbill.sheets.writers import free_titles


class BatchFiles(NamedTuple):
    """Where a batch writes, and what its files hold. None is a file that is not asked for."""

    bills: Destination
    rejects: Destination | None
    summary: Destination | None
    doubts: Destination | None
    next_ledger: Destination | None
    detail: bool
    # The language of the added columns' headers, if the user chose one.
    headers: str | None
    next_keep: Sequence[str]
    next_empty: Sequence[str]

    @property
    def destinations(self) -> list[Destination]:
        named = self.bills, self.rejects, self.summary, self.doubts, self.next_ledger
        return list(filter(None, named))


class BillsFile(RowsFile):
    """The priced rows, each followed by its bill."""

    def __init__(
        self, files: BatchFiles, ledger: Ledger, job: BillingJob, stack: ExitStack
    ) -> None:
        tariffs, self.shows_days = ledger.names.tariffs, files.detail
        self._keys = result_keys(
            tariffs,
            audit=job.audit is not None,
            detail=files.detail,
            has_sales=bool(job.books.sales) or ledger.columns.has(SALES),
        )
        wanted = result_headers(self._keys, tariffs, files.headers or "en")
        titles = free_titles(ledger.columns.titles, wanted)
        self._renamed = {old: new for old, new in zip(wanted, titles, strict=True) if old != new}
        audited = [] if job.audit is None else [ledger.columns.position(job.audit)]
        numeric = {*audited, *ledger.columns.numeric_positions()}
        super().__init__(files.bills, ledger.columns.titles, titles, numeric, stack)

    def present(self, bill: Bill, difference: int | None) -> Any:
        cells = result_cells(self._keys, bill, difference, self._destination.writable)
        return self._writer.render(cells)

    def write(self, priced: PricedBlock, shown: Iterable[Any]) -> None:
        block, results = priced.block, list(shown)
        if len(priced.as_read.block) > len(block):  # a further meter's row has no results
            by_line = dict(zip(block.lines, results, strict=True))
            block, nothing = priced.as_read.block, self._writer.render([None] * len(self._keys))
            results = [by_line.get(line, nothing) for line in block.lines]
        if results:
            with writing(self._path):
                self._writer.write(block, results)

    def remarks(self) -> Iterator[Remark]:
        if self._renamed:
            fact = phrase(
                "The file already has a column {name}, so the result is in {title}.",
                name=listing(self._renamed),
                title=listing(self._renamed.values()),
            )
            yield note(Kind.RENAMED_COLUMN, fact)


class SummaryFile(Product):
    """The run's totals, as JSON or as a table with a row for each group."""

    has_summary = True

    def __init__(self, destination: Destination, headers: str | None, stack: ExitStack) -> None:
        self._destination, self._headers = destination, destination.headers_language(headers)
        self._file = stack.enter_context(draft(destination.path))

    def finish(self, billed: BilledLedger) -> list[Draft]:
        with writing(self._destination.path):
            if self._destination.format == "json":
                self._file.write(billed.summary().as_json().encode())
            else:
                table = billed.summary().as_table(self._headers)
                self._destination.write_table(self._file, *table, users_columns=1)
        return [Draft(self._file, self._destination.path)]


class _Products(NamedTuple):
    """A batch's files, in the order in which they are put in place.

    The rejects go first, so that a crash never leaves bills without the list of bad rows.
    """

    rejects: RejectsFile | None
    summary: SummaryFile | None
    doubts: DoubtsFile | None
    next_ledger: NextLedger | None
    bills: BillsFile


def write_batch(job: BillingJob, files: BatchFiles, reporter: Reporter) -> BilledLedger:
    """Price a ledger, and write its bills and the other files that are asked for."""
    paths = [each.path for each in files.destinations]
    protect_inputs([job.file, *job.books.files], paths, job.previous.path)

    def start_products(ledger: Ledger, _books: Books, stack: ExitStack) -> _Products:
        return _Products(
            files.rejects and RejectsFile(files.rejects, ledger, stack),
            files.summary and SummaryFile(files.summary, files.headers, stack),
            files.doubts and DoubtsFile(files.doubts, files.headers, stack),
            files.next_ledger
            and NextLedger(
                files.next_ledger,
                job.calculator,
                ledger,
                next_columns(ledger, files.next_keep, files.next_empty),
                stack,
            ),
            BillsFile(files, ledger, job, stack),
        )

    job = job._replace(
        rules=Rules(has_rejects_file=bool(files.rejects), has_doubts_file=bool(files.doubts)),
        standing_titles=files.next_keep,
        own_remarks=list(format_warnings(*files.destinations)),
    )
    billed, products = bill_ledger(job, start_products, reporter)
    if products.next_ledger:
        reporter.say(next_ledger_report(products.next_ledger))
    reporter.say(files_written(paths))
    return billed
