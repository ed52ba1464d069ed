"""The view and record of how a file would be read."""

from collections.abc import Iterator

from gasbill.i18n import _, listing, sentences
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.ledger.opened import Ledger
from gasbill.loading.layout_file import READINGS
from gasbill.model.names import display_name
from gasbill.office.layout.layout_preview import LayoutPreview
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.records import envelope
from gasbill.reports.shared_wording import figure, month_title
from gasbill.text.figures import grouped


def layout_record(explored: LayoutPreview) -> Record:
    ledger = explored.ledger
    inputs = {binding.position: binding.key for binding in ledger.columns.bindings}
    rows = [
        {
            "position": at + 1,
            "header": title,
            "input": inputs.get(at),
            "samples": explored.samples[at][:3],
            "warning": sentences(*map(str, ledger.warnings_about(at))) or None,
        }
        for at, title in enumerate(ledger.columns.titles)
    ]
    bills = [
        {"line": line, "total": None, "reason": outcome}
        if isinstance(outcome, str)
        else {"line": line, "total": outcome.total, "reason": None}
        for line, _customer, outcome in explored.previews
    ]
    return envelope(None, None, {"rows": rows, "bills": bills})


def layout_view(explored: LayoutPreview) -> Iterator[Element]:
    """Yield what each column is read as, and the first bills that come of it."""
    ledger = explored.ledger
    yield Heading(_("How {name} is read", name=ledger.file))
    rows = [
        [str(at + 1), title, _reading(ledger, at), listing(explored.samples[at][:3])]
        for at, title in enumerate(ledger.columns.titles)
    ]
    strong = sorted({binding.position for binding in ledger.columns.bindings})
    yield Grid(["#", _("Header"), _("Read as"), _("Cells")], rows, [0], strong)
    if ledger.file.book == READINGS:
        yield Heading(_("The first bills"), 2)
    if explored.obstacle:
        yield Paragraph(str(explored.obstacle))
    bills = [
        [
            str(line),
            customer,
            month_title(outcome.source.month),
            display_name(outcome.shown.contract.plan),
            grouped(outcome.usage),
            figure(outcome.shown.days),
            grouped(outcome.total),
        ]
        for line, customer, outcome in explored.previews
        if not isinstance(outcome, str)
    ]
    yield Grid(
        [_("Line"), _("Customer"), _("Month"), _("Plan"), _("m3"), _("Days"), _("Yen")],
        bills,
        [0, 4, 5, 6],
    ).without_empty_columns()
    for line, _customer, outcome in explored.previews:
        if isinstance(outcome, str):
            yield Paragraph(_("Line {line}: {problem}", line=line, problem=outcome))


def _reading(ledger: Ledger, at: int) -> str:
    """Say what a column is read as, or that it is not read."""
    for binding in ledger.columns.bindings:
        if binding.position == at:
            name = (
                display_name(binding.offer) if binding.offer else COLUMN_INPUTS[binding.input].label
            )
            return _("{name} (by its cells)", name=name) if at in ledger.by_cells else name
    if ledger.warnings_about(at):
        return _("NOT READ: see the warning")
    return _("passed through") if ledger.file.book == READINGS else _("not read")
