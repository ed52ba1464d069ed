"""Asking what each unread column is, and what to do about the rows that were warned of.

Enter alone never changes an amount, and never silences a warning.
"""

from collections.abc import Callable, Iterable
from functools import partial

from gasbill.errors import quoted
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.columns import Binding, numbered, shown_title
from gasbill.ledger.detect.billing_words import billing_word, flag_in_header
from gasbill.ledger.detect.findings.inquiry import Finding
from gasbill.ledger.vocabulary import subject_of
from gasbill.ledger.words import RowState, Subject
from gasbill.loading.layout_file import READINGS
from gasbill.message_kinds import Kind
from gasbill.model.month import parse_date
from gasbill.model.request import CUSTOMER_INPUTS
from gasbill.office.interview.code_questions import ask_about_codes, ask_about_dates
from gasbill.office.interview.dialogue import Dialogue, stopped
from gasbill.office.interview.layout_trial import LayoutTrial
from gasbill.office.interview.likely_inputs import (
    MOST_CODES,
    lacks_a_usage,
    likely_inputs,
    likely_meters,
    may_be_the_plan,
    possible_inputs,
)
from gasbill.output.elements import Heading, Paragraph

_CELLS_SHOWN = 5
_ABOUT_ROWS = (Subject.BILLABLE, Subject.GOODS)
_NOT_BILLED = (RowState.CLOSED, RowState.NOT_BILLED, RowState.NOT_GAS)
# An answer's label, and what it does. One that returns False has the question put again.
_Answer = tuple[str, Callable[[], bool | None]]


