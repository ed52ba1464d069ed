"""Reading a set of files together, and the faults that show only between files."""

import os
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.files import file_error
from gasbill.i18n import _
from gasbill.loading.fields import Field, root_of
from gasbill.loading.issuer import read_issuer
from gasbill.loading.national import SECTIONS, Entry, Key, read_national
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import Fault, FaultyFiles, Source
from gasbill.loading.tariff import read_tariff
from gasbill.model.month import Month
from gasbill.model.tariff import Issuer, Tariff

MAX_FILES = 1000


class Revision(NamedTuple):
    tariff: Tariff
    source: Source
    line: int


class Folder(NamedTuple):
    sources: list[Source]
    revisions: list[Revision]
    national: dict[Key, Entry]
    subsidies_known_through: Month | None
    issuer: Issuer | None

    @property
    def faults(self) -> list[Fault]:
        return [fault for source in self.sources for fault in source.faults]

    def verified(self) -> "Folder":
        if self.faults:
            raise FaultyFiles(self.faults)
        return self


def yaml_files(path: Path) -> list[Path]:
    """The file itself, or the YAML files below a folder, except hidden ones."""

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


def read_files(paths: Iterable[Path], *, with_printed: bool = True) -> Folder:
    return read_sources([Source.read(path, MAX_MIB) for path in paths], with_printed=with_printed)


def read_sources(sources: list[Source], *, with_printed: bool = True) -> Folder:
    revisions, known_through = [], []
    national: dict[Key, Entry] = {}
    issuers: list[tuple[Issuer, Field]] = []
    for source in sources:
        if not (root := root_of(source)):
            continue
        kind = _kind(root)
        if kind == "layout":
            from gasbill.loading.layout import read_layout

            read_layout(root)  # only for its faults
        elif kind == "issuer":
            if found := read_issuer(root):
                issuers.append((found, root["issuer"]))
        elif kind == "national":
            entries, known = read_national(root)
            known_through += [known] if known else []
            for key, entry in entries.items():
                if (first := national.setdefault(key, entry)) is not entry:
                    problem = _(
                        "This figure is also at {path}:{line}.",
                        path=first.source.path,
                        line=first.line,
                    )
                    source.fault(entry.line, problem, _("Keep one of the two."))
        elif tariff := read_tariff(root, with_printed):
            revisions.append(Revision(tariff, source, root["from"].line))
    for _issuer, field in issuers[1:]:
        problem = _(
            "The issuer is also at {path}:{line}.",
            path=issuers[0][1].source.path,
            line=issuers[0][1].line,
        )
        field.fault(problem, _("Keep one of the two."))
    issuer = issuers[0][0] if issuers else None
    return Folder(
        sources, _in_sequence(revisions), national, max(known_through, default=None), issuer
    )


def _kind(root: Field) -> str:
    """A file is known by its keys, not its name. `init` writes an issuer that is all comment."""
    if root.has("plans") or not root.is_mapping:
        return "tariff"
    if root.has("columns"):
        return "layout"
    if root.has("utility"):
        return "tariff"
    if any(map(root.has, SECTIONS)):
        return "national"
    return (
        "issuer"
        if root.has("issuer") or [entry.key for entry in root.entries()] == ["format"]
        else "tariff"
    )


def _in_sequence(revisions: list[Revision]) -> list[Revision]:
    """Revisions by date. One without `until` ends where the next begins."""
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
