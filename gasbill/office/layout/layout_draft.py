"""Saving how a file was read as a layout, for the office to edit and use each month."""

import json
import os
import re
import textwrap
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import own_path, write_whole
from gasbill.i18n import _, language
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.binding import positions_of
from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.columns import locate, positions_headed
from gasbill.ledger.detect.findings.remedies import Remedies
from gasbill.ledger.monthly_columns import chosen_by_month, headed_with_a_month
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.book import Book
from gasbill.loading.layout_file import (
    CODED_INPUTS,
    DATE_FORMS,
    READINGS,
    SEPARATORS,
    Reference,
)
from gasbill.office.layout.layout_preview import LayoutPreview

# In characters, most of which are twice as wide in Japanese.
_COMMENT_WIDTHS = {"en": 90, "ja": 55}


def save_layout(
    explored: LayoutPreview, path: Path, tariffs: str | None, utility: str | None
) -> None:
    """Write how a ledger was read as a commented layout file. Nothing is overwritten."""
    refuse_replacing(path)
    ledger = explored.ledger
    undecided = [at for at in range(len(ledger.book.titles)) if ledger.warnings_about(at)]
    write_whole({path: layout_text(explored, path, tariffs, utility, undecided).encode()})


def refuse_replacing(path: Path) -> None:
    """Refuse to write a layout over a file that is there already."""
    if os.path.lexists(path):
        raise GasbillError(
            _("{path} already exists, and nothing was written.", path=path),
            _("Name another file, or delete that one."),
        )


def unused_name(path: Path) -> Path:
    """Return the path, or if it is taken the first free one such as layout-2.yaml."""
    others = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(each for each in chain([path], others) if not os.path.lexists(each))


def layout_text(
    explored: LayoutPreview,
    path: Path,
    tariffs: str | None,
    utility: str | None,
    undecided: Sequence[int],
) -> str:
    """Word how a ledger was read as a commented layout, which is to be saved at `path`."""
    ledger = explored.ledger
    monthly = _left_to_the_month(ledger)
    lines = [
        _(
            "# How to read a file such as {name}. Edit it, and give it as {@layout}.",
            name=yaml_text(Path(ledger.file.path).name),
        ),
        "format: 1",
    ]
    if ledger.file.book != READINGS:
        lines[0] = _(
            "# How to read a book such as {name}. Keep this in the tariffs folder.",
            name=yaml_text(Path(ledger.file.path).name),
        )
        lines.append(f"book: {ledger.file.book}")
    lines += _file_keys(ledger)
    if tariffs:
        lines.append(f"tariffs: {yaml_path(tariffs, path.parent)}")
    if utility:
        lines.append(f"utility: {yaml_text(utility)}")
    if monthly:
        hint = _("# the reading month chooses among the columns that are headed with a month")
        lines.append(f"months_in_headers: true  {hint}")
    lines += [
        *_column_keys(explored, monthly),
        *_unread_keys(explored, [at for at in undecided if at not in monthly], monthly),
        *_row_keys(ledger),
        *(() if BOOKS[ledger.file.book].has_entries else _code_keys(ledger)),
    ]
    return "".join(f"{line}\n" for line in lines)


def _left_to_the_month(ledger: Ledger) -> set[int]:
    """Return the columns headed with a month, if the month alone chooses the ones that are read."""
    monthly = headed_with_a_month(ledger.book.titles)
    read = {each for each in ledger.columns.bindings if each.position in monthly}
    chosen = chosen_by_month(ledger.book, ledger.names, ledger.reader.options.month)
    return monthly if read and read == chosen else set()


