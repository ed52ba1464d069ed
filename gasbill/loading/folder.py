"""Reading a set of files together, and the faults that show only between files."""

import os
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from gasbill.errors import GasbillError
from gasbill.files import file_error
from gasbill.i18n import N_, _
from gasbill.loading.fields import Field, root_of
from gasbill.loading.national import SECTIONS, FigureEntry, FigureKey, read_national
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import Fault, FaultyFiles, Source
from gasbill.loading.tariff import read_tariff
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff

if TYPE_CHECKING:
    from gasbill.loading.office_file import OfficeFile
    from gasbill.model.issuer import Issuer

T = TypeVar("T")
MAX_FILES = 1000


class Revision(NamedTuple):
    """A tariff with the file that it came from, and the line of its `from`."""

    tariff: Tariff
    source: Source
    line: int


class Folder(NamedTuple):
    """Everything that a set of YAML files holds."""

    sources: list[Source]
    revisions: list[Revision]
    national: dict[FigureKey, FigureEntry]
    subsidies_known_through: Month | None
    issuer: "Issuer | None"
    # The layouts of ledgers, and the one layout of each other book, by the kind of book.
    layouts: list[Path]
    book_layouts: dict[str, Path]
    office: "OfficeFile | None"

    @property
    def faults(self) -> list[Fault]:
        return [fault for source in self.sources for fault in source.faults]

    def verified(self) -> "Folder":
        """Return the folder, or raise all of its faults together."""
        if self.faults:
            raise FaultyFiles(self.faults)
        return self


def yaml_files(path: Path) -> list[Path]:
    """Return the file itself, or the YAML files below a folder, except hidden ones."""

    def refuse(error: OSError) -> None:
        raise file_error(error.filename, error)

    if path.exists() and not path.is_dir():
        return [path]
    found: list[Path] = []
    for parent, folders, names in os.walk(path, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += (
            Path(parent, name)
            for name in names
            if name.lower().endswith((".yaml", ".yml")) and not name.startswith((".", "~$"))
        )
        if len(found) > MAX_FILES:
            raise GasbillError(
                _("{path} holds over {limit:,} YAML files.", path=path, limit=MAX_FILES),
                _("Name the folder that holds just the tariffs."),
            )
    return sorted(found)


def read_files(paths: Iterable[Path]) -> Folder:
    """Read YAML files together. Their faults are collected, and `verified` raises them."""
    return read_sources([Source.read(path, MAX_MIB) for path in paths])


def read_sources(sources: list[Source]) -> Folder:
    """Read each text as the kind of file that it is, and check the files against each other."""
    revisions, known_through, layouts = [], [], []
    national: dict[FigureKey, FigureEntry] = {}
    issuers: list[tuple[Issuer, Field]] = []
    offices: list[tuple[OfficeFile, Field]] = []
    books: dict[str, list[tuple[Path, Field]]] = {}
    for source in sources:
        if not (root := root_of(source)):
            continue
        kind = _kind(root)
        if kind == "layout":
            # For start-up: one bill has no layout.
            from gasbill.loading.layout_file import READINGS, read_layout

            if (book := read_layout(root).book) == READINGS:
                layouts.append(source.path)
            else:
                books.setdefault(book, []).append((source.path, root["book"]))
        elif kind == "office":
            from gasbill.loading.office_file import read_office  # for start-up: none is bundled

            offices.append((read_office(root), root["office"]))
        elif kind == "issuer":
            from gasbill.loading.issuer import read_issuer  # for start-up: none is bundled

            if issuer := read_issuer(root):
                issuers.append((issuer, root["issuer"]))
        elif kind == "national":
            entries, known = read_national(root)
            _add_figures(national, entries)
            if known:
                known_through.append(known)
        elif tariff := read_tariff(root):
            revisions.append(Revision(tariff, source, root["from"].line))
    return Folder(
        sources,
        _in_sequence(revisions),
        national,
        max(known_through, default=None),
        _only(issuers, N_("The issuer is also at {path}:{line}.")) if issuers else None,
        layouts,
        {
            book: _only(found, N_("This book's layout is also at {path}:{line}."))
            for book, found in books.items()
        },
        _only(offices, N_("The office's options are also at {path}:{line}.")) if offices else None,
    )


def _add_figures(
    national: dict[FigureKey, FigureEntry], entries: dict[FigureKey, FigureEntry]
) -> None:
    """Add one file's figures. One that an earlier file has too is a fault."""
    for key, entry in entries.items():
        first = national.setdefault(key, entry)
        if first is not entry:
            problem = _(
                "This figure is also at {path}:{line}.", path=first.source.path, line=first.line
            )
            entry.source.fault(entry.line, problem, _("Keep one of the two."))


def _only(found: list[tuple[T, Field]], problem: str) -> T:
    """Return the first of something that a folder may have only once. Any other is a fault."""
    value, first = found[0]
    for _other, field in found[1:]:
        field.fault(_(problem, path=first.source.path, line=first.line), _("Keep one of the two."))
    return value


def _kind(root: Field) -> str:
    """Return what kind of file this is, which its keys tell and its name does not."""
    if root.has("plans") or not root.is_mapping:
        return "tariff"
    if root.has("columns"):
        return "layout"
    if root.has("office"):
        return "office"
    if root.has("utility"):
        return "tariff"
    if any(map(root.has, SECTIONS)):
        return "national"
    # `init` writes an issuer file in which all but the format is commented out.
    is_empty = [entry.key for entry in root.entries()] == ["format"]
    return "issuer" if root.has("issuer") or is_empty else "tariff"


def _in_sequence(revisions: list[Revision]) -> list[Revision]:
    """Sort revisions by date, and end each that has no `until` where the next begins."""
    revisions = sorted(revisions, key=lambda revision: (revision.tariff.id, revision.tariff.first))
    for index, (earlier, later) in enumerate(pairwise(list(revisions))):
        old, new = earlier.tariff, later.tariff
        if old.id != new.id:
            continue
        if new.first <= (old.last or old.first):
            later.source.fault(
                later.line,
                _(
                    "This revision overlaps {path} in {month}.",
                    path=earlier.source.path,
                    month=new.first,
                ),
                _("End the earlier one with until, or start this one later."),
            )
        elif old.last is None:
            revisions[index] = earlier._replace(tariff=old._replace(last=new.first.shift(-1)))
    return revisions
