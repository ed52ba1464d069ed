"""Saying how a ledger was read, and which of its rows are bad."""

from collections.abc import Iterable, Iterator, Sequence

from gasbill.errors import quoted
from gasbill.i18n import listing
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.ledger.columns import Binding
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.tally import Tally
from gasbill.message_kinds import Kind
from gasbill.model.names import display_name
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, Severity, report
from gasbill.model.request import CUSTOMER_INPUTS
from gasbill.text.encoding import encoding_title


def reading_report(ledger: Ledger, tally: Tally) -> list[Remark]:
    """Say how a file was read, what was found in it, and which of its rows are bad."""
    bad_rows = bad_row_remarks(tally.problems, tally.whole.rejected)
    return [how_it_was_read(ledger), *tally.remarks, *bad_rows]


def how_it_was_read(ledger: Ledger) -> Remark:
    """Say how the file was read, and which column gave each input."""
    columns, sheets = ledger.columns, ledger.book.sheets
    encoding, lines = sheets[0].sheet.encoding, sheets[0].lines
    origin = (
        encoding_title(encoding)
        if encoding
        else listing(quoted(each.sheet.name or "") for each in sheets)
    )

    def used(bindings: Iterable[Binding]) -> str:
        pairs = (
            (
                display_name(each.offer) if each.offer else COLUMN_INPUTS[each.input].label,
                " ".join(columns.titles[each.position].split()),
            )
            for each in bindings
        )
        return listing(name if title == name else f"{name}={title}" for name, title in pairs)

    own = [each for each in columns.bindings if each.position not in ledger.added]
    who = used(each for each in own if each.input in CUSTOMER_INPUTS)
    return report(
        Kind.FILE_READ,
        phrase(
            "Read {name} ({origin}, header on line {line}).",
            name=ledger.file,
            origin=origin,
            line=listing(lines),
        )
        if lines
        else phrase("Read {name} ({origin}, no header).", name=ledger.file, origin=origin),
        "Columns used: {columns}.",
        phrase("Customers are known by: {columns}.", columns=who) if who else None,
        columns=used(each for each in own if each.input not in CUSTOMER_INPUTS) or "-",
        place=ledger.file.place(),
    )


def bad_row_remarks(problems: Sequence[Problem], bad_rows: int) -> Iterator[Remark]:
    """Yield an error for each of the first bad rows, and one for how many more there are."""
    for problem in problems:
        place, fact = problem.place, as_written(problem.described)
        whose = (
            phrase("(customer {number})", number=place.customer[:60]) if place.customer else None
        )
        remark = Remark(Severity.ERROR, Kind.BAD_ROW, fact, place=place, is_labelled=False)
        yield remark.headed_by(place).adding(whose)
    if more := bad_rows - len(problems):
        fact = phrase("... and {count:,} more bad rows.", count=more)
        yield Remark(Severity.ERROR, Kind.MORE_BAD_ROWS, fact, is_labelled=False)
