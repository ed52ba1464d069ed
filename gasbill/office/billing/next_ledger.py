"""Writing next month's ledger."""

import pickle
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import Any

from gasbill.calculator import Calculator
from gasbill.files import Draft, draft, writing
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.ledger.opened import Ledger
from gasbill.ledger.own_files import carried_title
from gasbill.ledger.review.next_columns import NextColumns
from gasbill.ledger.review.next_rows import NextRows
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.products import Product
from gasbill.sheets.destination import Destination
from gasbill.sheets.sheet import RowBlock


class NextLedger(Product):
    """This month's customers in the office's own columns, ready for next month's readings.

    The rows wait in a scratch file, since only the last of them settles whether the header needs a
    column for estimates.
    """

    def __init__(
        self,
        destination: Destination,
        calculator: Calculator,
        ledger: Ledger,
        columns: NextColumns,
        stack: ExitStack,
    ) -> None:
        self._destination = destination.readable_again(ledger.reader.decimal_comma)
        self.ledger, self._columns, self._stack = ledger, columns, stack
        self._file, self._waiting = (stack.enter_context(draft(destination.path)) for _ in range(2))
        self._blocks = 0
        self.rows = NextRows(calculator, ledger, columns, has_journal=False)
        self.path = destination.path
        self.count = 0
        # The header of the column that was added for estimates, if one was needed.
        self.added_title: str | None = None

    def write(self, priced: PricedBlock, shown: Iterable[Any]) -> None:
        block = self.rows.of(priced)
        self.count += len(block)
        if any(block.columns[-1]):
            self.added_title = carried_title("previous_estimate", self.ledger.columns.titles)
        if len(block):
            self._blocks += 1
            with writing(self.path):
                pickle.dump(block, self._waiting)

    def finish(self, billed: BilledLedger) -> list[Draft]:
        titles, inputs = dict(self._columns.titles), dict(self._columns.inputs)
        if self.added_title:
            at = inputs["previous_estimate"] = len(self.ledger.columns.titles)
            titles[at] = self.added_title
        figures = {at for name, at in inputs.items() if COLUMN_INPUTS[name].numeric}
        numeric = [new for new, old in enumerate(titles) if old in figures]
        with writing(self.path):
            writer = self._destination.writer(
                self._file, list(titles.values()), [], numeric, self._stack
            )
            nothing = writer.render([])
            for block in self._waiting_blocks():
                writer.write(
                    RowBlock(block.columns_at(list(titles)), block.lines), [nothing] * len(block)
                )
            writer.finish()
        return [Draft(self._file, self.path)]

    def _waiting_blocks(self) -> Iterator[RowBlock]:
        self._waiting.seek(0)
        return (pickle.load(self._waiting) for _block in range(self._blocks))
