"""The warning for each column that may change a bill and is not read, with its remedy."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.layout import named_by_cells
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.detect.suspicion import (
    has_known_kind,
    is_result_header,
    is_total_header,
    numbers_the_rows,
    suspicion,
)
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    WORDS,
    input_for_header,
    is_about_another_time,
    normal_header,
    says_none,
)
from gasbill.model.month import Month, parse_date, parse_month
from gasbill.model.request import Customer, Request
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import narrow, nearest

_SUGGESTED = {
    "code": "plan",
    "discount": "discounts",
    "month": "month",
    "rate": "unit_rate",
}


class UnreadColumns:
    """Judges the columns that are not read. One that is empty at first is judged when it fills."""

    def __init__(
        self,
        columns: Columns,
        sample: Sample,
        options: Request,
        names: TariffNames,
        settled: Collection[int],
    ) -> None:
        self._columns, self._options, self._names = columns, options, names
        unread = [at for at in columns.unread() if at not in settled]
        self.warnings = {at: warning for at in unread if (warning := self._warning(at, sample))}
        self._empty_so_far = {
            at: set(sample.columns[at])
            for at in unread
            if at not in self.warnings and all(map(says_none, sample.values(at)))
        }

    def see(self, block: RowBlock) -> Iterator[str]:
        """Yield a warning for each column that begins to say something doubtful in this block."""
        for at, seen in list(self._empty_so_far.items()):
            if seen.issuperset(block.columns[at]):
                continue
            later = Sample(block.columns)
            seen.update(block.columns[at])
            if all(map(says_none, later.values(at))):
                continue
            del self._empty_so_far[at]
            name, title = named_by_cells(later.values(at), self._names), self._columns.titles[at]
            if (
                name
                and name not in self._columns.declined
                and not is_about_another_time(normal_header(title))
                and not (name == "plan" and self._columns.has(name))
            ):
                raise GasbillError(
                    _(
                        "The column {title} is empty in the first rows, and has the tariff's "
                        "names further down.",
                        title=quoted(title),
                    ),
                    _("Read it with {@column} {name}={title}.", name=name, title=quoted(title)),
                )
            if warning := self._warning(at, later):
                yield warning

    def _warning(self, at: int, sample: Sample) -> str | None:
        """Return the warning for a column, or None if nothing suggests that it changes a bill."""
        columns, values = self._columns, sample.values(at)
        title = columns.titles[at]
        shown, meant = quoted(title or f"#{at + 1}"), input_for_header(title)[0]
        if meant in (*columns.declined, *Customer._fields, "paid") or all(map(says_none, values)):
            return None
        if named := self._names.any_offer(title):
            field, offer = named
            if {field, offer.id} & columns.declined:
                return None
            return _(
                "The column {title} is named after {name}, and is not read. "
                "To bill it where it is ticked, give {@column} {id}={title}.",
                title=shown,
                name=offer.name,
                id=offer.id,
            )
        finished = any(map(is_total_header, columns.titles))
        kind = suspicion(title, values, finished=finished)
        if kind is None and (is_result_header(title) or has_known_kind(title)):
            kind = self._kind_by_names(title, values)
        elif kind in (None, "figure") and not meant:
            meant = self._misspelt(title)
            kind = "misspelt" if meant else kind or self._kind_by_names(title, values)
        if kind is None or self._is_explained(kind, at, sample, meant):
            return None
        problem = _(
            "The column {title} ({cells}) is passed through, not read, and may change a bill.",
            title=shown,
            cells=listing(
                map(quoted, sorted(value[:20] for value in values if not says_none(value))[:3])
            ),
        )
        return sentences(
            problem,
            _remedy(kind, meant, shown),
            _("If it changes none, ignore it in a layout ('gasbill layout')."),
        )

    def _kind_by_names(self, title: str, values: set[str]) -> str | None:
        """Return "code" or "discount" if some cells are the tariff's plans or discounts."""
        if (
            len(values) > 50
            or is_result_header(title)
            or (has_known_kind(title) and not is_about_another_time(normal_header(title)))
        ):
            return None
        words = [value for value in values if not (value.isdigit() or says_none(value))]
        if any(map(self._names.plan, words)) and not self._columns.has("plan"):
            return "code"
        is_about_now = not is_about_another_time(normal_header(title))
        return "discount" if is_about_now and any(map(self._names.any_offer, words)) else None

    def _misspelt(self, title: str) -> str | None:
        """Return the input that a header nearly names, as paln and usage2 do."""
        word = normal_header(title)
        unread = [
            each
            for each, name in WORDS.items()
            if name not in Customer._fields and not self._columns.has(name)
        ]
        stem = re.sub(r"(\d+|id|code|name|type|コード|区分|\(.*\))$", "", word)
        swapped = (known for known in unread if sorted(known) == sorted(word))
        close = stem if stem in unread else next(swapped, None) or nearest(word, unread, 0.8)
        return WORDS[close] if close else None

    def _is_explained(self, kind: str, at: int, sample: Sample, meant: str | None) -> bool:
        """Return whether what the column says is known from elsewhere, or changes nothing."""
        columns, cells = self._columns, sample.columns[at]
        name = meant or _SUGGESTED.get(kind)
        if name in columns.declined:
            return True
        if (
            kind in ("figure", "misspelt")
            and not meant
            and (numbers_the_rows(cells) or (at == 0 and _is_key(cells)))
        ):
            return True
        if (
            kind == "period"
            and meant == "reading_date"
            and _all_fall_in(sample.values(at), self._options.month)
        ):
            return True
        if kind == "period":
            has_length = columns.has("days", "start", "previous_reading_date")
            is_move = meant in ("moved_in", "moved_out", "period") or re.search(
                "開栓|閉栓|入居|退去|日割", columns.titles[at]
            )
            is_unread_input = meant and not columns.has(meant)
            is_redundant = has_length and not is_move and not is_unread_input
            return is_redundant or _are_old(sample.values(at), self._options.month)
        if kind == "month":
            return columns.has("month", "reading_date", "end") or _all_say(
                sample.values(at), self._options.month
            )
        if meant in ("previous_reading", "current_reading"):
            return columns.has("usage")
        if kind in ("code", "discount") and name and columns.has(name):
            # A code beside the names that it stands for.
            read = sample.columns[columns.positions(name)[0]]
            return len(set(zip(read, cells, strict=True))) == len(set(read)) == len(set(cells))
        return False


