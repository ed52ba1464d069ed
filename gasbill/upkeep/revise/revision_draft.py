"""What `init` and `revise` share: making a tariff file of changed values, under a new name."""

import os
from pathlib import Path
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.folder import Revision, read_sources
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.rewriting import Value, rewritten
from gasbill.loading.source import Source
from gasbill.message_kinds import Kind
from gasbill.model.phrase import as_written
from gasbill.model.remark import Remark, note, warning
from gasbill.upkeep.check.tariff_check import check_band_edges
from gasbill.upkeep.price_sheet.whole_sheet import PriceSheet
from gasbill.upkeep.revise.price_changes import PriceChanges

_MOST_REMARKS = 5


class NewRevision(NamedTuple):
    """The files that were written, with their price tables if those are new."""

    paths: list[Path]
    changes: PriceChanges | None
    remarks: list[Remark]


def draft_revision(original: Source, values: Value, path: Path) -> tuple[Revision, list[Remark]]:
    """Return a file that says `values` in the original's layout, read back, and remarks on it."""
    text, kept_layout = rewritten(original, values)
    source = Source(path, text)
    if len(text.encode()) > MAX_MIB << 20:
        problem = _("The file is larger than the limit of {size} MiB.", size=MAX_MIB)
        source.fault(1, problem, _("Check that it is the right file, or split it."))
    folder = read_sources([source])
    if faults := folder.faults:
        raise GasbillError(
            _(
                "The new tariff would have a fault, so nothing was written: {problem}",
                problem=faults[0].problem,
            ),
            _("It would read: {line}", line=faults[0].excerpt.strip()),
        )
    (revision,) = folder.revisions
    check_band_edges(revision)
    remarks = [
        warning(
            Kind.FILE_FAULT, as_written(each.problem), as_written(each.remedy), place=each.place
        ).headed_by(each.place)
        for each in list(dict.fromkeys(source.remarks))[:_MOST_REMARKS]
    ]
    if not kept_layout:
        remarks.append(
            note(
                Kind.NEW_TARIFF,
                "{path} is laid out afresh, with the comments at its top.",
                path=path,
            )
        )
    return revision, remarks


def require_same_tax(sheet: PriceSheet, tax_included: bool) -> None:
    """Refuse a sheet that says that its prices are on the other basis of tax."""
    if sheet.tax_included not in (None, tax_included):
        raise GasbillError(
            _("The prices in {path} include tax, but the tariff's do not.", path=sheet.place)
            if sheet.tax_included
            else _(
                "The prices in {path} are before tax, but the tariff's are not.", path=sheet.place
            ),
            _("Write both on the same basis."),
        )


def refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise GasbillError(
            _("{path} already exists, and nothing was written.", path=path),
            _("Name another folder, or move the file away."),
        )
