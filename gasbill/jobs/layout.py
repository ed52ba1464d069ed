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


class Preview(NamedTuple):
    """A row's bill, or why it has none."""

    line: int
    customer: str
    outcome: Priced | str


class LayoutPreview(NamedTuple):
    ledger: Ledger
    previews: list[Preview]
    # Why no row could be tried.
    obstacle: GasbillError | None


@exact
def explore(calculator: Calculator, ledger: Ledger) -> LayoutPreview:
    """Price a ledger's first few rows, to show what the reading of its columns leads to."""
    previews: list[Preview] = []
    options = BillOptions(lambda bill, _difference: bill, shows_days=True)
    identity = ledger.columns.positions("customer", "name")
    try:
        require_usage(ledger)
        check_options(calculator, ledger)
        for block, bills, rejects in Run(calculator, ledger, options):
            for index, bill in enumerate(bills[:_PREVIEWED]):
                customer = " ".join(column[index] for column in block.columns_at(identity))
                previews.append(Preview(block.lines[index], customer, bill))
            for bad in rejects:
                previews.append(Preview(bad.line, bad.problem.customer, bad.problem.described))
            if len(previews) >= _PREVIEWED:
                break
    except GasbillError as error:
        return LayoutPreview(ledger, [], error)
    return LayoutPreview(ledger, sorted(previews, key=attrgetter("line"))[:_PREVIEWED], None)


def sample_cells(ledger: Ledger, at: int, count: int) -> list[str]:
    cells = dict.fromkeys(" ".join(cell.split()) for cell in ledger.sample.columns[at][:1000])
    return [cell if len(cell) <= 20 else cell[:17] + "..." for cell in cells if cell][:count]


def save_layout(ledger: Ledger, path: Path, tariffs: str | None, utility: str | None) -> None:
    if os.path.lexists(path):
        raise GasbillError(
            _("{path} already exists, and nothing was written.", path=path),
            _("Name another file, or delete that one."),
        )
    lines = [
        _(
            "# How to read a file such as {name}. Edit it, and give it as {@layout}.",
            name=_text(Path(ledger.file.path).name),
        ),
        "format: 1",
    ]
    lines += _file_keys(ledger)
    if tariffs:
        with suppress(ValueError):  # on Windows, another drive has no relative path
            tariffs = os.path.relpath(own_path(tariffs), path.parent)
        lines.append(f"tariffs: {_text(Path(tariffs).as_posix())}")
    lines += [f"utility: {_text(utility)}"] if utility else []
    write_whole(
        {path: "\n".join([*lines, *_column_keys(ledger), *_code_keys(ledger), ""]).encode()}
    )


def _file_keys(ledger: Ledger) -> Iterator[str]:
    first, layout = ledger.book.sheets[0], ledger.file.layout
    lines = first.lines
    yield f"header: {lines if lines[1:] else lines[0] if lines else 'none'}  " + _(
        "# its line, a list of lines, or none"
    )
    if layout and layout.widths:
        yield f"widths: {list(layout.widths)}"
    if first.sheet.name is None:
        # Plain ASCII this month says nothing about next month's encoding.
        is_telling = not all(cell.isascii() for row in first.sheet.head.cells for cell in row)
        yield (
            "# " * (not is_telling)
            + f"encoding: {(first.sheet.encoding or '').removesuffix('-sig')}"
        )
        yield from (
            f"separator: {name}"
            for name, mark in SEPARATORS.items()
            if mark == first.sheet.separator
        )
    elif ledger.file.all_sheets:
        yield "sheets: all"
    else:
        yield (
            "# " * (not ledger.file.sheets)
            + f"sheets: [{', '.join(_text(each.sheet.name or '') for each in ledger.book.sheets)}]"
        )
    yield (
        f"dates: {layout.dates}"
        if layout and layout.dates
        else "# dates: reiwa-yymmdd  "
        + _("# only for dates such as 070210: {forms}", forms=", ".join(DATE_FORMS))
    )


def _column_keys(ledger: Ledger) -> Iterator[str]:
    by_key: dict[str, list[int]] = defaultdict(list)
    for binding in ledger.columns.bindings:
        by_key[binding.offer.id if binding.offer else binding.input].append(binding.position)
    yield ""
    yield _("# Each input, with its column's header or its position from 1.")
    yield "columns:"
    for key, positions in by_key.items():
        references = ", ".join(_reference(ledger, at) for at in positions)
        value = f"[{references}]" if positions[1:] else references
        yield f"  {key}: {value}{_samples(ledger, positions[0])}"
    unused = [each.name for each in INPUTS.values() if each.name not in by_key]
    yield from (
        f"  # {line}"
        for line in textwrap.wrap(_("Other inputs: {names}", names=", ".join(unused)), 90)
    )
    yield ""
    yield _("# Columns that pass through unread. A column that is listed nowhere stops the run.")
    yield "ignore:" + " []" * (not ledger.columns.unread())
    for at in ledger.columns.unread():
        doubt = (
            "  " + _("# CHECK: this may change a bill.")
            if isinstance(ledger.remarks.get(at), WarningNote)
            else ""
        )
        yield f"  - {_reference(ledger, at)}{doubt}{_samples(ledger, at)}"


def _code_keys(ledger: Ledger) -> Iterator[str]:
    yield ""
    yield _("# What the office's codes stand for. 'gasbill plans' lists the ids.")
    if ledger.file.layout and ledger.file.layout.codes:
        yield "codes:"
        for name, codes in ledger.file.layout.codes.items():
            pairs = (
                f"{_text(field.key)}: {_text(field.string() or '')}" for field in codes.values()
            )
            yield f"  {name}: {{{', '.join(pairs)}}}"
        return
    yield "# codes:"
    yield '#   plan: {"01": general, "07": heating}'
    yield '#   discounts: {"0": none, "9": set}'


def _reference(ledger: Ledger, at: int) -> str:
    titles = ledger.columns.titles
    is_unique = sum(fold(title) == fold(titles[at]) for title in titles) == 1
    is_plain = titles[at].strip() and titles[at].isprintable() and "  " not in titles[at]
    return (
        _text(titles[at].strip())
        if ledger.book.sheets[0].header.rows and is_unique and is_plain
        else str(at + 1)
    )


def _samples(ledger: Ledger, at: int) -> str:
    """Customers' names and addresses stay out of a file that may be shared."""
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


def _text(text: str) -> str:
    is_bare = re.fullmatch(r"[^\W\d][\w.-]*", text) and text.lower() != "null"
    return text if is_bare else json.dumps(text, ensure_ascii=not text.isprintable())
