"""Running a ledger into its products. Nothing is published until every row has been seen."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import Any, Protocol

from gasbill.files import Draft, draft, publish, writing
from gasbill.i18n import _
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.headed_sheet import REASON_COLUMN
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.run.ledger_run import PricedBlock, Run
from gasbill.ledger.run.tally import Tally
from gasbill.message_kinds import Kind
from gasbill.model.numbers import exact
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, warning
from gasbill.place import Place
from gasbill.sheets.destination import Destination
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.writers import Cell


class Product(Protocol):
    """Something that a run writes."""

    def write(self, priced: PricedBlock) -> None:
        """Take in the next block of priced rows."""

    def remarks(self) -> Iterable[Remark]:
        """Return what the user should know about the product, once every row has been written."""
        return ()

    def finish(self, tally: Tally) -> list[Draft]:
        """Complete the product, and return its drafts for publishing."""


@exact
def draft_products(
    run: Run,
    review: Review,
    products: Sequence[Product],
    on_block: Callable[[], None],
    *,
    allows_bad_rows: bool,
) -> None:
    """Run a ledger into its products, and add what the review and the products say to the tally."""
    tally = run.tally
    for priced in run:
        reviewed = review.see(priced)
        if allows_bad_rows or not tally.whole.rejected:
            for product in products:
                product.write(reviewed)
        priced.block.clear()
        on_block()
    review.conclude(tally)
    for product in products:
        tally.remarks += product.remarks()


@exact
def publish_products(products: Sequence[Product], tally: Tally) -> None:
    """Complete the products and put them in place: all or none."""
    publish([each for product in products for each in product.finish(tally)])


def format_warnings(*destinations: Destination | None) -> Iterator[Remark]:
    """Yield a warning for each file whose suffix suggests another format than it gets."""
    for each in filter(None, destinations):
        if each.has_misleading_name:
            fact = phrase(
                "{path} is written as {format}, whatever its name says.",
                path=each.path,
                format=each.format.upper(),
            )
            yield warning(Kind.OUTPUT_FORMAT, fact, place=Place(str(each.path)))


class _RowsFile(Product):
    """A file that has the ledger's own columns, with more after them."""

    def __init__(
        self,
        destination: Destination,
        ledger: Ledger,
        added: Sequence[str],
        numeric: Collection[int],
        stack: ExitStack,
    ) -> None:
        self._path = destination.path
        self._file = stack.enter_context(draft(self._path))
        numeric = {*numeric, *ledger.columns.numeric_positions()}
        with writing(self._path):
            self._writer = destination.writer(
                self._file, ledger.columns.titles, added, numeric, stack
            )

    def finish(self, tally: Tally) -> list[Draft]:
        with writing(self._path):
            self._writer.finish()
        return [Draft(self._file, self._path)]


class BillsFile(_RowsFile):
    """The priced rows, each followed by its bill."""

    def render(self, cells: Sequence[Cell]) -> Any:
        return self._writer.render(cells)

    def write(self, priced: PricedBlock) -> None:
        if priced.bills:
            with writing(self._path):
                self._writer.write(priced.block, [bill.shown for bill in priced.bills])


class RejectsFile(_RowsFile):
    """The bad rows, each followed by its reason, in a form that can be mended and run again."""

    def __init__(self, destination: Destination, ledger: Ledger, stack: ExitStack) -> None:
        self._destination = destination.readable_again(ledger.reader.decimal_comma)
        self._width = len(ledger.columns.titles)
        super().__init__(self._destination, ledger, [REASON_COLUMN], (), stack)

    def write(self, priced: PricedBlock) -> None:
        with writing(self._path):
            for bad in priced.rejects:
                reason = _("Line {line}: {problem}", line=bad.line, problem=bad.problem.described)
                reason = reason if bad.sheet is None else f"{bad.sheet}: {reason}"
                # Cells past the header's width follow the reason, so that none is lost.
                result = self._writer.render(
                    [self._destination.writable(reason), *bad.cells[self._width :]]
                )
                self._writer.write(
                    RowBlock([(cell,) for cell in bad.cells[: self._width]], [bad.line]), [result]
                )


class SummaryFile(Product):
    """The run's totals, as JSON or as a table with a row for each group."""

    def __init__(
        self,
        destination: Destination,
        as_json: Callable[[], str],
        as_table: Callable[[], tuple[list[str], list[list[Cell]]]],
        stack: ExitStack,
    ) -> None:
        self._destination = destination
        self._as_json, self._as_table = as_json, as_table
        self._file = stack.enter_context(draft(destination.path))

    def write(self, priced: PricedBlock) -> None:
        """Do nothing, since the tally has all that a summary needs."""

    def finish(self, tally: Tally) -> list[Draft]:
        with writing(self._destination.path):
            if self._destination.format == "json":
                self._file.write(self._as_json().encode())
            else:
                self._destination.write_table(self._file, *self._as_table(), users_columns=1)
        return [Draft(self._file, self._destination.path)]


class DoubtsFile(Product):
    """The doubts about a run's bills, one in each row."""

    def __init__(
        self,
        destination: Destination,
        as_table: Callable[[], tuple[list[str], Iterable[Sequence[Cell]]]],
        stack: ExitStack,
    ) -> None:
        self._destination, self._as_table = destination, as_table
        self._file = stack.enter_context(draft(destination.path))

    def write(self, priced: PricedBlock) -> None:
        """Do nothing, since the doubts are known only once every row has been seen."""

    def finish(self, tally: Tally) -> list[Draft]:
        with writing(self._destination.path):
            self._destination.write_table(self._file, *self._as_table(), users_columns=2)
        return [Draft(self._file, self._destination.path)]
