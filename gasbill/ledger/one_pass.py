"""For speed: judging a ledger while it is priced, so that a large file is read only once.

`open_ledger` reads a file twice, first for its profile and then for its bills. Here the work starts
on the verdict of the first rows, and the rest are profiled as they pass. The whole file is judged
again at its end, before anything is published. If that verdict differs, the work is done over.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import TypeVar

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Completer, Ledger, SurveyedFile, require_no_obstacle
from gasbill.ledger.read.input_file import InputFile
from gasbill.model.request import Request

T = TypeVar("T")
# The first verdict rests on this many cells.
FIRST_CELLS = 40_000


class _Overturned(Exception):
    """The whole file gave another verdict than its first rows."""


def in_one_pass(
    calculator: Calculator,
    file: InputFile,
    options: Request,
    work: Callable[[Ledger], T],
    *,
    audited: str | None = None,
    complete: Completer | None = None,
) -> T:
    """Do some work on a ledger. It must leave nothing behind until it has read every block."""
    with ExitStack() as stack:
        opened = SurveyedFile(calculator, file, options, stack, audited=audited, complete=complete)
        rest = opened.survey.profiled(opened.book.parts())
        first = _first_blocks(rest)

        def is_overturned() -> bool:
            for _block in rest:
                pass
            return _verdict(opened.ledger(iter(()))) != _verdict(provisional)

        def blocks() -> Iterator[ScreenedBlock]:
            while first:
                yield first.pop(0)
            yield from rest
            if is_overturned():
                raise _Overturned

        provisional = opened.ledger(blocks())
        try:
            return work(require_no_obstacle(provisional))
        except _Overturned:
            pass
        except GasbillError:  # which may come of the first verdict alone
            if not is_overturned():
                raise
        return work(require_no_obstacle(opened.ledger(opened.survey.screened(opened.book.parts()))))


def _first_blocks(blocks: Iterator[ScreenedBlock]) -> list[ScreenedBlock]:
    first, cells = [], 0
    for each in blocks:
        first.append(each)
        cells += len(each.block) * len(each.block.columns) + len(each.long_rows)
        if cells >= FIRST_CELLS:
            break
    return first


def _verdict(ledger: Ledger) -> tuple[object, ...]:
    """Return what was decided from the profile. If any of it changes, so may the bills."""
    utilities = [tariff.id for tariff in ledger.names.tariffs]
    return ledger.layout, utilities, str(ledger.obstacle)
