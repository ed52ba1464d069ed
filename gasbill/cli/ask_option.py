"""The option --ask, which `layout` and `run` share."""

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from gasbill.cli.book_options import BookOptions, MoneyOptions, standing_options, with_standing
from gasbill.cli.messages import reporter
from gasbill.cli.options import TariffOptions, flag, is_typed
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.errors import UsageError
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.ledger.read.input_file import is_a_pipe
from gasbill.model.remark import files_written
from gasbill.model.request import Request
from gasbill.office.books.book_files import BookFiles
from gasbill.output.elements import Heading

if TYPE_CHECKING:
    from gasbill.office.interview.dialogue import Dialogue
    from gasbill.office.interview.interview import Answers

AskOption = Annotated[
    bool, flag("--ask", N_("Ask about whatever is unclear, and save the answers for next month."))
]


class Asked(NamedTuple):
    """The answers, with the tariff options that hold once a layout has had its say."""

    answers: "Answers"
    data: TariffOptions
    books: BookFiles


def ask(
    context: typer.Context,
    paths: list[str],
    reading: ReadOptions,
    data: TariffOptions,
    options: Request,
    *,
    wants_a_layout: bool = False,
    save_as: str | None = None,
    books: BookOptions | None = None,
    money: MoneyOptions | None = None,
) -> Asked:
    """Put the questions about some ledgers and any books, and save the answers."""
    # For start-up: only the questions need these.
    from gasbill.cli.terminal_dialogue import TerminalDialogue
    from gasbill.office.interview.interview import InterviewRequest
    from gasbill.office.interview.whole_interview import hold_interview
    from gasbill.office.layout.layout_draft import refuse_replacing

    if any(map(is_a_pipe, paths)):
        raise UsageError(_("{@ask} needs a file, and not a pipe."), _("Name a file."))
    dialogue = TerminalDialogue()
    earlier = own_path(reading.layout) if reading.layout else _usual_layout(data, dialogue)
    path = earlier if save_as is None else own_path(save_as)
    if path != earlier:
        refuse_replacing(path)
    elif reading.column and os.path.lexists(path):
        raise UsageError(
            _("{@column} cannot be given, since {path} says how the columns are read.", path=path),
            _("Leave it out, or change the answers with 'gasbill layout {@ask}'."),
        )
    is_read = reading.layout or (path == earlier and os.path.lexists(path))
    saved = reading._replace(layout=str(earlier) if is_read else None).file(paths[0])
    data = with_layout(data, saved, context)
    calculator, folder = data.calculator(), _folder(data)
    request = InterviewRequest(
        calculator=calculator,
        files=[reading._replace(layout=None).file(each) for each in paths],
        options=options._replace(utility=data.utility),
        saved=saved.layout,
        layout_path=path,
        wants_a_layout=wants_a_layout,
        has_books="customers" in standing_options(calculator.catalog),
    )
    if wants_a_layout:
        is_elsewhere = is_typed(context, "tariffs") and path.parent != folder
        request = request._replace(
            tariffs=data.tariffs if is_elsewhere else None,
            utility=data.utility if is_typed(context, "utility") else None,
        )
    given = books and with_standing(books, standing_options(calculator.catalog)).files(
        calculator.catalog, money
    )
    answers, read = hold_interview(request, given, folder, dialogue)
    reporter.say(files_written(answers.contents))
    return Asked(answers, data, read)


def ask_debit_day(issue_date: date) -> date | None:
    """Ask for the day of the direct debits."""
    from gasbill.cli.terminal_dialogue import TerminalDialogue
    from gasbill.office.interview.book_questions import ask_for_the_debit_day

    return ask_for_the_debit_day(issue_date, TerminalDialogue())


def _usual_layout(data: TariffOptions, dialogue: "Dialogue") -> Path:
    """Return the path of the tariffs folder's layout, or else the path for a first one."""
    from gasbill.office.layout.layout_draft import unused_name

    if (folder := _folder(data)) is None:
        return Path("layout.yaml")
    layouts = data.calculator().catalog.own.layouts
    if len(layouts) > 1:
        dialogue.show(Heading(_("Which layout is this ledger read by?"), 2))
        return dialogue.choose([(str(path), path) for path in layouts])
    return layouts[0] if layouts else unused_name(folder / "layout.yaml")


def _folder(data: TariffOptions) -> Path | None:
    path = None if data.tariffs is None else own_path(data.tariffs)
    return path if path and path.is_dir() else None
