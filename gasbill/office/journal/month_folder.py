"""A month's folder, which appears whole or not at all. A user's own file in it is never deleted."""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from gasbill.errors import GasbillError
from gasbill.files import (
    file_error,
    own_path,
    refuse_overwriting,
    rename,
    resolved,
    writing,
)
from gasbill.i18n import _
from gasbill.locks import locked
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.place import Place
from gasbill.scratch import TemporaryNames, is_temporary, remove_abandoned, scratch_places

BILLS, TOTALS, DOUBTS, REJECTS = "bills.xlsx", "totals.xlsx", "doubts.xlsx", "rejects.xlsx"
NEXT, NOTICE, RECORD = "next.xlsx", "notice.html", "run.json"
JOURNAL, SPARE_JOURNAL, CHANGES = "journal.csv", "journal.bak", "changes.xlsx"
UNPAID, COLLECTION = "unpaid.xlsx", "collect.xlsx"
INVOICES, CORRECTIONS = "invoices", "corrections"
# A month's own folder, or one beside it: a draft that was held back, or what a run replaced.
HELD, REPLACED = "held", "replaced"
_FOLDER_NAME = re.compile(rf"(\d{{4}})-(0[1-9]|1[012])(?:\.({HELD}|{REPLACED})-\d+)?", re.ASCII)
# What Excel, Windows and macOS leave in a folder that was only looked at.
_LITTER = ("~$", ".~lock.", "Thumbs.db", "desktop.ini", ".DS_Store")


def sha256_of(path: Path) -> str:
    """Return a file's hash, by which it can be recognised years later."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, error) from None


class MonthFolder(NamedTuple):
    """A folder that a run of one month writes. It need not exist."""

    path: Path
    month: Month
    # `HELD` or `REPLACED`, unless it is the month's own.
    kind: str | None = None

    def beside(self, kind: str) -> "MonthFolder":
        """Return a folder beside the month's own that does not exist yet."""
        paths = (self.path.with_name(f"{self.month}.{kind}-{number}") for number in count(1))
        return MonthFolder(
            next(each for each in paths if not os.path.lexists(each)), self.month, kind
        )

    def held_drafts(self) -> list["MonthFolder"]:
        """Return the drafts of this month that were held back beside its own folder."""
        return [each for each in month_folders(self.path.parent, HELD) if each.month == self.month]

    def has_invoices(self) -> bool:
        """Return whether invoices were written here, even if they have been moved since."""
        return self.has_journal() or any(
            name.startswith(INVOICES) and name.endswith((".pdf", ".html"))
            for name in [*self.recorded_files(), *self.names()]
        )

    def has_journal(self) -> bool:
        """Return whether a journal was written here, even if it is gone."""
        return not {JOURNAL, SPARE_JOURNAL}.isdisjoint([*self.recorded_files(), *self.names()])

    def is_complete(self) -> bool:
        """Return whether the whole month is invoiced, and not just parts of it."""
        return self.has_invoices() and self.record().get("complete") is not False

    def is_held_correction(self) -> bool:
        """Return whether this is a correction that was held back beside its month's invoices."""
        return self.kind == HELD and bool(self.record().get("options", {}).get("replace"))

    def record(self) -> dict[str, Any]:
        """Return the record of the latest run, or nothing if it cannot be read."""
        with suppress(OSError, ValueError, RecursionError):
            record = json.loads((self.path / RECORD).read_bytes())
            return record if isinstance(record, dict) else {}
        return {}

    def recorded_files(self) -> dict[str, str]:
        """Return the hash of each file that the record lists."""
        with suppress(KeyError, TypeError):
            return {str(each["name"]): each["sha256"] for each in self.record()["outputs"]}
        return {}

    def names(self) -> list[str]:
        """Return what the folder holds, apart from the litter of other programs."""
        names = os.listdir(self.path) if self.path.is_dir() else ()
        return [name for name in names if not (name.startswith(_LITTER) or is_temporary(name))]

    def changed_names(self) -> set[str]:
        """Return each file that was changed or added since a run wrote the folder."""
        recorded = self.recorded_files()
        return {
            name
            for name in self.names()
            if not (recorded and name == RECORD)
            and (name not in recorded or recorded[name] != sha256_of(self.path / name))
        }

    def refuse_input_inside(self, path: Path) -> None:
        """Refuse an input that lies in this folder, and so would be moved with it."""
        if resolved(self.path) in resolved(path).parents:
            raise GasbillError(
                _("{path} is in the folder that this run writes.", path=path),
                _("Mend the whole ledger, keep it outside that folder, and run it again."),
            )

    def refuse_overwriting(self, targets: Sequence[Path | None], *others: str | None) -> None:
        """Refuse to write over what a run wrote here, or over some other inputs."""
        inputs = [self.path / name for name in (RECORD, *self.recorded_files())]
        inputs += (own_path(each) for each in others if each)
        refuse_overwriting(inputs, [each for each in targets if each])

    def replace_with(self, drafted: Path | None, keep_as: str | None) -> Path | None:
        """Put a drafted folder, or nothing, in this one's place.

        What was there is kept beside it as the kind `keep_as`. Return where, if it is.
        """
        with writing(self.path):
            aside = self.beside(keep_as or REPLACED).path if self.path.exists() else None
            try:
                if aside:
                    rename(self.path, aside)
                if drafted:
                    rename(drafted, self.path)
            except BaseException as error:
                if aside and not self.path.exists():
                    rename(aside, self.path)
                if isinstance(error, PermissionError):
                    raise self._in_use() from None
                raise
        if aside and not keep_as:
            shutil.rmtree(aside, ignore_errors=True)
        return aside if aside and aside.exists() else None

    def _in_use(self) -> GasbillError:
        return GasbillError(
            _("{path} cannot be replaced, so nothing was written.", path=self.path),
            _(
                "Close any of its files that is open in Excel or another program, "
                "and run this again."
            ),
            kind=Kind.UNUSABLE_FILE,
            place=Place(str(self.path)),
        )


def folder_at(path: Path) -> MonthFolder | None:
    """Return a path as a month's folder, if it is named as one."""
    found = _FOLDER_NAME.fullmatch(path.name or resolved(path).name)
    if not (found and path.is_dir()):
        return None
    return MonthFolder(path, Month(int(found[1]), int(found[2])), found[3])


def month_folders(months: Path, kind: str | None = None) -> list[MonthFolder]:
    """Return the months' own folders in order, or those beside them that are of one kind."""
    found = map(folder_at, sorted(months.iterdir()) if months.is_dir() else ())
    return [each for each in found if each and each.kind == kind]


@contextmanager
def drafting_in(months: Path) -> Iterator[Path]:
    """Make a hidden folder to write into, and keep other runs waiting meanwhile.

    Unless it is put in place, nothing of it stays. What a killed run left is cleared away first.
    """
    for place in scratch_places():
        remove_abandoned(place)
    with ExitStack() as cleanup:
        with writing(months):
            for folder in reversed([months, *months.parents]):
                if not folder.exists():
                    folder.mkdir(exist_ok=True)
                    cleanup.callback(_remove_if_empty, folder)
            hidden = TemporaryNames(months, cleanup).new()
            hidden.mkdir()
            cleanup.enter_context(locked(months))
        yield hidden


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
