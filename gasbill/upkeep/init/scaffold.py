"""Starting a user's tariff folder."""

import os
from pathlib import Path
from typing import NamedTuple

from gasbill.files import own_path, write_whole, writing
from gasbill.i18n import language, mention
from gasbill.loading.catalog import Catalog
from gasbill.loading.rewriting import Value, values_of
from gasbill.loading.schema import schema_text
from gasbill.loading.source import Source
from gasbill.loading.tariff import TAX_BASES
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ASSUMED_RULE
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, warning
from gasbill.reporter import Reporter
from gasbill.upkeep.init.first_month import (
    DROP_FILE,
    SAMPLE_LEDGER,
    STARTERS,
    drop_file,
    sample_ledger,
    sample_month,
)
from gasbill.upkeep.price_sheet.sheet_file import SheetFile
from gasbill.upkeep.price_sheet.whole_sheet import read_price_sheet
from gasbill.upkeep.revise.price_changes import price_changes
from gasbill.upkeep.revise.revision_draft import (
    NewRevision,
    draft_revision,
    refuse_existing,
    require_same_tax,
)
from gasbill.upkeep.revise.tariff_edits import plan_entry, start_in

_FIRST_MONTHS = {"city": Month(2024, 12), "lp": Month(2025, 4)}
SCHEMA_FILE = "gasbill.schema.json"


class Starter(NamedTuple):
    """Which starter to write, and what of it is to be the user's own from the start."""

    kind: str
    first: Month | None = None
    tables: SheetFile | None = None
    # "included" or "excluded", for the prices in `tables`.
    tax: str | None = None


def copy_bundled(directory: str, utility: str) -> NewRevision:
    """Start a folder with a copy of a bundled utility's files."""
    folder, catalog = own_path(directory), Catalog()
    contents = {
        folder / path.parent.name / path.name: _schema_comment("../").encode() + path.read_bytes()
        for path in catalog.bundled_files(catalog.utility(utility))
    }
    paths, notes = _write_folder(folder, contents, catalog, catalog.utility(utility))
    return NewRevision(paths, None, notes)


def write_starter(directory: str, starter: Starter, reporter: Reporter) -> NewRevision:
    """Start a folder with a starter, or with a sheet's price tables in place of its example."""
    folder, first = own_path(directory), starter.first or _FIRST_MONTHS[starter.kind]
    path = folder / ("my-gas" if starter.kind == "city" else "my-lp") / f"{first}.yaml"
    text = (STARTERS / f"{starter.kind}.{language.get()}.yaml").read_text("utf-8")
    if starter.tables and starter.kind == "lp":  # its opening comment is about the example
        text = text[text.index("format:") :]
    original = Source(path, _schema_comment("../") + text)
    values = values_of(original)
    start_in(values, first, has_new_prices=starter.tables is not None)
    notes = _take_tables(values, starter.tables, starter) if starter.tables else []
    revision, remarks = draft_revision(original, values, path)
    changes = price_changes(Catalog().own, None, revision, None) if starter.tables else None
    catalog = Catalog(Catalog().own._replace(revisions=[revision]))
    contents = {path: revision.source.text.encode()}
    reporter.stop_on_warnings(notes + remarks)
    paths, about_sample = _write_folder(folder, contents, catalog, revision.tariff.id)
    return NewRevision(paths, changes, notes + remarks + about_sample)


def _take_tables(values: Value, file: SheetFile, starter: Starter) -> list[Remark]:
    """Put a sheet's tables in place of the example, and keep a caveat on what is still assumed."""
    tax_included = TAX_BASES[starter.tax or values["tax"]]
    sheet = read_price_sheet(file, tax_included)
    if starter.tax:
        require_same_tax(sheet, tax_included)
    elif sheet.tax_included is not None:
        tax_included = sheet.tax_included
    if tax_included != TAX_BASES[values["tax"]]:
        values["tax"] = "included" if tax_included else "excluded"
    values["plans"] = {table.id: plan_entry(table, {}) for table in sheet.tables}
    if starter.kind == "city":
        still_an_example = note(
            Kind.NEW_TARIFF,
            "The adjustment is still the starter's example.",
            "For LP gas, start again with {lp}.",
            lp=mention("kind", "lp"),
        )
        return [*sheet.remarks, still_an_example]
    if starter.tax or sheet.tax_included is not None:
        del values["caveats"]
        return sheet.remarks
    doubt = phrase("The price sheet does not say whether it includes tax, so tax is added.")
    values["caveats"] = [{"kind": ASSUMED_RULE, "message": str(doubt)}]
    remedy = phrase(
        "Check tax in the new file, then delete its caveats. {@tax} would have said which."
    )
    return [*sheet.remarks, warning(Kind.PRICE_SHEET, doubt, remedy)]


def _write_folder(
    folder: Path, tariffs: dict[Path, bytes], catalog: Catalog, utility: str
) -> tuple[list[Path], list[Remark]]:
    """Write tariff files, and beside them whichever of an office's other files the folder lacks.

    Return the paths, and any note on the sample ledger. `catalog` has the new tariff.
    """
    for path in tariffs:
        refuse_existing(path)
    issuer = (STARTERS / f"issuer.{language.get()}.yaml").read_bytes()
    month, has_prices = sample_month(catalog, utility)
    shared = {
        folder / "issuer.yaml": _schema_comment("").encode() + issuer,
        folder / SCHEMA_FILE: schema_text().encode(),
        folder / SAMPLE_LEDGER: sample_ledger(catalog, utility, month),
        folder / DROP_FILE: drop_file(),
    }
    contents = tariffs | {path: data for path, data in shared.items() if not os.path.lexists(path)}
    with writing(folder):
        next(iter(tariffs)).parent.mkdir(parents=True, exist_ok=True)
    write_whole(contents)
    if has_prices or folder / SAMPLE_LEDGER not in contents:
        return list(contents), []
    no_prices = note(
        Kind.NEW_TARIFF,
        "Before the sample can be billed, add the prices for {month} with 'gasbill prices add'.",
        month=month,
    )
    return list(contents), [no_prices]


def _schema_comment(folder: str) -> str:
    """Return the first line of a YAML file, by which an editor finds the schema."""
    return f"# yaml-language-server: $schema={folder}{SCHEMA_FILE}\n"