def _is_key(cells: Sequence[str]) -> bool:
    """Return whether the filled cells are all different numbers."""
    filled = list(filter(None, cells))
    return len(set(filled)) == len(filled) and all(cell.isdigit() for cell in filled)


def _are_old(values: set[str], month: Month | None) -> bool:
    """Return whether all values are dates more than two months before the reading month."""
    with suppress(GasbillError):
        return month is not None and all(
            month.since(Month.of(parse_date(value))) > 2 for value in values
        )
    return False


def _all_fall_in(values: set[str], month: Month | None) -> bool:
    """Return whether all values are dates without a year in the month that is billed."""
    return month is not None and all(
        re.fullmatch(rf"0?{month.number}[/月]\d\d?日?", narrow(value)) for value in values
    )


def _all_say(values: set[str], month: Month | None) -> bool:
    """Return whether all values name the month that is billed."""
    with suppress(GasbillError):
        return month is not None and all(
            re.fullmatch(f"0?{month.number}月?分?", narrow(value)) or parse_month(value) == month
            for value in values
        )
    return False


def _remedy(kind: str, meant: str | None, title: str) -> str:
    if kind == "amount" and not meant:
        return _("To bill it, give the tariff a fee or discount of that name with 'yen: given'.")
    if kind == "exchange" and not meant:
        return _(
            "For a meter exchange, give the columns 取外指針 and 取付指針, or the whole usage."
        )
    if kind == "multiplier":
        return _("gasbill applies no multiplier, so give the corrected usage.")
    name = meant or _SUGGESTED.get(kind)
    return sentences(
        _(
            "If it means {label}, give {@column} {name}={title}.",
            label=INPUTS[name].label,
            name=name,
            title=title,
        )
        if name
        else _("If it is an input, give {@column} INPUT={title}.", title=title),
        _("A layout can say what its codes mean.") if kind in ("code", "discount") else "",
        _("A layout can say how its dates are written.") if kind == "period" else "",
    )
