"""A month's folder, which appears whole or not at all. A user's own file in it is never deleted."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import file_error, fresh_name, locked, resolved, writing
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.place import Place
from gasbill.upkeep.revise.revision_draft import refuse_existing

BILLS, TOTALS, DOUBTS, REJECTS = "bills.xlsx", "totals.xlsx", "doubts.xlsx", "rejects.xlsx"
NEXT, NOTICE, RECORD = "next.xlsx", "notice.html", "run.json"
INVOICES = "invoices"
# What Excel, Windows and macOS leave in a folder that was only looked at.
_LITTER = ("~$", ".~lock.", "Thumbs.db", "desktop.ini", ".DS_Store")


def sha256_of(path: Path) -> str:
    """Return a file's hash, by which it can be recognised years later."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise file_error(path, error) from None


class MonthFolder:
    """One month's folder inside the folder of months. It need not exist."""

    def __init__(self, months: Path, month: Month) -> None:
        self._months, self.month = months, month
        self.path = months / str(month)

    def shifted(self, months: int) -> "MonthFolder":
        """Return the folder of a later month, or of an earlier one."""
        return MonthFolder(self._months, self.month.shift(months))

    def has_invoices(self) -> bool:
        """Return whether invoices were written here, even if they have been moved since."""
        names = [*self._recorded_files(), *self._names()]
        return any(name.startswith(INVOICES) and name.endswith((".pdf", ".html")) for name in names)

    def refuse_input_inside(self, path: Path) -> None:
        """Refuse an input that lies in this folder, and so would be moved with it."""
        if resolved(self.path) in resolved(path).parents:
            raise GasbillError(
                _("{path} is in the folder that this run writes.", path=path),
                _("Mend the whole ledger, keep it outside that folder, and run it again."),
            )

    def refuse_if_invoiced(self, *, replace: bool) -> None:
        if not self.path.is_dir():
            refuse_existing(self.path)
        if self.has_invoices() and not replace:
            raise GasbillError(
                _("{path} already has invoices, and nothing was written.", path=self.path),
                _("To do the month again, give {@replace}. The old folder is kept beside the new."),
                kind=Kind.ALREADY_INVOICED,
                place=Place(str(self.path)),
            )

    @contextmanager
    def drafted(self) -> Iterator[Path]:
        """Make a hidden folder to write into. Unless it is published, nothing of it stays."""
        with ExitStack() as cleanup:
            with writing(self._months):
                for folder in reversed([self._months, *self._months.parents]):
                    if not folder.exists():
                        folder.mkdir(exist_ok=True)
                        cleanup.callback(_remove_if_empty, folder)
                hidden = fresh_name(self._months)
                hidden.mkdir()
            cleanup.callback(shutil.rmtree, hidden, ignore_errors=True)
            yield hidden

    def publish(self, drafted: Path, *, replace: bool) -> Path | None:
        """Put a drafted folder in place. Return where the old one is kept, if it is."""
        with writing(self.path), locked(self._months):
            self.refuse_if_invoiced(replace=replace)
            if not self.path.exists():
                drafted.rename(self.path)
                return None
            is_worth_keeping = self.has_invoices() or not self._is_as_written()
            aside = self._free_name()
            try:
                self.path.rename(aside)
                drafted.rename(self.path)
            except BaseException as error:
                if not self.path.exists():
                    aside.rename(self.path)
                if isinstance(error, PermissionError):
                    raise self._in_use() from None
                raise
        if is_worth_keeping:
            return aside
        shutil.rmtree(aside, ignore_errors=True)
        return aside if aside.exists() else None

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

    def _free_name(self) -> Path:
        names = (self._months / f"{self.month}.replaced-{number}" for number in count(1))
        return next(name for name in names if not os.path.lexists(name))

    def _is_as_written(self) -> bool:
        """Return whether the folder holds only what a run wrote, with nothing changed or added."""
        recorded, names = self._recorded_files(), self._names()
        if recorded:
            names.remove(RECORD)
        return all(
            name in recorded and recorded[name] == sha256_of(self.path / name) for name in names
        )

    def _names(self) -> list[str]:
        paths = self.path.iterdir() if self.path.is_dir() else ()
        return [path.name for path in paths if not path.name.startswith(_LITTER)]

    def _recorded_files(self) -> dict[str, str]:
        """Return the hash of each file that the folder's record lists, if it can be read."""
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            outputs = json.loads((self.path / RECORD).read_bytes())["outputs"]
            return {str(each["name"]): each["sha256"] for each in outputs}
        return {}


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
