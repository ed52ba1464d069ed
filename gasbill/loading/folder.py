"""Reading a set of files together, and the faults that show only between files."""

import os
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.fields import Field, is_readable_format
from gasbill.loading.national import SECTIONS, Entry, Key, read_national
from gasbill.loading.nodes import MAX_MIB, parse_yaml
from gasbill.loading.source import Fault, FaultyFiles, Source, file_error
from gasbill.loading.tariff import read_tariff
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff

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


def read_files(paths: Iterable[Path]) -> Folder:
    return read_sources([Source.read(path, MAX_MIB) for path in paths])


def read_sources(sources: list[Source]) -> Folder:
    revisions, known_through = [], []
    national: dict[Key, Entry] = {}
    for source in sources:
        node = parse_yaml(source)
        root = Field(source, source.path.name, node.line if node else 1, node)
        if not root or not is_readable_format(root):
            continue
        if any(map(root.has, SECTIONS)) and not (root.has("utility") or root.has("plans")):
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
        elif tariff := read_tariff(root):
            revisions.append(Revision(tariff, source, root["from"].line))
    return Folder(sources, _in_sequence(revisions), national, max(known_through, default=None))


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
