"""Reading the file that a month is held against, or refusing it."""

from gasbill.errors import GasbillError
from gasbill.files import own_path, same_file
from gasbill.i18n import _
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.last_month_file import LastMonthFile, read_last_month
from gasbill.ledger.run.reading_report import bad_row_remarks
from gasbill.ledger.vocabulary import month_in_header
from gasbill.message_kinds import Kind
from gasbill.office.billing.job import BillingJob
from gasbill.reporter import Reporter


def last_month_of(job: BillingJob, reporter: Reporter) -> LastMonthFile | None:
    """Read the file that was given as last month's, if one was."""
    path, sheets, _limits = job.previous
    if path is None:
        return None
    previous = InputFile(path, sheets=sheets)
    last = read_last_month(job.calculator, previous, job.file, job.options)
    reporter.say([last.how_it_was_read])
    _refuse_itself(last, job.file)
    if last.history.is_empty:
        raise GasbillError(
            _("{path} has no customers.", path=previous),
            _("Give last month's ledger or bills as {@previous}."),
            place=previous.place(),
        )
    # A reprint is not held up by last month's bad rows, from which nothing is ever taken.
    if last.bad_rows and job.customer is None:
        reporter.say(bad_row_remarks(last.problems, last.bad_rows))
        if not job.rules.has_rejects_file:
            raise GasbillError(
                _(
                    "Bad rows in last month's file, {path}: {count:,}. Nothing was written.",
                    path=previous,
                    count=last.bad_rows,
                ),
                _(
                    "Mend them, or give last month's bills as {@previous}. "
                    "With {@rejects} FILE, those customers go unchecked."
                ),
                kind=Kind.STOPPED_BY_BAD_ROWS,
                place=previous.place(),
            )
    return last


def _refuse_itself(last: LastMonthFile, file: InputFile) -> None:
    """Refuse this month's own file, unless last month is on another sheet or in other columns."""
    is_elsewhere = last.file.sheets != file.sheets or any(map(month_in_header, last.titles))
    if same_file(own_path(last.file.path), own_path(file.path)) and not is_elsewhere:
        raise GasbillError(
            _("{path} is this month's own file.", path=last.file),
            _("Give last month's file as {@previous}, or its sheet as {@previous_sheet}."),
        )
