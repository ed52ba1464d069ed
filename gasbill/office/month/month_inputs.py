"""Finding the files that a month is made from, beside its ledger: a layout, and last month's."""

from collections.abc import Iterator
from typing import NamedTuple

from gasbill.files import own_path, resolved
from gasbill.i18n import listing
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.file_month import LedgerMonth
from gasbill.ledger.review.month_review import Review
from gasbill.loading.catalog import Catalog
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, warning
from gasbill.model.request import Meter
from gasbill.office.billing.job import BillingJob
from gasbill.office.journal.month_folder import BILLS, MonthFolder, sha256_of


class HashedFile(NamedTuple):
    """A file that a run read, with what it was to the run, such as "ledger"."""

    role: str
    path: str
    sha256: str


def offices_layout(catalog: Catalog, *, names_columns: bool) -> tuple[str | None, list[Remark]]:
    """Choose a layout from the tariffs folder, and return it with a note that says so.

    One is chosen only if the folder has exactly one, and the user names no columns.
    """
    layouts = catalog.own.layouts
    if len(layouts) == 1 and not names_columns:
        fact = phrase("The ledger is read by the layout {path}.", path=layouts[0])
        return str(layouts[0]), [note(Kind.FILE_READ, fact)]
    advice = phrase("To use one of {paths}, name it with {@layout}.", paths=listing(layouts))
    return None, [note(Kind.FILE_READ, "No layout was used.", advice)] if layouts else []


class Neighbours:
    """The months on either side of the one that is run."""

    def __init__(self, folder: MonthFolder, found: LedgerMonth, named: str | None) -> None:
        """`named` is what the user gave as last month: a file, or a month's folder."""
        self._last, self._next = folder.shifted(-1), folder.shifted(1)
        self._is_named = named is not None
        # The file that the month is held against, if any.
        self.previous = named
        if named is not None and own_path(named).is_dir():
            self.previous = str(own_path(named) / BILLS)
        elif named is None and self._last.path.exists() and found.columns.has("customer"):
            self.previous = str(self._last.path / BILLS)

    def remarks(self, review: Review) -> Iterator[Remark]:
        """Say if last month is lacking or was never invoiced, and if next month exists."""
        if not self._is_named:
            yield from self._about_last_month(review.options.carry_over)
        if self._next.path.exists():
            fact = phrase("{path} was made before this run.", path=self._next.path)
            yield note(Kind.LATER_MONTH, fact, "Do it again if it rests on bills that changed.")

    def _about_last_month(self, carry_over: CarryOver | None) -> Iterator[Remark]:
        path = self._last.path
        if not path.exists():
            fact = phrase("There is no {path}, so nothing is held against last month.", path=path)
            yield note(Kind.LAST_MONTH, fact, "{@previous} FILE names last month's ledger.")
        elif carry_over is None:
            fact = phrase(
                "The ledger has no customer numbers, so nothing is held against last month."
            )
            yield note(Kind.LAST_MONTH, fact)
        elif self._last.has_invoices():
            return
        elif any(carry_over.filled[name] for name in Meter._fields):
            yield warning(
                Kind.LAST_MONTH,
                "Figures were taken from {path}, which has no invoices yet.",
                "Finish that month first. If it was billed as it stands, name it with {@previous}.",
                path=path,
            )
        else:
            yield note(Kind.LAST_MONTH, "{path} has no invoices yet.", path=path)


def hashed_inputs(job: BillingJob, template: str | None) -> list[HashedFile]:
    """Return each file that a run reads, with its hash."""
    layout = job.file.layout.source if job.file.layout else None
    files = [
        ("ledger", own_path(job.file.path)),
        ("previous", own_path(job.previous.path) if job.previous.path else None),
        ("layout", layout.path if layout else None),
        ("template", own_path(template) if template else None),
        *(("tariffs", source.path) for source in job.calculator.catalog.own.sources),
    ]
    return [HashedFile(role, str(resolved(path)), sha256_of(path)) for role, path in files if path]
