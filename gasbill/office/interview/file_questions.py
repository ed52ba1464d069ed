"""Asking about a ledger as a whole: which month it is for, and which sheets are read."""

from contextlib import ExitStack

from gasbill.errors import quoted
from gasbill.i18n import _
from gasbill.ledger.detect.title_month import names_a_month
from gasbill.ledger.read.book import open_file
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.loading.layout_file import READINGS
from gasbill.model.month import Month, parse_month
from gasbill.office.interview.dialogue import Dialogue
from gasbill.office.interview.layout_trial import LayoutTrial
from gasbill.output.elements import Heading, Paragraph


def needs_a_month(trial: LayoutTrial) -> bool:
    """Return whether the month must be asked for, since no column that is read gives it."""
    options, layout = trial.asked.options, trial.layout
    if (
        trial.asked.file.book != READINGS
        or options.month
        or options.dates.reading_date
        or options.dates.end
    ):
        return False
    names = [each.sheet.name or "" for each in trial.ledger.book.sheets]
    titles = [trial.titles[at] for at in trial.columns.positions("usage", "current_reading")]
    has_monthly_sheets = any(map(names_a_month, names)) and is_sheet_unclear(trial)
    is_chosen_by_month = has_monthly_sheets or any(map(names_a_month, titles))
    has_a_column = trial.columns.has("month", "reading_date", "end") and layout.dates != "mm/dd"
    return is_chosen_by_month or not has_a_column


def ask_for_the_month(dialogue: Dialogue) -> Month:
    dialogue.show(Heading(_("Which month were the meters read in?"), 2))
    return dialogue.enter(_("The month, such as 2025-02 or R7.2"), parse_month)


def is_sheet_unclear(trial: LayoutTrial) -> bool:
    """Return whether a sheet that is not read may have readings too."""
    return any(each.is_warning for each in trial.ledger.book.remarks)


def ask_for_the_sheets(trial: LayoutTrial, dialogue: Dialogue) -> tuple[str, ...]:
    """Return the names of the sheets to read, or no names for every sheet that has readings."""
    book = trial.ledger.book
    with ExitStack() as stack:
        workbook = open_file(trial.asked.file, stack)
        assert not isinstance(workbook, HeadedSheet)
        visible = [name for name, sheet in workbook.worksheets.items() if not sheet.hidden]
    names = list(dict.fromkeys([book.sheets[0].sheet.name or "", *visible]))
    dialogue.show(
        Heading(_("Which sheets are billed?"), 2),
        *(Paragraph(str(each.fact)) for each in book.remarks if each.is_warning),
    )
    answers: list[tuple[str, tuple[str, ...]]] = [(quoted(name), (name,)) for name in names]
    if sum(map(names_a_month, names)) < 2:
        answers.append((_("Every sheet that has readings"), ()))
    chosen = dialogue.choose_several(answers, may_be_none=False)
    return () if () in chosen else tuple(name for each in chosen for name in each)


def suit_any_month(sheets: tuple[str, ...]) -> bool:
    """Return whether a choice of sheets can be saved, since none is named for a month."""
    return not any(map(names_a_month, sheets))
