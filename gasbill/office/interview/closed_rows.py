"""Asking about rows that are left out as closed, although they show gas that was used."""

from collections.abc import Iterator

from gasbill.i18n import _, listing
from gasbill.ledger.columns import locate
from gasbill.ledger.detect.billing_words import billing_word
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.ledger.detect.profile import PLACES_KEPT
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.selection import NAMED_TO_SKIP
from gasbill.ledger.words import RowState
from gasbill.loading.layout_file import READINGS
from gasbill.model.request import USAGE_INPUTS
from gasbill.office.interview.dialogue import Dialogue, stopped
from gasbill.office.interview.layout_trial import LayoutTrial
from gasbill.output.elements import Heading, Paragraph
from gasbill.place import Place


def ask_about_closed_rows(trial: LayoutTrial, dialogue: Dialogue) -> None:
    """Make sure that a standing rule for closed supplies does not drop somebody's last bill."""
    layout, (calculator, file, options) = trial.layout, trial.asked
    rules = [rule for rule in layout.rows.skip if any(map(_says_closed, rule.values))]
    if not rules or file.book != READINGS:
        return
    positions = [locate(trial.titles, rule.column.column) for rule in rules]
    with open_ledger(calculator, trial.asked.read_by(layout), options, exploring=True) as ledger:
        rows = dict(_with_gas(ledger, positions))
    if not rows:
        return
    fact = _(
        "Rows that are left out for {cells} show gas that was used: {places} (rows: {count:,}).",
        cells=some_cells(rows.values()),
        places=listing(list(rows)[:PLACES_KEPT]),
        count=len(rows),
    )
    dialogue.show(Heading(_("Is a last bill due?"), 2), Paragraph(fact))
    answers = [
        (_("Yes: stop, so that I can mend the ledger"), True),
        (_("No: send them no invoice"), False),
    ]
    if dialogue.choose(answers):
        raise stopped(_("Clear that mark on those rows, and give each one's date under 閉栓日."))


def _says_closed(cell: str) -> bool:
    found = billing_word(cell)
    return found is not None and found.state is RowState.CLOSED


def _with_gas(ledger: Ledger, positions: list[int]) -> Iterator[tuple[Place, str]]:
    """Yield the place and the mark of each closed row that is left out and has a usage."""
    for block, _long_rows, kinds in ledger.blocks:
        skipped = block.only([kinds.get(index) == NAMED_TO_SKIP for index in range(len(block))])
        meters = zip(*(ledger.reader.values(skipped, name) for name in USAGE_INPUTS), strict=True)
        for index, (usage, previous, current) in enumerate(meters):
            has_moved = None not in (previous, current) and previous != current
            marks = filter(_says_closed, (skipped.columns[at][index] for at in positions))
            if (usage or has_moved) and (mark := next(marks, None)):
                yield ledger.file.place(skipped.sheet, skipped.lines[index]), mark