def _file_keys(ledger: Ledger) -> Iterator[str]:
    """Yield the layout's lines about the file as a whole. Those not needed are commented out."""
    first, layout = ledger.book.sheets[0], ledger.layout
    header = first.lines[0] if len(first.lines) == 1 else first.lines or "none"
    yield f"header: {header}  " + _("# its line, a list of lines, or none")
    if layout.widths:
        yield f"widths: {list(layout.widths)}"
    elif ledger.obstacle and len(ledger.columns.titles) == 1 and not ledger.book.is_workbook:
        yield "# widths: [4, 20, 5]  " + _("# for fixed-width fields, in place of separator")
    if not ledger.book.is_workbook:
        encoding = "encoding: " + (first.sheet.encoding or "").removesuffix("-sig")
        # Plain ASCII this month says nothing about next month's encoding.
        is_ascii = all(cell.isascii() for row in first.sheet.head.cells for cell in row)
        yield f"# {encoding}" if is_ascii else encoding
        for name, mark in SEPARATORS.items():
            if mark == first.sheet.separator:
                yield f"separator: {name}"
    elif ledger.file.all_sheets or (layout.all_sheets and not ledger.file.sheets):
        yield "sheets: all"
    else:
        read = [each.sheet.name or "" for each in ledger.book.sheets]
        stated = read if ledger.file.sheets else layout.sheets
        line = f"sheets: [{', '.join(map(yaml_text, stated or read))}]"
        yield line if stated else f"# {line}"
    if layout.dates:
        yield f"dates: {layout.dates}"
    else:
        hint = _("# only for dates such as 070210: {forms}", forms=", ".join(DATE_FORMS))
        yield f"# dates: reiwa-yymmdd  {hint}"


def _column_keys(explored: LayoutPreview, monthly: Collection[int]) -> Iterator[str]:
    """Yield the layout's `columns`, which are those that are read."""
    ledger = explored.ledger
    by_key = ledger.columns.by_key()
    yield ""
    yield _("# Each input, with its column's header or its position from 1.")
    listed = {key: positions for key, positions in by_key.items() if positions[0] not in monthly}
    yield "columns:" if listed or not monthly else "columns: {}"
    for key, positions in listed.items():
        references = ", ".join(_reference(ledger, at) for at in positions)
        value = f"[{references}]" if len(positions) > 1 else references
        yield f"  {key}: {value}{_samples(explored, positions[0])}"
    unused = [name for name in BOOKS[ledger.file.book].inputs if name not in by_key]
    yield from _comment(_("Other inputs: {names}", names=", ".join(unused)))
    if sales := ledger.columns.positions(SALES):
        yield ""
        yield _("# Columns of sales. Each amount goes on the invoice under its header.")
        yield f"sales: [{', '.join(_reference(ledger, at) for at in sales)}]"


def _unread_keys(
    explored: LayoutPreview, undecided: Sequence[int], monthly: Collection[int]
) -> Iterator[str]:
    """Yield `undecided`, `watch` and `ignore`. Only what the user has settled is ignored."""
    ledger, titles = explored.ledger, explored.ledger.book.titles
    ignored = positions_of(ledger.layout.ignore, titles) - set(undecided)
    watched = [at for at in ledger.columns.unread() if at not in (*undecided, *ignored, *monthly)]
    # The heading says this once for them all.
    how_to_settle = Remedies(titles, has_saved_layout=ledger.file.layout is not None).settle()
    if undecided:
        yield ""
        yield _("# UNDECIDED: each of these keeps warning until you settle it. Move it to columns,")
        yield _("# name its rows under skip or only, or move it to ignore if it changes no bill.")
        yield "undecided:"
        for at in undecided:
            for found in ledger.warnings_about(at):
                advice = tuple(each for each in found.advice if each != how_to_settle)
                yield from _comment(str(found._replace(advice=advice)))
            yield f"  - {_reference(ledger, at)}"
    yield ""
    yield _("# Columns that pass through, with a warning in any month when they bear on a bill.")
    yield from _list_of_columns("watch", watched, explored)
    yield ""
    yield _("# Columns that never change a bill. A column that is listed nowhere stops the run.")
    yield from _list_of_columns("ignore", sorted(ignored), explored)


