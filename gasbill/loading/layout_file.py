"""Reading a layout: a saved account of how an office's file is to be read."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.inputs.table import INPUTS
from gasbill.loading.fields import Field, keyed, root_of
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import FaultyFiles, Source
from gasbill.model.numbers import Quantity
from gasbill.model.request import ADDRESS_INPUTS, CLAIM_INPUTS
from gasbill.text.encoding import codec_named
from gasbill.text.spelling import narrow

DATE_FORMS = (
    "reiwa-yymmdd",
    "heisei-yymmdd",
    "yymmdd",
    "mm/dd/yyyy",
    "dd/mm/yyyy",
    "mm/dd",
    "serial",
)
SEPARATORS = {"comma": ",", "tab": "\t", "semicolon": ";", "pipe": "|"}
HIDDEN_ROWS = ("bill", "skip")
# Inputs that may be spread over several columns.
PLURAL_INPUTS = (*CLAIM_INPUTS, *ADDRESS_INPUTS)
# What a file of rows is to the office: its ledger of readings, or one of its other books.
BOOK_KINDS = ("readings", "customers", "sales", "payments")
READINGS, CUSTOMER_LIST, SALES_BOOK, PAYMENTS_BOOK = BOOK_KINDS
CODED_INPUTS = ("plan", "discounts", "fees", "period", "utility", "payment_method")
_COUNT = Quantity(N_("The figure"), "2", 10_000, 1, 0)


class Reference(NamedTuple):
    """A column by its header, or by its position from 1, with its line in a saved layout."""

    column: str | int
    line: int = 0


class RowRule(NamedTuple):
    """The rows in which a column has one of these values."""

    column: Reference
    values: tuple[str, ...]


class RowRules(NamedTuple):
    """Which rows the office has billed."""

    only: tuple[RowRule, ...] = ()
    skip: tuple[RowRule, ...] = ()
    # One of `HIDDEN_ROWS`. If it is not stated, they are billed with a warning.
    hidden_rows: str | None = None


class Code(NamedTuple):
    """One of the office's codes as it is written, what it stands for, and its line in a layout."""

    text: str
    meaning: str
    line: int = 0


class Layout(NamedTuple):
    """How an office's file is to be read. It is loaded from a saved file, or else detected."""

    # By input, or by the id of a discount or fee whose amounts or ticks the column holds.
    columns: Mapping[str, Sequence[Reference]]
    # The header's lines. A file without a header has none.
    header: tuple[int, ...]
    # Columns that the user says change no bill, whatever they hold.
    ignore: Sequence[Reference] = ()
    # Columns that are not read, and are warned of if they come to bear on a bill.
    watch: Sequence[Reference] = ()
    # Columns that were warned of, and still are until the user lists them elsewhere.
    undecided: Sequence[Reference] = ()
    # Whether the reading month chooses among the columns that are headed with a month.
    months_in_headers: bool = False
    rows: RowRules = RowRules()
    # By input, and then by `code_key`.
    codes: Mapping[str, Mapping[str, Code]] = {}
    dates: str | None = None
    encoding: str | None = None
    separator: str | None = None
    widths: tuple[int, ...] = ()
    sheets: tuple[str, ...] = ()
    all_sheets: bool = False
    tariffs: str | None = None
    utility: str | None = None
    # One of `BOOK_KINDS`.
    book: str = READINGS
    # A ledger's columns whose amounts are sales, each of the item that heads it.
    sales: Sequence[Reference] = ()
    # The file that it was loaded from. A detected layout has none.
    source: Source | None = None


def load_layout(path: str) -> Layout:
    """Read the layout file at a path that the user gave."""
    return layout_in(Source.read(own_path(path), MAX_MIB))


def layout_in(source: Source) -> Layout:
    """Read a layout from its text, and raise all of its faults together."""
    root = root_of(source)
    layout = read_layout(root) if root else None
    if source.faults or layout is None:
        raise FaultyFiles(source.faults)
    return layout


def read_layout(root: Field) -> Layout:
    """Read a layout, which is usable only if no fault was added to its source."""
    root.expect(
        "format columns",
        "header ignore watch undecided only skip hidden_rows codes dates encoding separator widths "
        "sheets tariffs utility months_in_headers book sales",
    )
    codes = root["codes"].expect("", " ".join(CODED_INPUTS))
    tariffs, every = root["tariffs"].string(), root["sheets"].says("all")
    if root["widths"]:
        root.one_of("widths", "separator", "sheets")
    layout = Layout(
        source=root.source,
        header=_header(root["header"], fixed_width=bool(root["widths"])),
        columns={entry.key: _references(entry) for entry in root["columns"].entries()},
        ignore=_references(root["ignore"]),
        watch=_references(root["watch"]),
        undecided=_references(root["undecided"]),
        months_in_headers=root["months_in_headers"].flag(False),
        rows=RowRules(
            only=_row_rules(root["only"]),
            skip=_row_rules(root["skip"]),
            hidden_rows=root["hidden_rows"].choice(HIDDEN_ROWS),
        ),
        codes={name: _codes(codes[name]) for name in CODED_INPUTS if codes[name]},
        dates=root["dates"].choice(DATE_FORMS),
        encoding=root["encoding"].read(codec_named),
        separator=SEPARATORS.get(root["separator"].choice(list(SEPARATORS)) or ""),
        widths=tuple(filter(None, (item.integer(_COUNT) for item in root["widths"].items()))),
        sheets=() if every else root["sheets"].strings(),
        all_sheets=every,
        # Beside the layout, wherever the command is run from.
        tariffs=tariffs and str(root.source.path.parent / own_path(tariffs)),
        utility=root["utility"].string(),
        book=root["book"].choice(BOOK_KINDS) or READINGS,
        sales=_references(root["sales"]),
    )
    if layout.book != READINGS:
        root.one_of("book", "sales")
    for entry in root["columns"].entries():
        if entry.require() and entry.key in INPUTS and entry.key not in PLURAL_INPUTS:
            entry.string()  # which records a fault if it is a list
    return layout


def code_key(text: str) -> str:
    """Return a code without its leading zeros, which a spreadsheet drops, so that 07 is 7."""
    code = narrow(text)
    return (code.lstrip("0") or "0") if code.isdigit() else code


def _codes(field: Field) -> dict[str, Code]:
    entries = keyed(field, code_key).items()
    return {key: Code(each.key, each.string() or "", each.line) for key, each in entries}


def _header(field: Field, *, fixed_width: bool) -> tuple[int, ...]:
    if field.says("none") or (fixed_width and not field):
        return ()
    lines = sorted(
        filter(None, (item.integer(_COUNT._replace(maximum=30)) for item in field.items()))
    )
    return tuple(lines) if field else (1,)


def _row_rules(field: Field) -> tuple[RowRule, ...]:
    rules = []
    for entry in field.entries():
        values = tuple(item.string() or "" for item in entry.require().items())
        if entry and not values:
            entry.fault(_("{key} is missing.", key=entry.key), _("Add it, with its value."))
        rules.append(RowRule(Reference(entry.key, entry.line), values))
    return tuple(rules)


def _references(field: Field) -> list[Reference]:
    texts = [(item.string() or "", item) for item in field.items()]
    return [
        Reference(
            int(text) if re.fullmatch(r"[0-9]{1,4}", text) and not item.is_quoted else text,
            item.line,
        )
        for text, item in texts
    ]
