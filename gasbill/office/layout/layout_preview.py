"""Trying a file's first rows, to show how it would be read."""

from collections.abc import Sequence
from itertools import chain, islice
from operator import attrgetter
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.run.pricing import BillOptions
from gasbill.loading.layout_file import READINGS
from gasbill.model.numbers import exact
from gasbill.text.safety import masked

_PREVIEWED = 5


class RowPreview(NamedTuple):
    """One row's bill, or the reason why it has none."""

    line: int
    customer: str
    outcome: Priced | str


class LayoutPreview(NamedTuple):
    """An open ledger, with what its first rows come to."""

    ledger: Ledger
    # By column, the different cells in the first rows, shortened for display.
    samples: list[list[str]]
    previews: list[RowPreview]
    # Why no row could be tried.
    obstacle: GasbillError | None


@exact
def explore(calculator: Calculator, ledger: Ledger) -> LayoutPreview:
    """Price a ledger's first few rows, to show what the reading of its columns leads to."""
    first = list(islice(ledger.blocks, 1))
    samples = [_samples(first, at) for at in range(len(ledger.columns.titles))]
    for at in ledger.columns.positions("account_number"):
        samples[at] = list(map(masked, samples[at]))
    if ledger.obstacle or ledger.file.book != READINGS:
        return LayoutPreview(ledger, samples, [], ledger.obstacle)
    try:
        previews = _first_bills(calculator, ledger._replace(blocks=chain(first, ledger.blocks)))
    except GasbillError as error:
        return LayoutPreview(ledger, samples, [], error)
    return LayoutPreview(ledger, samples, previews, None)


def _first_bills(calculator: Calculator, ledger: Ledger) -> list[RowPreview]:
    check_options(calculator, ledger)
    previews: list[RowPreview] = []
    options = BillOptions(lambda bill, _difference: bill, shows_days=True)
    identity = ledger.columns.positions("customer", "name")
    for block, bills, rejects, *_others in Run(calculator, ledger, options):
        for index, bill in enumerate(bills[:_PREVIEWED]):
            customer = " ".join(column[index] for column in block.columns_at(identity))
            previews.append(RowPreview(block.lines[index], customer, bill))
        for bad in rejects:
            previews.append(
                RowPreview(bad.line, bad.problem.place.customer or "", bad.problem.described)
            )
        if len(previews) >= _PREVIEWED:
            break
    return sorted(previews, key=attrgetter("line"))[:_PREVIEWED]


def _samples(blocks: Sequence[ScreenedBlock], at: int) -> list[str]:
    cells = dict.fromkeys(
        " ".join(cell.split())
        for block, _long_rows, kinds in blocks
        for index, cell in enumerate(block.columns[at])
        if kinds.get(index) in MAY_BE_BILLED
    )
    return [cell if len(cell) <= 20 else cell[:17] + "..." for cell in cells if cell]
