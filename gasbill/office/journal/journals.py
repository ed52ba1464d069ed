"""Opening the months' journals. One that is not as gasbill wrote it is refused."""

import hashlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.files import file_error
from gasbill.i18n import _, sentences
from gasbill.ledger.detect.worksheets import about_edits
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.month_folder import (
    BILLS,
    JOURNAL,
    SPARE_JOURNAL,
    MonthFolder,
    folder_at,
    month_folders,
    sha256_of,
)
from gasbill.office.journal.month_journal import MonthJournal, journal_bytes
from gasbill.office.journal.without_journal import entries_from_bills
from gasbill.place import Place


def open_journal(folder: MonthFolder, calculator: Callable[[], Calculator]) -> MonthJournal:
    """Return an invoiced month's journal. A calculator is needed only for a month without one."""
    if not folder.has_journal():
        return journal_from_bills(folder, calculator())
    content = _content(folder.path / JOURNAL)
    recorded = folder.recorded_files().get(JOURNAL)
    spare_hash = None if recorded else _sha256(_content(folder.path / SPARE_JOURNAL))
    if not content or _sha256(content) != (recorded or spare_hash):
        raise _damaged(folder)
    path = str(folder.path / JOURNAL)
    return MonthJournal(content, folder.month, path, is_complete=folder.is_complete())


def journal_from_bills(folder: MonthFolder, calculator: Calculator) -> MonthJournal:
    """Return as much of a month's journal as its bills.xlsx shows."""
    content = journal_bytes(entries_from_bills(folder, calculator))
    path = str(folder.path / BILLS)
    return MonthJournal(content, folder.month, path, is_complete=folder.is_complete())


def invoiced_folders(path: Path) -> list[MonthFolder]:
    """Return the invoiced months in a folder of months, or the one that a path names, or refuse."""
    named = folder_at(path)
    folders = [named] if named else month_folders(path)
    if invoiced := [each for each in folders if each.has_invoices()]:
        return invoiced
    if not path.exists():
        raise file_error(path, FileNotFoundError())
    raise GasbillError(
        _("{path} has no invoiced month.", path=path),
        _("Name a folder that 'gasbill run' wrote, such as months or months/2025-02."),
        place=Place(str(path)),
    )


def refuse_other_total(entry: Entry, total: int) -> None:
    """Refuse to go on from a bill that today's tariffs price otherwise than it was invoiced."""
    if total != entry.total:
        who = entry.who
        raise GasbillError(
            _(
                "{place}: {who} was invoiced {then:,} yen, but the tariffs now give {now:,} yen.",
                place=who.place,
                who=f"{who.customer} {who.name}".strip()[:100],
                then=entry.total,
                now=total,
            ),
            _("Give the tariffs of that time with {@tariffs}, or correct the month."),
            place=who.place,
        )


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return b""
    except OSError as error:
        raise file_error(path, error) from None


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _damaged(folder: MonthFolder) -> GasbillError:
    path, spare = folder.path / JOURNAL, _content(folder.path / SPARE_JOURNAL)
    has_spare = _sha256(spare) == folder.recorded_files().get(JOURNAL)
    return GasbillError(
        _("{path} is not as gasbill wrote it: it was edited, damaged or removed.", path=path),
        sentences(
            _(
                "Copy {spare}, which is beside it, to the name {name}.",
                spare=SPARE_JOURNAL,
                name=JOURNAL,
            )
            if has_spare
            else _("Put the month's folder back from a backup."),
            _("To change a bill, or with no copy left, run that month's ledger with {@replace}."),
        ),
        kind=Kind.DAMAGED_JOURNAL,
        place=Place(str(path)),
    )


def about_edited_bills(folder: MonthFolder) -> list[Remark]:
    """Warn if someone has edited a month's list of bills, in the belief that this corrects it."""
    from gasbill.sheets.workbook import Workbook  # for start-up: few commands read a workbook

    path = folder.path / BILLS
    with suppress(GasbillError, OSError), ExitStack() as stack:  # the journal does not need it
        if sha256_of(path) != folder.recorded_files().get(BILLS):
            remarks = about_edits(Workbook(stack.enter_context(path.open("rb")), stack))
            return [each.in_file(str(path)).headed_by(path) for each in remarks]
    return []
