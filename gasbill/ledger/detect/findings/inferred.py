"""Saying which columns only arithmetic identified, and where a bill depends on that."""

from collections.abc import Iterator, Sequence

from gasbill.i18n import listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import note
from gasbill.model.request import USAGE_INPUTS


def about_inferred(inferred: Sequence[Binding], inquiry: Inquiry) -> Iterator[Finding]:
    """Note what was inferred. Warn of dates that prorate a bill, and of rows that do not add up."""
    read = [each for each in inferred if each in inquiry.columns.bindings]
    if read:
        found = listing(f"{INPUTS[name].label}={inquiry.title(at)}" for name, at, _offer in read)
        fact = phrase("Found by their figures, not by their headers: {columns}.", columns=found)
        yield Finding(None, note(Kind.FILE_READ, fact))
    dates = [each for each in read if each.input not in USAGE_INPUTS]
    for _name, at, _offer in dates[:1]:
        bills = ((each.row[at], inquiry.bill(each)) for each in inquiry.profile.examples(at))
        if cells := [cell for cell, bill in bills if bill and bill.prorated]:
            yield inquiry.warning(
                Kind.MISREAD_COLUMN,
                at,
                "Bills were prorated by {cells} under {title}, which was only inferred to date "
                "the readings.",
                "If that is right, give {options}.",
                cells=some_cells(cells),
                title=inquiry.title(at),
                options=" ".join(inquiry.remedies.read_as(*each[:2]) for each in dates),
            )
    meters = [each for each in inferred if each not in read and each.input in USAGE_INPUTS]
    fit = inquiry.profile.readings_fit
    if meters and fit.differ > fit.cannot_be_read:
        yield inquiry.warning(
            Kind.UNREAD_COLUMN,
            meters[-1].position,
            "With {titles}, the readings give the usage on all but some rows (rows: {count:,}).",
            "Give {options} to have those rows listed.",
            inquiry.remedies.settle(),
            titles=listing(inquiry.title(each.position) for each in meters),
            count=fit.differ,
            options=" ".join(inquiry.remedies.read_as(*each[:2]) for each in meters),
        )
