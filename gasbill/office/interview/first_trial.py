"""Where the questions start: from the saved layout if it fits, or else from what is detected."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.binding import (
    bind,
    binding_for,
    new_columns,
    positions_of,
    require_a_value,
)
from gasbill.ledger.columns import Binding, Columns, positions_headed, shown_title
from gasbill.ledger.detect.findings.inquiry import Finding
from gasbill.ledger.detect.obstacles import unusable_form
from gasbill.ledger.detect.title_month import is_for_month
from gasbill.ledger.monthly_columns import headed_with_a_month
from gasbill.ledger.opened import (
    Ledger,
    fitted_layout,
    naming_the_file,
    open_book,
    open_ledger,
    tariff_names,
)
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.selection import Selection
from gasbill.ledger.vocabulary import input_for_header
from gasbill.loading.layout_file import CODED_INPUTS, READINGS, Layout, Reference, RowRule, RowRules
from gasbill.model.month import Month
from gasbill.model.request import USAGE_INPUTS
from gasbill.office.interview.layout_trial import AskedLedger, LayoutTrial


class FirstTrial(NamedTuple):
    """A ledger before any question about its columns."""

    trial: LayoutTrial
    # The columns that no earlier answer covers.
    new_columns: list[int]
    # Why the saved layout cannot read the file, if it cannot.
    misfit: str | None = None
    # The warnings about columns that were only inferred, which a layout no longer gives.
    guesses: Sequence[Finding] = ()


def first_trial(asked: AskedLedger, saved: Layout | None) -> FirstTrial:
    """Read a ledger by the saved layout, or else afresh with whichever answers still apply."""
    if saved is None:
        return _detected(asked, None)
    try:
        return _by_saved_layout(asked, saved._replace(source=None))
    except GasbillError as error:
        return _detected(asked, saved)._replace(misfit=error.problem)


def _by_saved_layout(asked: AskedLedger, saved: Layout) -> FirstTrial:
    month, file = asked.options.month, asked.read_by(saved)
    names = tariff_names(asked.calculator.catalog, asked.options.utility, saved)
    with ExitStack() as stack:
        book = open_book(file, month, stack, exploring=True)
        layout = fitted_layout(saved, file.rows, book, names, month)
        columns = bind(layout, book.titles, names)
        Selection(saved.rows, book.titles, None)  # which refuses a rule for a missing column
        _refuse_another_month(saved, columns, month)
        new = set(new_columns(layout, saved.rows, columns, book.is_filled))
    if not layout.header and (new or _begins_with_a_header(book.sheets[0])):
        raise GasbillError(_("It had no header, and its columns may have moved."))
    trial = LayoutTrial(asked, book, layout, columns.bindings)
    _refuse_unreadable_columns(trial)
    return FirstTrial(trial, sorted(new | positions_of(layout.undecided, book.titles)))


def _begins_with_a_header(sheet: HeadedSheet) -> bool:
    return any(input_for_header(cell)[0] in USAGE_INPUTS for row in sheet.below[:1] for cell in row)


def _refuse_unreadable_columns(trial: LayoutTrial) -> None:
    """Refuse a layout that reads a column in which most cells are now something else."""
    for each in trial.columns.bindings:
        rows = trial.cells(each.position)
        bad = sum(rows[cell] for cell in rows if cell and not trial.can_read(each, cell))
        if each.input not in CODED_INPUTS and 2 * bad > rows.total() > 1:
            title = shown_title(trial.titles, each.position)
            raise GasbillError(_("Most cells under {title} cannot be read as before.", title=title))


def _refuse_another_month(saved: Layout, columns: Columns, month: Month | None) -> None:
    """Refuse a layout that finds no column for this month, or that reads another month's."""
    if month and saved.months_in_headers and not columns.has("usage", "current_reading"):
        raise GasbillError(_("It is not clear which columns are for {month}.", month=month))
    fits = [is_for_month(title, month) for title in columns.titles]
    for at in columns.positions("usage", "current_reading"):
        if fits[at] is False and any(fits):
            title = shown_title(columns.titles, at)
            raise GasbillError(_("The column {title} is another month's.", title=title))


def _detected(asked: AskedLedger, earlier: Layout | None) -> FirstTrial:
    with open_ledger(*asked, exploring=True) as ledger, naming_the_file(asked.file):
        refusal = unusable_form(ledger.book.sheets[0], ledger.columns, asked.options)
        if refusal and asked.file.book == READINGS:
            raise refusal
    start = ledger.layout._replace(rows=RowRules(), watch=())
    trial = LayoutTrial(asked, ledger.book, start, ledger.columns.bindings)
    new = {at for at in ledger.columns.unread() if any(ledger.profile.cells(at))}
    new |= ledger.by_cells
    new -= positions_of(start.ignore, trial.titles)
    if earlier:
        new -= _carry_over(earlier, trial, ledger)
    guesses = [
        each for each in ledger.findings() if each.is_warning and each.position in ledger.by_cells
    ]
    return FirstTrial(trial, sorted(new), guesses=guesses)


def _carry_over(earlier: Layout, trial: LayoutTrial, ledger: Ledger) -> set[int]:
    """Apply an earlier layout to the headers that are still there, and return their positions."""
    titles, names = trial.titles, ledger.names
    answered = _still_there(earlier.watch, titles)
    for at in _still_there(earlier.ignore, titles):
        trial.ignore(at)
        answered.add(at)
    for at in _still_there(earlier.sales, titles):
        trial.read_as(Binding(SALES, at))
        answered.add(at)
    for key, references in earlier.columns.items():
        for at in _still_there(references, titles):
            with suppress(GasbillError):  # the tariff may have lost a discount
                trial.read_as(binding_for(key, at + 1, titles, names, earlier.book))
                answered.add(at)
                for text, meaning, _line in earlier.codes.get(key, {}).values():
                    with suppress(GasbillError):
                        require_a_value(key, meaning, names)
                        trial.add_code(key, text, meaning)

    def applying(rules: Sequence[RowRule]) -> tuple[RowRule, ...]:
        return tuple(rule for rule in rules if _still_there([rule.column], titles))

    rows = earlier.rows._replace(only=applying(earlier.rows.only), skip=applying(earlier.rows.skip))
    trial.change(rows=rows, tariffs=earlier.tariffs, utility=earlier.utility)
    return answered | _still_there((rule.column for rule in (*rows.only, *rows.skip)), titles)


def _still_there(references: Iterable[Reference], titles: Sequence[str]) -> set[int]:
    """Return the columns that are surely the same: known by a header that names no month."""
    found = (positions_headed(titles, each) for each, _line in references if isinstance(each, str))
    return {each[0] for each in found if len(each) == 1} - headed_with_a_month(titles)
