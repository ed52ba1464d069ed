"""One customer's monthly usages, read as a batch is read, for comparing plans."""

from gasbill.calculator import Calculator
from gasbill.engine.contract import Contract
from gasbill.engine.timing import BilledTiming
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.inputs.table import INPUTS
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.pricing import BillOptions
from gasbill.ledger.run.reading_report import reading_report
from gasbill.ledger.run.tally import LISTED_PROBLEMS, Tally
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.remark import Remarks
from gasbill.model.request import Request, Supplied, Terms
from gasbill.reporter import Reporter
from gasbill.reports.compare.ranking import terms_taken_by

MAX_ROWS = 600


class _LenientCalculator(Calculator):
    """Passes over a discount that a row's own plan lacks, since another plan may take it."""

    def contract(self, timing: BilledTiming, supplied: Supplied, terms: Terms) -> Contract:
        tariff = self.catalog.tariff(timing.utility, timing.month)
        plan = self.plan(tariff, terms.plan, timing.month)
        return super().contract(timing, supplied, terms_taken_by(plan, tariff, terms))


def read_monthly_usages(
    calculator: Calculator, file: InputFile, options: Request, reporter: Reporter
) -> tuple[list[Request], Remarks]:
    """Return a request for each month in a file and the notes on their bills, or refuse it."""
    plan = options.terms.plan
    if plan is not None:  # it names the baseline, whatever a column says
        file = file._replace(mapping={**file.mapping, "plan": []})
    with open_ledger(calculator, file, options) as ledger:
        months, tally = _read_months(calculator, ledger)
    reporter.say(reading_report(ledger, tally))
    if tally.whole.rejected:
        problem = _("Bad rows: {bad:,}. Nothing was compared.", bad=tally.whole.rejected)
        raise GasbillError(problem, kind=Kind.STOPPED_BY_BAD_ROWS)
    if plan is not None:
        months = [request.updated(plan=plan) for request in months]
    return months, tally.bill_notes


@exact
def _read_months(calculator: Calculator, ledger: Ledger) -> tuple[list[Request], Tally]:
    """Return each month's request in date order, and a tally that has any bad rows."""
    check_options(calculator, ledger, claims=False)
    options = BillOptions(present=lambda _bill, _difference: None)
    run = Run(_LenientCalculator(calculator.catalog), ledger, options)
    months: dict[Month, Request] = {}
    problems_by_line: list[tuple[int, Problem]] = []
    for block, bills, rejects, *_others in run:
        sums = run.tally.settle()
        if sums.priced + sums.rejected > MAX_ROWS:
            raise GasbillError(
                _("The file has over {limit} months.", limit=MAX_ROWS), _one_row_a_month()
            )
        problems_by_line += [(bad.line, bad.problem) for bad in rejects]
        for index, bill in enumerate(bills):
            month, line = bill.source.month, block.lines[index]
            if month in months:
                problems_by_line.append((line, _repeated_month(ledger, block.sheet, line, month)))
                sums.rejected += 1
            request, _notes = ledger.reader.request(block.row(index))
            months[month] = request._replace(month=month)
    if not months and not problems_by_line:
        raise GasbillError(_("The file has no rows below its header."), _one_row_a_month())
    problems_by_line.sort(key=lambda pair: pair[0])
    run.tally.problems = [problem for _line, problem in problems_by_line[:LISTED_PROBLEMS]]
    return [months[month] for month in sorted(months)], run.tally


def _repeated_month(ledger: Ledger, sheet: str | None, line: int, month: Month) -> Problem:
    column = ledger.columns.title("month") or INPUTS["month"].label
    cause = sentences(_("{name} is given twice.", name=month), _one_row_a_month())
    return Problem(ledger.file.place(sheet, line), column, cause)


def _one_row_a_month() -> str:
    return _("Give one customer's usage, with one row for each month.")
