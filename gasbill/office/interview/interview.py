"""The questions about how some ledgers, or one of the other books, are read."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.detect.findings.inquiry import Finding
from gasbill.ledger.read.input_file import InputFile
from gasbill.loading.layout_file import READINGS, Layout, Reference, layout_in
from gasbill.loading.source import Source
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.model.request import Request
from gasbill.office.interview.closed_rows import ask_about_closed_rows
from gasbill.office.interview.column_questions import ColumnQuestions
from gasbill.office.interview.dialogue import Dialogue, number_up_to, stopped
from gasbill.office.interview.file_questions import (
    ask_for_the_month,
    ask_for_the_sheets,
    is_sheet_unclear,
    needs_a_month,
    suit_any_month,
)
from gasbill.office.interview.first_trial import FirstTrial, first_trial
from gasbill.office.interview.layout_trial import AskedLedger, LayoutTrial
from gasbill.office.layout.layout_draft import layout_text
from gasbill.office.layout.layout_table import layout_view
from gasbill.output.elements import Heading, Paragraph

_SAVE, _ONCE, _CHANGE, _STOP = range(4)


class InterviewRequest(NamedTuple):
    """Some ledgers to ask about, and where the answers are kept."""

    calculator: Calculator
    # Each has only what the options say, and no layout.
    files: Sequence[InputFile]
    options: Request
    # The answers from earlier months, and the file that the new ones are saved in.
    saved: Layout | None
    layout_path: Path
    # Whether a layout is wanted even if there is nothing to ask. It then keeps the options too.
    wants_a_layout: bool = False
    # What a new layout is to state under `tariffs` and `utility`.
    tariffs: str | None = None
    utility: str | None = None
    # Whether other books have names, terms or sales that the first bills lack.
    has_books: bool = False


class Answers(NamedTuple):
    """The ledgers as they are to be read, with their month and the files to write."""

    files: list[InputFile]
    month: Month | None
    contents: dict[Path, bytes]
    # For the month's record: each warning in spite of which the rows are billed.
    notes: list[Remark]
    # Whether a ledger without a saved layout has numbers and no names.
    lacks_names: bool


class Interview:
    """Asks what is not known yet about some files, and words the answers as a layout."""

    def __init__(self, request: InterviewRequest, dialogue: Dialogue) -> None:
        self._request, self._dialogue = request, dialogue
        self._options, self._saved = request.options, request.saved
        self._new_text: str | None = None
        self._notes: list[Remark] = []
        self._lacks_names = False

    def hold(self) -> Answers:
        """Put every question. Nothing is written yet."""
        request, path = self._request, self._request.layout_path
        files = [self._about_a_ledger(file) for file in request.files]
        contents = {}
        old = request.saved.source if request.saved else None
        if self._new_text and not (old and (old.path, old.text) == (path, self._new_text)):
            contents = with_backup(path, self._new_text)
        return Answers(files, self._options.month, contents, self._notes, self._lacks_names)

    def _about_a_ledger(self, file: InputFile) -> InputFile:
        """Ask about one ledger, and return it as it is to be read."""
        first, sheets = self._with_month_and_sheets(file)
        trial, before = first.trial, first.trial.layout
        if first.misfit:
            problem = _(
                "{path} does not fit the layout {layout}: {problem}",
                path=file,
                layout=self._request.layout_path,
                problem=first.misfit,
            )
            self._dialogue.show(Heading(_("The ledger's form has changed"), 2), Paragraph(problem))
        if sheets is not None and suit_any_month(sheets):
            trial.change(sheets=sheets, all_sheets=not sheets)
        questions = ColumnQuestions(trial, self._dialogue, first.guesses)
        questions.ask(first.new_columns)
        ask_about_closed_rows(trial, self._dialogue)
        is_new = first.new_columns or first.misfit or trial.layout != before
        if is_new or self._request.wants_a_layout:
            # Where ledgers differ in form, the layout stays that of the first.
            may_save = not first.misfit or file is self._request.files[0]
            layout: Layout | None = self._confirmed(first, questions, may_save)
        else:
            layout = self._saved
        # A file with only this month's reading gets its names from the journals.
        if trial.columns.has("previous_reading", "usage") and self._request.saved is None:
            self._lacks_names |= trial.columns.has("customer") and not trial.columns.has("name")
        if accepted := questions.accepted_warnings():
            layout = self._accepting(accepted, layout or trial.layout)
        return trial.asked.read_by(layout) if layout else trial.asked.file

    def _confirmed(self, first: FirstTrial, questions: ColumnQuestions, may_save: bool) -> Layout:
        """Let the user change answers until the bills are right, and return them as a layout."""
        trial = first.trial
        while (answer := self._confirm(trial, may_save, has_default=not first.misfit)) == _CHANGE:
            trial.forget(at := self._which_column(trial))
            skipped = trial.layout.rows.skip
            questions.ask([at])
            if trial.layout.rows.skip != skipped:
                ask_about_closed_rows(trial, self._dialogue)
        text = self._text_of(trial)
        layout = layout_in(Source(self._request.layout_path, text))
        if answer == _ONCE:
            return layout._replace(source=None)
        self._saved, self._new_text = layout, text
        return layout

    def _accepting(self, warnings: Sequence[Finding], layout: Layout) -> Layout:
        """Turn the accepted warnings into notes for this run, since any warning stops `run`."""
        self._notes += (
            note(
                Kind(each.remark.kind),
                "{fact} They were billed as they are, as you answered.",
                fact=each.remark.fact,
                place=each.remark.place,
            )
            for each in warnings
        )
        columns = (Reference(each.position + 1) for each in warnings if each.position is not None)
        return layout._replace(ignore=[*layout.ignore, *columns])

    def _with_month_and_sheets(self, file: InputFile) -> tuple[FirstTrial, tuple[str, ...] | None]:
        """Ask for the month and the sheets if need be. Return the trial and any chosen sheets."""

        def begin() -> FirstTrial:
            asked = AskedLedger(self._request.calculator, file, self._options)
            return first_trial(asked, self._saved)

        first, sheets = begin(), None
        while True:
            if needs_a_month(first.trial):
                self._options = self._options._replace(month=ask_for_the_month(self._dialogue))
            elif sheets is None and is_sheet_unclear(first.trial):
                sheets = ask_for_the_sheets(first.trial, self._dialogue)
                file = file._replace(sheets=sheets, all_sheets=not sheets)
            else:
                return first, sheets
            first = begin()

    def _confirm(self, trial: LayoutTrial, may_save: bool, *, has_default: bool) -> int:
        """Show how the ledger is read and its first bills, and ask whether that is right."""
        preview, columns = trial.preview, trial.columns
        # Last month's file gives the other reading, but only once the month is run.
        has_one_reading = columns.has("current_reading") and columns.has("customer")
        can_bill = preview.ledger.obstacle is None or has_one_reading
        has_bills = any(not isinstance(each.outcome, str) for each in preview.previews)
        is_likely = has_bills or (can_bill and preview.ledger.obstacle is not None)
        is_a_ledger = trial.asked.file.book == READINGS
        if not is_a_ledger:
            is_likely = can_bill
        elif preview.ledger.obstacle:
            problem = (
                _("The previous readings will be taken from last month.")
                if has_one_reading
                else _("No column is read as the usage, and no two as the readings.")
            )
            preview = preview._replace(obstacle=GasbillError(problem))
        if self._request.has_books:  # a row may lack only what the customer list will give
            priced = [each for each in preview.previews if not isinstance(each.outcome, str)]
            preview = preview._replace(previews=priced)
        self._dialogue.show(*layout_view(preview), Heading(_("Is this right?"), 2))
        if self._request.has_books:
            is_likely = can_bill
            self._dialogue.show(Paragraph(_("These bills are without what the other books add.")))
        elif is_a_ledger and not columns.has("name"):
            self._dialogue.show(Paragraph(_("No column is read as the name, which invoices need.")))
        answers = []
        if can_bill and may_save:
            answers.append((_("Yes: save it as {path}", path=self._request.layout_path), _SAVE))
        if can_bill and not self._request.wants_a_layout:
            answers.append((_("Yes, but only this time: save nothing"), _ONCE))
        answers += [(_("No: change a column"), _CHANGE), (_("No: stop"), _STOP)]
        answer = self._dialogue.choose(answers, has_default=has_default and is_likely)
        if answer == _STOP:
            raise stopped()
        return answer

    def _which_column(self, trial: LayoutTrial) -> int:
        parse = partial(number_up_to, len(trial.titles))
        return self._dialogue.enter(_("The column's number, under # above"), parse) - 1

    def _text_of(self, trial: LayoutTrial) -> str:
        """Word the answers as a layout file. The options of `run` are not among them."""
        request, layout, ledger = self._request, trial.layout, trial.ledger
        if not request.wants_a_layout:
            file = ledger.file._replace(sheets=(), all_sheets=False)
            ledger = ledger._replace(file=file, layout=layout)
        elif not suit_any_month(ledger.file.sheets):
            ledger = ledger._replace(file=ledger.file._replace(sheets=()))
        return layout_text(
            trial.preview._replace(ledger=ledger),
            request.layout_path,
            request.tariffs or layout.tariffs,
            request.utility or layout.utility,
            undecided=(),
        )


def with_backup(path: Path, text: str) -> dict[Path, bytes]:
    """Return a file's new content, after a copy of any old one, which may have comments."""
    backup = {path.with_name(f"{path.name}.bak"): path.read_bytes()} if path.is_file() else {}
    return backup | {path: text.encode()}
