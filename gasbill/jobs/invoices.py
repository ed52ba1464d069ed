"""Writing a ledger's bills as pages, in files small enough for a browser to print."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.files import Draft, draft, is_special, own_path, writing
from gasbill.i18n import _
from gasbill.jobs.batch import Product
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import require_numbers
from gasbill.ledger.run.ledger_run import PricedBlock, Run
from gasbill.ledger.run.tally import Tally
from gasbill.loading.issuer import EXAMPLE
from gasbill.loading.source import FaultyFiles, Source
from gasbill.model.issuer import Issuer
from gasbill.model.period import Period
from gasbill.model.request import Request
from gasbill.text.spelling import narrow

PAGES_PER_FILE = 500
_MAX_TEMPLATE_MIB = 1


class Page(NamedTuple):
    """One customer's invoice: what it shares with equal bills, and what is its own."""

    shared: Any
    request: Request
    period: Period


class InvoiceFiles(Product):
    """The invoices' files, which are drafted end to end in one and split when published."""

    def __init__(
        self,
        path: Path | None,
        calculator: Calculator,
        ledger: Ledger,
        run: Run,
        render: Callable[[Iterable[Page]], str],
        only: str | None,
        stack: ExitStack,
    ) -> None:
        if only is not None:
            require_numbers(ledger.columns)
        self._path, self._ledger, self._run, self._render = path, ledger, run, render
        self._calculator = calculator
        self._only = only and narrow(only)
        self._file = stack.enter_context(draft(path))
        self._waiting: list[Page] = []
        self._ends: list[int] = []
        self.count = self.nameless = 0

    def write(self, priced: PricedBlock) -> None:
        rows = zip(*priced.block.columns, strict=True)
        for row, bill in zip(rows, priced.bills, strict=True):
            request, _notes = self._ledger.reader.request(row)
            if self._only is None or narrow(request.holder.customer or "") == self._only:
                self.count += 1
                self.nameless += not request.holder.name
                self._waiting.append(
                    Page(bill.shown, request, self._calculator.timing(request).period)
                )
            if len(self._waiting) == PAGES_PER_FILE:
                self._flush()

    def finish(self, tally: Tally) -> list[Draft]:
        if self._only is not None and not self.count:
            raise GasbillError(
                _("No row was billed for the customer {name}.", name=quoted(self._only)),
                _("Give the number as the file has it, with any leading zeros."),
            )
        if self._waiting or not self._ends:
            self._flush()
        return [
            Draft(self._file, path, start, end)
            for path, (start, end) in zip(self.paths, pairwise([0, *self._ends]), strict=True)
        ]

    @property
    def paths(self) -> list[Path | None]:
        return list(map(self._numbered, range(1, len(self._ends) + 1)))

    def warnings(self) -> Iterator[str]:
        if self.nameless:
            yield _(
                "Invoices without a customer's name, which a qualified invoice needs: {count:,}. "
                "Head a column 氏名, or name it with {@column} name=HEADER.",
                count=self.nameless,
            )
        files = max(1, math.ceil(self.count / PAGES_PER_FILE))
        stale = self._numbered(files + 1)
        if stale and stale != self._path and stale.exists():
            yield _(
                "{path} is left from an earlier, larger run. "
                "Delete it, and any after it, before printing.",
                path=stale,
            )

    def _numbered(self, number: int) -> Path | None:
        """Return the path of a file by its number: bills.html, then bills-002.html."""
        path = self._path
        if path is None or number == 1 or is_special(path):
            return path
        return path.with_name(f"{path.stem}-{number:03}{path.suffix}")

    def _flush(self) -> None:
        with writing(self._path):
            self._file.write(self._render(self._waiting).encode())
            self._ends.append(self._file.tell())
        self._waiting.clear()
        self._run.tally.settle()  # which lets go of these pages' bills


def read_template(path: str) -> str:
    source = Source.read(own_path(path), _MAX_TEMPLATE_MIB)
    if source.faults:
        raise FaultyFiles(source.faults)
    return source.text


def require_issuer(calculator: Calculator) -> Issuer:
    """Return who sends the invoices, or refuse with an example of how to say so."""
    if issuer := calculator.catalog.own.issuer:
        return issuer
    raise GasbillError(
        _("An invoice must say who sends it, and the tariffs folder names no issuer."),
        _("Put this, with your own details, in issuer.yaml in the folder that {@tariffs} names:")
        + f"\n\n{EXAMPLE}",
    )
