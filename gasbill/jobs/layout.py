"""Showing how a file would be read, and saving that as a layout."""

import json
import os
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.files import own_path, write_whole
from gasbill.i18n import _
from gasbill.inputs.table import INPUTS
from gasbill.ledger.opened import Ledger, check_options, require_usage
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.run.pricing import BillOptions
from gasbill.loading.layout import CODED_INPUTS, DATE_FORMS, SEPARATORS
from gasbill.model.caveat import WarningNote
from gasbill.model.numbers import exact
from gasbill.text.spelling import fold

_PREVIEWED = 5
_MAX_CODES = 20


class RowPreview(NamedTuple):
    """One row's bill, or the reason why it has none."""

    line: int
    customer: str
    outcome: Priced | str


class LayoutPreview(NamedTuple):
    """An open ledger, with what its first rows come to."""

    ledger: Ledger
    previews: list[RowPreview]
    # Why no row could be tried.
    obstacle: GasbillError | None


@exact
def explore(calculator: Calculator, ledger: Ledger) -> LayoutPreview:
    """Price a ledger's first few rows, to show what the reading of its columns leads to."""
    previews: list[RowPreview] = []
    options = BillOptions(lambda bill, _difference: bill, shows_days=True)
    identity = ledger.columns.positions("customer", "name")
    try:
        require_usage(ledger)
        check_options(calculator, ledger)
        for block, bills, rejects in Run(calculator, ledger, options):
            for index, bill in enumerate(bills[:_PREVIEWED]):
                customer = " ".join(column[index] for column in block.columns_at(identity))
                previews.append(RowPreview(block.lines[index], customer, bill))
            for bad in rejects:
                previews.append(RowPreview(bad.line, bad.problem.customer, bad.problem.described))
            if len(previews) >= _PREVIEWED:
                break
    except GasbillError as error:
        return LayoutPreview(ledger, [], error)
    return LayoutPreview(ledger, sorted(previews, key=attrgetter("line"))[:_PREVIEWED], None)


def sample_cells(ledger: Ledger, at: int, count: int) -> list[str]:
    """Return a column's first few different cells, shortened for display."""
    cells = dict.fromkeys(" ".join(cell.split()) for cell in ledger.sample.columns[at][:1000])
    return [cell if len(cell) <= 20 else cell[:17] + "..." for cell in cells if cell][:count]


def save_layout(ledger: Ledger, path: Path, tariffs: str | None, utility: str | None) -> None:
    """Write how a ledger was read as a commented layout file. Nothing is overwritten."""
    if os.path.lexists(path):
        raise GasbillError(
            _("{path} already exists, and nothing was written.", path=path),
            _("Name another file, or delete that one."),
        )
    lines = [
        _(
            "# How to read a file such as {name}. Edit it, and give it as {@layout}.",
            name=_yaml_text(Path(ledger.file.path).name),
        ),
        "format: 1",
    ]
    lines += _file_keys(ledger)
    if tariffs:
        with suppress(ValueError):  # on Windows, another drive has no relative path
            tariffs = os.path.relpath(own_path(tariffs), path.parent)
        lines.append(f"tariffs: {_yaml_text(Path(tariffs).as_posix())}")
    if utility:
        lines.append(f"utility: {_yaml_text(utility)}")
    lines += [*_column_keys(ledger), *_code_keys(ledger)]
    write_whole({path: "".join(f"{line}\n" for line in lines).encode()})