class ColumnQuestions:
    """Asks about a ledger's columns, and hands each answer to its trial."""

    def __init__(self, trial: LayoutTrial, dialogue: Dialogue, guesses: Iterable[Finding]) -> None:
        """`guesses` are the warnings that columns are read as something that was only inferred."""
        self._trial, self._dialogue = trial, dialogue
        self._guesses = {each.position: each for each in guesses}
        self._waiting: set[int] = set()
        # The `_key` of each warning whose rows the user has said to bill as they are.
        self._accepted: set[str] = set()

    def ask(self, positions: Iterable[int]) -> None:
        """Ask about these columns, and about each warning and unknown code that is left."""
        self._waiting = set(positions)
        self._about_hidden_rows()
        while True:
            ask_about_codes(self._trial, self._dialogue, apart_from=self._waiting)
            warned = {each.position for each in self._warnings() if each.position is not None}
            if not (warned or self._waiting):
                return
            # The answers that may stop the questions come first, so that few others are lost.
            first = (self._waiting & self._likely_meters()) or warned or self._waiting
            self._waiting.discard(at := min(first))
            while self._about_a_column(at) is False:
                pass

    def accepted_warnings(self) -> list[Finding]:
        """Return the warnings that are left, whose rows are billed as they are this time."""
        return [each for each in self._trial.ledger.findings() if _key(each) in self._accepted]

    def _likely_meters(self) -> set[int]:
        return set(likely_meters(self._trial)) if lacks_a_usage(self._trial) else set()

    def _warnings(self) -> list[Finding]:
        found = self._trial.ledger.findings()
        return [each for each in found if each.is_warning and _key(each) not in self._accepted]

    def _about_hidden_rows(self) -> None:
        for each in self._warnings():
            if each.remark.kind == Kind.HIDDEN_ROWS:
                self._dialogue.show(
                    Heading(_("Are hidden and struck-out rows billed?"), 2),
                    Paragraph(str(each.remark.fact)),
                )
                answers = [
                    (_("Leave those rows unbilled, in this and every later month"), "skip"),
                    (_("Bill them, in this and every later month"), "bill"),
                ]
                rows = self._trial.layout.rows._replace(hidden_rows=self._dialogue.choose(answers))
                self._trial.change(rows=rows)

    def _about_a_column(self, at: int) -> bool | None:
        """Put one question about a column. Return False if it must be put again."""
        warnings = [each for each in self._warnings() if each.position == at]
        read = [each for each in self._trial.columns.bindings if each.position == at]
        self._show(at, warnings, is_read=bool(read))
        if warnings:
            return self._dialogue.choose(self._answers_to_warnings(at, read, warnings))()
        return self._about_a_quiet_column(at, read)

    def _answers_to_warnings(
        self, at: int, read: list[Binding], warnings: list[Finding]
    ) -> list[_Answer]:
        """Return the answers for a column that was warned of, with the likeliest first."""
        settlements = self._settlements(at, warnings)
        if read and all(map(_is_about_a_remark, warnings)):
            return settlements
        likely = read or likely_inputs(at, self._trial)
        answers = settlements if read else [*map(self._reading, likely), *settlements]
        skip, other = self._last_answers(at, warnings)
        if _marks_rows(warnings, self._trial.titles[at]) and Binding("plan", at) not in likely:
            return [skip, *answers, other]
        return [*answers, skip, other]

    def _about_a_quiet_column(self, at: int, read: list[Binding]) -> bool | None:
        """Ask what a column without a warning is. Enter answers only where that is harmless."""
        trial = self._trial
        likely = read or likely_inputs(at, trial)
        answers = list(map(self._reading, likely))
        answers.append((_("It changes no bill"), partial(trial.pass_through, at)))
        is_harmless = bool(read) or not likely or likely[0].input in CUSTOMER_INPUTS
        if not likely and may_be_the_plan(at, trial):
            answers.append(self._reading(Binding("plan", at)))
            is_harmless = False
        if guess := self._guesses.get(at):
            self._dialogue.show(Paragraph(str(guess.remark.fact)))
            is_harmless = False
        answers += self._last_answers(at, [])
        return self._dialogue.choose(answers, has_default=is_harmless)()

    def _last_answers(self, at: int, warnings: list[Finding]) -> tuple[_Answer, _Answer]:
        """Return the two answers that are open for any column."""
        return (
            (_("It marks rows that are not to be billed"), partial(self._skip, at, warnings)),
            (_("Something else"), partial(self._something_else, at)),
        )

    def _show(self, at: int, warnings: list[Finding], *, is_read: bool) -> None:
        """Show what was warned of in a column, and its first cells if it may be anything."""
        trial, facts = self._trial, [Paragraph(_fact_and_cause(each)) for each in warnings]
        if is_read and warnings:
            self._dialogue.show(Heading(_("What is to be done about this?"), 2), *facts)
            return
        cells = [_shown(cell) for cell in trial.preview.samples[at] or trial.cells(at) if cell]
        title = shown_title(trial.titles, at) if trial.layout.header else numbered(at)
        file = trial.asked.file
        question = _("What is the column {title}?", title=title)
        self._dialogue.show(
            Heading(question if file.book == READINGS else f"{file}: {question}", 2),
            Paragraph(_("Cells: {cells}", cells=listing(cells[:_CELLS_SHOWN] or [_("none")]))),
            *facts,
        )

    def _settlements(self, at: int, warnings: list[Finding]) -> list[_Answer]:
        """Return the ways to settle a warning without reading the column differently."""

        def stop() -> None:
            raise stopped(sentences(*(str(each.remark) for each in warnings)))

        columns = self._trial.columns
        answers: list[_Answer] = [
            (_("It changes some bills: stop, so that I can mend the ledger"), stop),
            (
                _("Bill those rows as they are, this time"),
                partial(self._accepted.update, set(map(_key, warnings))),
            ),
        ]
        if at in (*columns.unread(), *columns.positions("item", *CUSTOMER_INPUTS)):
            never = _("It never changes a bill: do not warn of it again")
            answers.append((never, partial(self._trial.ignore, at)))
        return answers

    def _reading(self, binding: Binding) -> _Answer:
        """Return the answer that has a column read as an input, a discount or a fee."""

        def read() -> None:
            self._waiting.update(self._trial.read_as(binding))
            if COLUMN_INPUTS[binding.input].parse is parse_date:
                ask_about_dates(binding, self._trial, self._dialogue)

        own = COLUMN_INPUTS[binding.input]
        if binding.input == SALES:
            return _("A sale: each amount goes on the invoice under this header"), read
        if binding.offer:
            return f"{own.label}: {binding.offer.name}", read
        return " ".join(dict.fromkeys([own.label, own.japanese_name])), read

    def _something_else(self, at: int) -> bool | None:
        self._dialogue.show(Paragraph(_("These are all that its cells can be read as.")))
        readings = map(self._reading, possible_inputs(at, self._trial))
        return self._dialogue.choose([*readings, (_("None of these"), lambda: False)])()

    def _skip(self, at: int, warnings: list[Finding]) -> bool:
        """Ask which cells mark a row that is left out. Those that were warned of come first."""
        rows = self._trial.cells(at)
        marked = sorted(cell for each in warnings for cell in each.cells or ())
        cells = list(dict.fromkeys([*marked, *sorted(rows, key=rows.__getitem__)]))[:MOST_CODES]
        self._dialogue.show(Paragraph(_("Which rows are left out, in this and every later month?")))
        labels = (
            _("{name} (rows: {count:,})", name=_shown(cell), count=rows[cell] or 1)
            for cell in cells
        )
        answers = list(zip(labels, cells, strict=True))
        if chosen := self._dialogue.choose_several(answers, may_be_none=True):
            self._trial.skip(at, chosen)
        return bool(chosen)


def _marks_rows(warnings: list[Finding], title: str) -> bool:
    """Return whether a column seems to mark rows that get no bill, as 空室 or 合計 does."""
    found = (billing_word(cell) for each in warnings for cell in each.cells or ())
    states = {flag_in_header(title), *(word.state for word in found if word)}
    has_totals = any(each.remark.kind == Kind.TOTAL_ROW for each in warnings)
    return has_totals or subject_of(title) in _ABOUT_ROWS or not states.isdisjoint(_NOT_BILLED)


def _is_about_a_remark(warning: Finding) -> bool:
    """Return whether a warning is of a comment or a line of text, and not of any cells."""
    return warning.remark.kind == Kind.UNUSUAL_ROWS and warning.cells is None


def _key(warning: Finding) -> str:
    """Return what tells a warning from the others, even after some of its rows are left out."""
    return f"{warning.position} {warning.remark.kind} {listing(warning.remark.advice[:1])}"


def _fact_and_cause(warning: Finding) -> str:
    """Word a warning without its advice on options, for which the answers stand."""
    return sentences(*map(str, (warning.remark.fact, *warning.remark.advice[:1])))


def _shown(cell: str) -> str:
    return quoted(" ".join(cell.split())) if cell else _("an empty cell")
