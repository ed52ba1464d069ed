"""One customer's monthly usages, read as a batch is read, for comparing plans."""

from gasbill.batch.cells import RowReader, require_month
from gasbill.batch.rows import Sheet, by_column
from gasbill.batch.tally import Problem, Tally
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.compare import bill_on
from gasbill.jobs.inputs import Inputs, parse_period
from gasbill.model.month import Month

MAX_ROWS = 600


def read_usages(
    calculator: Calculator, sheet: Sheet, options: Inputs, tally: Tally
) -> list[Inputs]:
    """Each month's inputs in date order. Bad rows go to the tally."""
    reader = RowReader(sheet, options)
    months: dict[Month, Inputs] = {}
    for rows in sheet.blocks:
        block, bad_rows = by_column(rows, sheet.columns)
        if len(months) + tally.rejected + len(block.lines) > MAX_ROWS:
            raise GasbillError(
                _("The file has over {limit} months.", limit=MAX_ROWS), _one_row_a_month()
            )
        for bad in bad_rows:
            tally.reject(Problem(bad.line, None, str(bad.error)))
        for at, line in enumerate(block.lines):
            try:
                texts, _notes = reader.read(
                    tuple(block.columns[column][at] for column in reader.positions)
                )
                inputs = Inputs(*texts)
                month = _month_of(calculator, inputs)
                if month in months:
                    raise GasbillError(
                        _("{name} is given twice.", name=month), _one_row_a_month(), field="month"
                    )
                months[month] = inputs._replace(month=str(month))
            except GasbillError as error:
                tally.reject(
                    Problem(line, sheet.columns.title(error.field) or error.field, str(error))
                )
    if not months and not tally.rejected:
        raise GasbillError(_("The file has no rows below its header."), _one_row_a_month())
    return [months[month] for month in sorted(months)]


def _month_of(calculator: Calculator, inputs: Inputs) -> Month:
    """The row's month, once the row has shown that it can be priced."""
    period = parse_period(inputs.days, inputs.period, inputs.start, inputs.end)
    if require_month(inputs).month is None and period and period.end:
        inputs = inputs._replace(month=period.end.isoformat())
    adjustment = calculator.adjustment(inputs)
    bill_on(calculator, inputs, calculator.plan(adjustment, inputs.plan))
    return adjustment.month


def _one_row_a_month() -> str:
    return _("Give one customer's usage, with one row for each month.")
