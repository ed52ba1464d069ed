"""Gathering the files that a month is made from: the office's folder, the ledger and last month."""

import typer

from gasbill.cli.options import TariffOptions
from gasbill.cli.previous_options import PreviousOptions
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.errors import UsageError
from gasbill.files import is_special, own_path, resolved
from gasbill.i18n import _, listing
from gasbill.ledger.review.file_month import LedgerMonth
from gasbill.ledger.review.month_review import ReviewOptions
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, warning
from gasbill.model.request import Meter
from gasbill.office.month.month_folder import BILLS, MonthFolder, sha256_of
from gasbill.office.month.month_result import HashedFile


class MonthInputs:
    """The files of one run. Its `notes` say what was chosen for the user, and what was not."""

    def __init__(
        self, path: str, reading: ReadOptions, data: TariffOptions, context: typer.Context
    ) -> None:
        if path == "-" or is_special(own_path(path)):
            raise UsageError(
                _("A month is made from a file, and not from a pipe."), _("Name a file.")
            )
        self.notes: list[Remark] = []
        # The tariffs folder may hold the layout, or a named layout may point to the tariffs.
        if reading.layout is None and data.tariffs is not None:
            self.calculator = data.calculator()
            self.file = self._with_the_offices_layout(reading).file(path)
            self.data = with_layout(data, self.file, context)._replace(tariffs=data.tariffs)
        else:
            self.file = reading.file(path)
            self.data = with_layout(data, self.file, context)
            self.calculator = self.data.calculator()
        self.review = ReviewOptions(has_doubts_file=True)
        # Last month's folder, if it is used although its invoices were never written.
        self._unfinished: MonthFolder | None = None

    def _with_the_offices_layout(self, reading: ReadOptions) -> ReadOptions:
        layouts = self.calculator.catalog.own.layouts
        if len(layouts) == 1 and not reading.column:
            self.notes.append(
                note(
                    Kind.FILE_READ,
                    phrase("The ledger is read by the layout {path}.", path=layouts[0]),
                )
            )
            return reading._replace(layout=str(layouts[0]))
        if layouts:
            self.notes.append(
                note(
                    Kind.FILE_READ,
                    phrase("No layout was used."),
                    phrase("To use one of {paths}, name it with --layout.", paths=listing(layouts)),
                )
            )
        return reading

    def read_last_month(
        self, checking: PreviousOptions, folder: MonthFolder, found: LedgerMonth
    ) -> None:
        """Read what --previous names, or else the bills in the folder of the month before."""
        if checking.previous is None:
            checking = checking._replace(previous=self._bills_before(folder, found))
        elif own_path(checking.previous).is_dir():
            checking = checking._replace(previous=str(own_path(checking.previous) / BILLS))
        self.review = checking.review_options(
            self.calculator, self.file, found.options, has_rejects=True, has_doubts_file=True
        )
        if (later := folder.shifted(1)).path.exists():
            self.notes.append(
                note(
                    Kind.LATER_MONTH,
                    phrase("{path} was made before this run.", path=later.path),
                    phrase("Do it again if it rests on bills that changed."),
                )
            )

    def _bills_before(self, folder: MonthFolder, found: LedgerMonth) -> str | None:
        last = folder.shifted(-1)
        if not last.path.exists():
            reason = note(
                Kind.LAST_MONTH,
                phrase(
                    "There is no {path}, so nothing is held against last month.", path=last.path
                ),
                phrase("--previous FILE names last month's ledger."),
            )
        elif not found.has_customer_numbers:
            reason = note(
                Kind.LAST_MONTH,
                phrase(
                    "The ledger has no customer numbers, so nothing is held against last month."
                ),
            )
        else:
            self._unfinished = None if last.has_invoices() else last
            return str(last.path / BILLS)
        self.notes.append(reason)
        return None

    def remarks_on_last_month(self) -> list[Remark]:
        """Say if last month was never invoiced, as a warning if a figure was taken from it."""
        if self._unfinished is None or self.review.carry_over is None:
            return []
        path, filled = self._unfinished.path, self.review.carry_over.filled
        if not any(filled[name] for name in Meter._fields):
            return [note(Kind.LAST_MONTH, phrase("{path} has no invoices yet.", path=path))]
        too_early = warning(
            Kind.LAST_MONTH,
            phrase("Figures were taken from {path}, which has no invoices yet.", path=path),
            phrase(
                "Finish that month first. If it was billed as it stands, name it with --previous."
            ),
        )
        return [too_early]

    def hashed(self, template: str | None) -> list[HashedFile]:
        """Return each file that the run reads, with its hash."""
        layout = self.file.layout.source if self.file.layout else None
        last = self.review.carry_over.last if self.review.carry_over else None
        files = [
            ("ledger", own_path(self.file.path)),
            ("previous", own_path(last.file.path) if last else None),
            ("layout", layout.path if layout else None),
            ("template", own_path(template) if template else None),
            *(("tariffs", source.path) for source in self.calculator.catalog.own.sources),
        ]
        return [
            HashedFile(role, str(resolved(path)), sha256_of(path)) for role, path in files if path
        ]


def given_options(context: typer.Context) -> dict[str, object]:
    """Return each option that was typed or came from the environment, by its name."""
    return {
        parameter.opts[0].removeprefix("--"): context.params[parameter.name]
        for parameter in context.command.params
        if parameter.name in context.params
        and parameter.opts[0].startswith("--")
        and context.params[parameter.name] not in (None, False, (), [])
    }
