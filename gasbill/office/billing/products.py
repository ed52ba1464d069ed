"""The things that a run writes. Each is a draft until every row has been seen."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

from gasbill.engine.bill import Bill
from gasbill.files import Draft, draft, own_path, refuse_overwriting, writing
from gasbill.i18n import _
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.headed_sheet import REASON_COLUMN
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, warning
from gasbill.office.billing.doubts_report import doubts_table
from gasbill.office.billing.job import BilledLedger
from gasbill.place import Place
from gasbill.sheets.destination import Destination
from gasbill.sheets.sheet import RowBlock


class Product(ABC):
    """Something that a run writes."""

    # What it needs of each bill. `BillOptions` explains these.
    shows_days = has_summary = is_bulky = False

    def present(self, bill: Bill, difference: int | None) -> Any:
        """Return a bill in the form that `write` takes. Rows with equal bills share the result."""
        return None

    def write(self, priced: PricedBlock, shown: Iterable[Any]) -> None:  # noqa: B027
        """Take in the next block of rows, with what `present` made of each one's bill."""

    def remarks(self) -> Iterable[Remark]:
        """Return what the user should know about the product, once every row has been written."""
        return ()

    @abstractmethod
    def finish(self, billed: BilledLedger) -> list[Draft]:
        """Complete the product, and return its drafts for publishing."""


class RowsFile(Product):
    """A file that has the ledger's own columns, with more after them."""

    def __init__(
        self,
        destination: Destination,
        titles: Sequence[str],
        added: Sequence[str],
        numeric: Collection[int],
        stack: ExitStack,
    ) -> None:
        self._destination, self._path = destination, destination.path
        self._file = stack.enter_context(draft(self._path))
        with writing(self._path):
            self._writer = destination.writer(self._file, titles, added, numeric, stack)

    def finish(self, billed: BilledLedger) -> list[Draft]:
        with writing(self._path):
            self._writer.finish()
        return [Draft(self._file, self._path)]


class RejectsFile(RowsFile):
    """The bad rows, each followed by its reason, in a form that can be mended and run again."""

    def __init__(self, destination: Destination, ledger: Ledger, stack: ExitStack) -> None:
        destination = destination.readable_again(ledger.reader.decimal_comma)
        self._ledger, self._width = ledger, len(ledger.columns.titles)
        titles, numeric = ledger.columns.titles, ledger.columns.numeric_positions()
        super().__init__(destination, titles[: ledger.own_width], [REASON_COLUMN], numeric, stack)

    def write(self, priced: PricedBlock, shown: Iterable[Any]) -> None:
        with writing(self._path):
            for bad in priced.rejects:
                reason = _("Line {line}: {problem}", line=bad.line, problem=bad.problem.described)
                reason = reason if bad.sheet is None else f"{bad.sheet}: {reason}"
                # Cells past the header's width follow the reason, so that none is lost.
                result = self._writer.render(
                    [self._destination.writable(reason), *bad.cells[self._width :]]
                )
                own = self._ledger.as_typed(
                    bad.cells[: self._ledger.own_width], bad.sheet, bad.line
                )
                self._writer.write(RowBlock([(cell,) for cell in own], [bad.line]), [result])


class DoubtsFile(Product):
    """The doubts about a run's bills, one in each row."""

    def __init__(self, destination: Destination, headers: str | None, stack: ExitStack) -> None:
        """`headers` is the language of its header, if the user chose one."""
        self._destination, self._headers = destination, destination.headers_language(headers)
        self._file = stack.enter_context(draft(destination.path))

    def finish(self, billed: BilledLedger) -> list[Draft]:
        table = doubts_table(billed.review, self._headers)
        with writing(self._destination.path):
            self._destination.write_table(self._file, *table, users_columns=2)
        return [Draft(self._file, self._destination.path)]


def protect_inputs(
    files: Iterable[InputFile], outputs: Iterable[Path | None], *others: str | None
) -> None:
    """Refuse to write over any file that is read. An output of None is stdout."""
    read: list[Path | IO[str]] = []
    for file in files:
        read.append(sys.stdin if file.path == "-" else own_path(file.path))
        if file.layout and file.layout.source:
            read.append(file.layout.source.path)
    read += [own_path(path) for path in others if path is not None]
    refuse_overwriting(read, [path or sys.stdout for path in outputs])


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
