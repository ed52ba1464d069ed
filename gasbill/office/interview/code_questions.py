"""Asking what the cells of a column that is read stand for: its codes, or its form of date."""

from collections.abc import Collection

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language
from gasbill.inputs.parsers import PERIOD_WORDS
from gasbill.ledger.binding import require_a_value
from gasbill.ledger.columns import Binding, shown_title
from gasbill.ledger.detect.dates import as_date
from gasbill.ledger.vocabulary import is_blank
from gasbill.loading.layout_file import code_key
from gasbill.model.names import code_and_name
from gasbill.office.interview.dialogue import Dialogue, stopped
from gasbill.office.interview.layout_trial import LayoutTrial
from gasbill.office.interview.likely_inputs import date_forms
from gasbill.output.elements import Heading

_CODED = ("plan", "discounts", "fees", "period")
# The answers that give no meaning. No id can be mistaken for one.
_SKIP, _STOP = "(skip)", "(stop)"


def ask_about_codes(trial: LayoutTrial, dialogue: Dialogue, apart_from: Collection[int]) -> None:
    """Ask what each unknown plan, discount, fee or kind of period means, outside some columns."""
    for name, at, offer in trial.columns.bindings:
        if name not in _CODED or offer or at in apart_from:
            continue
        reader, names, rows = trial.ledger.reader, trial.ledger.names, trial.cells(at)
        meanings, answered = _meanings(name, trial), set()
        for cell in sorted(filter(None, rows)):
            try:
                require_a_value(name, reader.decoded(name, cell), names)
            except GasbillError:
                if code_key(cell) not in answered:
                    answered.add(code_key(cell))
                    dialogue.show(Heading(_question(cell, rows[cell], at, trial), 2))
                    _apply(dialogue.choose(meanings), Binding(name, at), cell, trial)


def _question(cell: str, count: int, at: int, trial: LayoutTrial) -> str:
    return _(
        "What does {cell} under {title} stand for (rows: {count:,})?",
        cell=quoted(cell),
        title=shown_title(trial.titles, at),
        count=count,
    )


def _meanings(name: str, trial: LayoutTrial) -> list[tuple[str, str]]:
    """Return the answers for one of an input's codes, each with its label."""
    tariffs = trial.ledger.names.tariffs
    if name == "period":
        is_japanese = language.get() == "ja"
        labels = {
            kind: words.split()[0] if is_japanese else kind for kind, words in PERIOD_WORDS.items()
        }
        labels["estimated"] = "推定" if is_japanese else "estimated"
    elif name == "plan":
        labels = {plan.id: code_and_name(plan) for tariff in tariffs for plan in tariff.plans}
    else:
        offers = trial.ledger.names.claimable(name)
        labels = {"none": _("none"), **{each.id: code_and_name(each) for each in offers}}
    return [
        *((label, meaning) for meaning, label in labels.items()),
        (_("Leave those rows unbilled, in this and every later month"), _SKIP),
        (_("None of these: stop, so that I can mend the ledger or the tariff"), _STOP),
    ]


def _apply(answer: str, binding: Binding, cell: str, trial: LayoutTrial) -> None:
    if answer == _STOP:
        raise stopped()
    if answer == _SKIP:
        trial.skip(binding.position, [cell])
    else:
        trial.add_code(binding.input, cell, answer)


def ask_about_dates(binding: Binding, trial: LayoutTrial, dialogue: Dialogue) -> None:
    """Ask which day a cell such as 070210 is, unless the layout can read the column's dates."""
    name, at, _offer = binding
    cells = [cell for cell in trial.cells(at) if not is_blank(cell)]
    forms, month = date_forms(name, cells, trial), trial.asked.options.month
    if None in forms or trial.layout.dates in forms:
        return
    dialogue.show(Heading(_("Which day is {cell}?", cell=quoted(cells[0])), 2))
    answers = [(f"{as_date(cells[0], name, form, month) or '-'} ({form})", form) for form in forms]
    trial.change(dates=dialogue.choose(answers))
