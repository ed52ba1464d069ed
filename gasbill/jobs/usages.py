"""One customer's monthly usages, read as a batch is read, for comparing plans."""

from operator import itemgetter

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.inputs.table import INPUTS
from gasbill.jobs.compare import bill_on
from gasbill.ledger.opened import Ledger, check_options
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.pricing import BillOptions
from gasbill.ledger.run.tally import LISTED_PROBLEMS, Problem, Tally
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.request import Request

MAX_ROWS = 600


@exact
def read_usages(calculator: Calculator, ledger: Ledger) -> tuple[list[Request], Tally]:
    """Each month's request in date order. Bad rows are in the tally."""

    def bill(request: Request, timing: Timing) -> Bill:
        return bill_on(
            calculator, request, calculator.plan(timing.tariff, request.terms.plan, timing.month)
        )

    check_options(calculator, ledger, claims=False)
    run = Run(calculator, ledger, BillOptions(lambda _bill, _difference: None, bill=bill))
    months: dict[Month, Request] = {}
    problems = []
    for block, bills, rejects in run:
        if run.tally.settle().priced + run.tally.whole.rejected > MAX_ROWS:
            raise GasbillError(
                _("The file has over {limit} months.", limit=MAX_ROWS), _one_row_a_month()
            )
        problems += [(bad.line, problem) for bad, problem in rejects]
        for at, priced in enumerate(bills):
            month, line = priced.kind.month, block.lines[at]
            if month in months:
                cause = sentences(_("{name} is given twice.", name=month), _one_row_a_month())
                problems.append(
                    (
                        line,
                        Problem(
                            ledger.place(block.sheet, line),
                            ledger.columns.title("month") or INPUTS["month"].label,
                            cause,
                        ),
                    )
                )
                run.tally.whole.rejected += 1
            months[month] = ledger.reader.request(block.row(at))[0]._replace(month=month)
    run.tally.problems = [problem for _line, problem in sorted(problems, key=itemgetter(0))][
        :LISTED_PROBLEMS
    ]
    if not months and not problems:
        raise GasbillError(_("The file has no rows below its header."), _one_row_a_month())
    return [months[month] for month in sorted(months)], run.tally


def _one_row_a_month() -> str:
    return _("Give one customer's usage, with one row for each month.")
