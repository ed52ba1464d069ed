"""A month's folders that were held back, and where a run's own folder goes among them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys, some_customers
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note
from gasbill.office.journal import month_folder as names
from gasbill.office.journal.entries import BILL, Entry
from gasbill.office.journal.month_folder import HELD, REPLACED, MonthFolder
from gasbill.office.month.acceptance import ShownDoubts, shown_doubts
from gasbill.office.month.first_look import FirstLook
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.workbook_tables import is_of_a_ledger
from gasbill.place import Place
from gasbill.sheets.opening import read_sheets


class Drafts:
    """Sorts a month's drafts into this run's own, which it replaces, and other customers'."""

    def __init__(
        self, request: MonthRequest, look: FirstLook, folder: MonthFolder, invoiced: Sequence[Entry]
    ) -> None:
        """`invoiced` is what the month's journal has already."""
        self._folder = folder
        held = folder.held_drafts()
        found = [each for each in (folder, *held) if each.path.exists() and not each.has_invoices()]
        self._shown = {each: shown_doubts(each.path / names.DOUBTS) for each in found}
        others: list[MonthFolder] = []
        self._own: list[MonthFolder] = []
        # The customers of this run's own drafts that it has no row for.
        self._dropped: list[str] = []
        billed = {each.key for each in invoiced if each.kind == BILL}
        corrections = [each for each in found if each.is_held_correction()]
        for each in found:
            theirs = _customers_of(each) if look.has_numbers else {}
            present = {*look.customers, *look.skipped, *(() if each in corrections else billed)}
            absent = [number for key, number in theirs.items() if key not in present]
            lacks_too_many = absent if request.part else 2 * len(absent) > len(theirs)
            if lacks_too_many or (each in corrections and not request.replace):
                others.append(each)
            else:
                self._own.append(each)
                self._dropped += absent
        # A correction of the whole month takes the place of every draft, and keeps it.
        self._set_aside = others if request.replace and not request.part else []
        unfinished = [each for each in others if each not in corrections]
        if unfinished and not (request.part or request.replace):
            raise GasbillError(
                _(
                    "{path} is a draft of other customers' bills, which has no invoices yet.",
                    path=unfinished[0].path,
                ),
                _(
                    "Finish that first, give both ledgers together, or add {@part}. If it is not "
                    "wanted, delete it."
                ),
                kind=Kind.UNFINISHED_MONTH,
                place=Place(str(unfinished[0].path)),
            )
        self._waiting = [each for each in others if each not in self._set_aside]

    @property
    def doubts(self) -> list[ShownDoubts]:
        """What each draft showed the user."""
        return list(filter(None, self._shown.values()))

    @property
    def has_shown_doubts(self) -> bool:
        """Whether these customers' doubts were put before the user."""
        return any(self._shown[each] for each in self._own)

    def folder_for(self, *, has_invoices: bool) -> MonthFolder:
        """Return the month's own folder, or one beside it for a draft that must not displace it."""
        is_taken = self._folder.has_invoices() or self._folder in self._waiting
        if has_invoices or not is_taken:
            return self._folder
        return self._own[0] if self._own else self._folder.beside(HELD)

    def remarks(self) -> Iterator[Remark]:
        """Say if other customers' bills are still held back, or are given up."""
        if self._waiting:
            fact = phrase("A draft of other customers' bills is kept, and still has no invoices.")
            yield note(Kind.UNFINISHED_MONTH, fact)
        if self._dropped:
            yield note(
                Kind.UNFINISHED_MONTH,
                "These customers were in the month's draft, and have no row now: {customers}.",
                customers=some_customers(self._dropped),
            )

    def publish(self, drafted: Path, target: MonthFolder, *, keeps_old: bool) -> list[Path]:
        """Put a run's folder in place, and clear away the drafts that it replaces.

        `keeps_old` says whether a folder with invoices is kept. Return the folders that are.
        """
        if target in self._shown:
            kept = [target.replace_with(drafted, self._fate_of(target))]
        else:
            kept = [target.replace_with(drafted, REPLACED if keeps_old else None)]
        for each in *self._own, *self._set_aside:
            if each != target:
                with suppress(GasbillError):  # it is open, and the next month will ask about it
                    kept.append(each.replace_with(None, self._fate_of(each)))
        return list(filter(None, kept))

    def _fate_of(self, draft: MonthFolder) -> str | None:
        """Return the kind of folder as which a draft is kept, or None if it need not be."""
        if draft in self._waiting:
            return HELD
        shown = self._shown[draft]
        harmless = {names.DOUBTS} if shown and shown.has_only_ticks else set()
        return REPLACED if draft in self._set_aside or draft.changed_names() - harmless else None


def _customers_of(draft: MonthFolder) -> dict[CustomerKey, str]:
    """Return the number of each customer who has a ledger's row in a draft, billed or bad."""
    numbers: list[str] = []
    for name in names.BILLS, names.REJECTS:
        with suppress(GasbillError):
            first_sheet, *_others = read_sheets(draft.path / name).values()
            numbers += (row[0] for row in first_sheet[1:] if is_of_a_ledger(row))
    return {
        key: each for key, each in zip(customer_keys(numbers), numbers, strict=True) if key != ""
    }