def _file_keys(ledger: Ledger) -> Iterator[str]:
    """Yield the layout's lines about the file as a whole. Those not needed are commented out."""
    first, layout = ledger.book.sheets[0], ledger.file.layout
    header = first.lines[0] if len(first.lines) == 1 else first.lines or "none"
    yield f"header: {header}  " + _("# its line, a list of lines, or none")
    if layout and layout.widths:
        yield f"widths: {list(layout.widths)}"
    if not ledger.book.is_workbook:
        encoding = "encoding: " + (first.sheet.encoding or "").removesuffix("-sig")
        # Plain ASCII this month says nothing about next month's encoding.
        is_ascii = all(cell.isascii() for row in first.sheet.head.cells for cell in row)
        yield f"# {encoding}" if is_ascii else encoding
        for name, mark in SEPARATORS.items():
            if mark == first.sheet.separator:
                yield f"separator: {name}"
    elif ledger.file.all_sheets:
        yield "sheets: all"
    else:
        names = ", ".join(_yaml_text(each.sheet.name or "") for each in ledger.book.sheets)
        yield f"sheets: [{names}]" if ledger.file.sheets else f"# sheets: [{names}]"
    if layout and layout.dates:
        yield f"dates: {layout.dates}"
    else:
        hint = _("# only for dates such as 070210: {forms}", forms=", ".join(DATE_FORMS))
        yield f"# dates: reiwa-yymmdd  {hint}"


def _column_keys(ledger: Ledger) -> Iterator[str]:
    """Yield the layout's `columns` and `ignore`, which between them list every column."""
    by_key: dict[str, list[int]] = defaultdict(list)
    for binding in ledger.columns.bindings:
        by_key[binding.key].append(binding.position)
    yield ""
    yield _("# Each input, with its column's header or its position from 1.")
    yield "columns:"
    for key, positions in by_key.items():
        references = ", ".join(_reference(ledger, at) for at in positions)
        value = f"[{references}]" if len(positions) > 1 else references
        yield f"  {key}: {value}{_samples(ledger, positions[0])}"
    unused = [each.name for each in INPUTS.values() if each.name not in by_key]
    yield from (
        f"  # {line}"
        for line in textwrap.wrap(_("Other inputs: {names}", names=", ".join(unused)), 90)
    )
    yield ""
    yield _("# Columns that pass through unread. A column that is listed nowhere stops the run.")
    yield "ignore:" if ledger.columns.unread() else "ignore: []"
    for at in ledger.columns.unread():
        doubt = (
            "  " + _("# CHECK: this may change a bill.")
            if isinstance(ledger.remarks.get(at), WarningNote)
            else ""
        )
        yield f"  - {_reference(ledger, at)}{doubt}{_samples(ledger, at)}"


def _code_keys(ledger: Ledger) -> Iterator[str]:
    """Yield the layout's `codes`, or a commented example if there are none."""
    yield ""
    yield _("# What the office's codes stand for. 'gasbill plans' lists the ids.")
    if ledger.file.layout and ledger.file.layout.codes:
        yield "codes:"
        for name, codes in ledger.file.layout.codes.items():
            pairs = (
                f"{_yaml_text(field.key)}: {_yaml_text(field.string() or '')}"
                for field in codes.values()
            )
            yield f"  {name}: {{{', '.join(pairs)}}}"
        return
    yield "# codes:"
    yield '#   plan: {"01": general, "07": heating}'
    yield '#   discounts: {"0": none, "9": set}'


def _reference(ledger: Ledger, at: int) -> str:
    """Return how the layout names a column: by its header if that is safe, or else by number."""
    titles = ledger.columns.titles
    is_unique = sum(fold(title) == fold(titles[at]) for title in titles) == 1
    is_plain = titles[at].strip() and titles[at].isprintable() and "  " not in titles[at]
    return (
        _yaml_text(titles[at].strip())
        if ledger.book.sheets[0].header.rows and is_unique and is_plain
        else str(at + 1)
    )


def _samples(ledger: Ledger, at: int) -> str:
    """Return a comment with some of a column's codes. Names and addresses are kept out of it."""
    is_coded = (
        not ledger.book.sheets[0].header.rows
        or at in ledger.remarks
        or at in ledger.columns.positions(*CODED_INPUTS)
    )
    cells = [
        cell
        for cell in sample_cells(ledger, at, _MAX_CODES if at in ledger.remarks else 3)
        if cell.isprintable()
    ]
    return f"  # {', '.join(cells)}" if is_coded and cells else ""


def _yaml_text(text: str) -> str:
    """Return a text as YAML, in quotes unless it is safe without them."""
    is_bare = re.fullmatch(r"[^\W\d][\w.-]*", text) and text.lower() != "null"
    return text if is_bare else json.dumps(text, ensure_ascii=not text.isprintable())