def _list_of_columns(key: str, positions: Sequence[int], explored: LayoutPreview) -> Iterator[str]:
    yield f"{key}:"
    for at in positions:
        yield f"  - {_reference(explored.ledger, at)}{_samples(explored, at)}"
    for each in getattr(explored.ledger.layout, key):  # other months' files may have these
        if isinstance(each.column, str) and not positions_of([each], explored.ledger.book.titles):
            yield f"  - {yaml_text(each.column)}"


def _row_keys(ledger: Ledger) -> Iterator[str]:
    """Yield `only`, `skip` and `hidden_rows`, or commented examples of those not stated."""
    rules = ledger.layout.rows
    yield ""
    yield _("# Which rows are billed.")
    for key, stated, example in (
        ("only", rules.only, "{種別: [ガス]}"),
        ("skip", rules.skip, "{供給区分: [閉栓, 休止]}"),
    ):
        yield f"{key}:" if stated else f"# {key}: {example}"
        for rule in stated:
            column = _reference(ledger, locate(ledger.book.titles, rule.column.column))
            yield f"  {column}: [{', '.join(map(yaml_text, rule.values))}]"
    if rules.hidden_rows:
        yield f"hidden_rows: {rules.hidden_rows}"
    elif ledger.profile.hidden.count:
        yield _(
            "# UNDECIDED: hidden and struck-out rows keep warning until this says bill or skip."
        )
        yield "# hidden_rows: skip"


def _comment(text: str) -> Iterator[str]:
    """Yield a text as indented comment lines, in which nothing can break out of the comment."""
    plain = "".join(character if character.isprintable() else " " for character in text)
    lines = textwrap.wrap(plain, _COMMENT_WIDTHS[language.get()], break_on_hyphens=False)
    return (f"  # {line}" for line in lines)


def _code_keys(ledger: Ledger) -> Iterator[str]:
    """Yield the layout's `codes`, or a commented example if there are none."""
    yield ""
    yield _("# What the office's codes stand for. 'gasbill plans' lists the ids.")
    if ledger.layout.codes:
        yield "codes:"
        for name, codes in ledger.layout.codes.items():
            pairs = (
                f"{yaml_text(code.text)}: {yaml_text(code.meaning)}" for code in codes.values()
            )
            yield f"  {name}: {{{', '.join(pairs)}}}"
        return
    yield "# codes:"
    yield '#   plan: {"01": general, "07": heating}'
    yield '#   discounts: {"0": none, "9": set}'


def reference_to(book: Book, at: int) -> Reference:
    """Return how a layout names a column: by its header if that is safe, or else by number."""
    title = book.titles[at]
    is_unique = len(positions_headed(book.titles, title)) == 1
    is_plain = title.strip() and title.isprintable() and "  " not in title
    is_named = book.sheets[0].header.rows and is_unique and is_plain
    return Reference(title.strip() if is_named else at + 1)


def _reference(ledger: Ledger, at: int) -> str:
    column = reference_to(ledger.book, at).column
    return yaml_text(column) if isinstance(column, str) else str(column)


def _samples(explored: LayoutPreview, at: int) -> str:
    """Return a comment with some of a column's codes. Names and addresses are kept out of it."""
    ledger = explored.ledger
    is_coded = not ledger.book.sheets[0].header.rows or at in ledger.columns.positions(
        *CODED_INPUTS
    )
    cells = [cell for cell in explored.samples[at][:3] if cell.isprintable()]
    return f"  # {', '.join(cells)}" if is_coded and cells else ""


def yaml_text(text: str) -> str:
    """Return a text as YAML, in quotes unless it is safe without them."""
    is_bare = re.fullmatch(r"[^\W\d][\w.-]*", text) and text.lower() != "null"
    return text if is_bare else json.dumps(text, ensure_ascii=not text.isprintable())


def yaml_path(path: str, folder: Path) -> str:
    """Return a path as a YAML file in some folder gives it."""
    found = os.path.abspath(own_path(path))
    with suppress(ValueError):  # on Windows, another drive has no relative path
        found = os.path.relpath(found, folder)
    return yaml_text(Path(found).as_posix())
