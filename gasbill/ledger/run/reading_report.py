"""Saying how a ledger was read, and which of its rows are bad."""

from collections.abc import Iterable, Iterator, Sequence

from gasbill.errors import quoted
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.names import display_name
from gasbill.model.request import Customer
from gasbill.text.encoding import encoding_title


def columns_line(ledger: Ledger) -> str:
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
                display_name(each.offer) if each.offer else INPUTS[each.input].label,
                " ".join(columns.titles[each.position].split()),
            )
            for each in bindings
        )
        return listing(name if title == name else f"{name}={title}" for name, title in pairs)

    who = used(each for each in columns.bindings if each.input in Customer._fields)
    return sentences(
        _(
            "Read {name} ({origin}, header on line {line}).",
            name=ledger.file,
            origin=origin,
            line=listing(lines),
        )
        if lines
        else _("Read {name} ({origin}, no header).", name=ledger.file, origin=origin),
        _(
            "Columns used: {columns}.",
            columns=used(each for each in columns.bindings if each.input not in Customer._fields)
            or "-",
        ),
        _("Customers are known by: {columns}.", columns=who) if who else "",
    )


def problem_lines(problems: Sequence[Problem], bad_rows: int) -> Iterator[str]:
    """Yield a line for each of the first bad rows, and one for how many more there are."""
    for problem in problems:
        customer = (
            " " + _("(customer {number})", number=number[:60])
            if (number := problem.place.customer)
            else ""
        )
        yield f"{problem.place}: {problem.described}{customer}"
    if more := bad_rows - len(problems):
        yield _("... and {count:,} more bad rows.", count=more)
