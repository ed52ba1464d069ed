"""The rows that the office leaves out: by what a column says, or because they are hidden."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, mention
from gasbill.ledger.columns import locate
from gasbill.loading.layout_file import Layout, Reference, RowRule, RowRules, code_key
from gasbill.loading.source import FaultyFiles
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import fold

# Why a row was left out.
NOT_CHOSEN, NAMED_TO_SKIP, HIDDEN = "not-chosen", "named-to-skip", "hidden"
# gasbill itself leaves out a row that an earlier invoice has billed.
ALREADY_INVOICED = "already-invoiced"
# The customer list leaves this customer out, or shows that they had closed.
NOT_OPEN = "not-open"
LEFT_OUT = (NOT_CHOSEN, NAMED_TO_SKIP, HIDDEN, ALREADY_INVOICED, NOT_OPEN)
# The rows that are still gas customers', unlike an electricity meter's that `only` turns down.
CUSTOMERS_LEFT_OUT = (NAMED_TO_SKIP, HIDDEN, NOT_OPEN)


def row_rules(
    layout: Layout | None, only: Iterable[str], skip: Iterable[str], hidden_rows: str | None
) -> RowRules:
    """Read the options' rules, and put them together with a layout's."""
    chosen = tuple(_parse_rule("only", text) for text in only)
    skipped = tuple(_parse_rule("skip", text) for text in skip)
    return with_rules(layout.rows if layout else RowRules(), RowRules(chosen, skipped, hidden_rows))


def with_rules(saved: RowRules, given: RowRules) -> RowRules:
    """Add some rules to a layout's `skip`, and let them replace its `only` for the same column."""
    return RowRules(
        only=tuple((_by_column(saved.only) | _by_column(given.only)).values()),
        skip=tuple(_by_column([*saved.skip, *given.skip]).values()),
        hidden_rows=given.hidden_rows or saved.hidden_rows,
    )


def _parse_rule(option: str, text: str) -> RowRule:
    title, equals, value = text.replace("＝", "=", "=" not in text).partition("=")
    if not (equals and title.strip()):
        raise UsageError(
            _(
                "{option} takes HEADER=VALUE, but got {text}.",
                option=mention(option),
                text=quoted(text),
            ),
            _("Write it like 種別=ガス."),
        )
    return RowRule(Reference(title.strip()), (value.strip(),))


def _by_column(rules: Iterable[RowRule]) -> dict[str, RowRule]:
    """Merge the rules that name the same column."""
    merged: dict[str, RowRule] = {}
    for rule in rules:
        earlier = merged.setdefault(key := fold(str(rule.column.column)), rule)
        merged[key] = earlier._replace(values=tuple(dict.fromkeys(earlier.values + rule.values)))
    return merged


class Selection:
    """Applies the office's rules to a file's rows."""

    def __init__(self, rules: RowRules, titles: Sequence[str], layout: Layout | None) -> None:
        self._only = [_located(rule, titles, layout) for rule in rules.only]
        self._skip = [_located(rule, titles, layout) for rule in rules.skip]
        self._skips_hidden = rules.hidden_rows == "skip"

    def left_out(self, block: RowBlock, hidden_lines: Collection[int]) -> dict[int, str]:
        """Return why each row of a block that is not to be billed is left out."""
        reasons: dict[int, str] = {}
        for at, values in self._only:
            others = {cell for cell in set(block.columns[at]) if _spelling(cell) not in values}
            reasons |= dict.fromkeys(_rows_with(others, block.columns[at]), NOT_CHOSEN)
        for at, values in self._skip:
            named = {cell for cell in set(block.columns[at]) if _spelling(cell) in values}
            reasons |= dict.fromkeys(_rows_with(named, block.columns[at]), NAMED_TO_SKIP)
        if self._skips_hidden and hidden_lines:
            reasons |= dict.fromkeys(_rows_with(hidden_lines, block.lines), HIDDEN)
        return reasons


def _located(rule: RowRule, titles: Sequence[str], layout: Layout | None) -> tuple[int, set[str]]:
    """Return the position of a rule's column, and its values as they are compared."""
    try:
        return locate(titles, rule.column.column), set(map(_spelling, rule.values))
    except GasbillError as error:
        if not (rule.column.line and layout and layout.source):
            raise
        layout.source.fault(rule.column.line, error.problem, error.remedy)
        raise FaultyFiles(layout.source.faults) from None


def _spelling(cell: str) -> str:
    """Return a cell for comparison, whatever its case, width, spaces and leading zeros."""
    return code_key("".join(unicodedata.normalize("NFKC", cell).casefold().split()))


def _rows_with(wanted: Collection[object], cells: Sequence[object]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell in wanted] if wanted else []
