from typing import Annotated

import typer

from gasbill.batch.reading import InputFile, open_sheet
from gasbill.batch.run import check_options
from gasbill.batch.tally import Tally
from gasbill.batch.usages import read_usages
from gasbill.cli.completion import ids
from gasbill.cli.files import Reading, announce, list_problems
from gasbill.cli.framework import command
from gasbill.cli.options import (
    Data,
    Month,
    Supplied,
    Terms,
    Usage,
    flag,
    gather,
    option,
    refuse_together,
    refuse_without,
)
from gasbill.cli.output import Output
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.compare import compare_plans
from gasbill.jobs.inputs import Inputs
from gasbill.render.compare import comparison_record, comparison_view


@command(
    N_("Rank the plans by what one month's usage, or a file of months, would cost."),
    "gasbill compare --usage 60 --month 2025-02",
    "gasbill compare year.csv --plan heating --discount electricity",
    "gasbill compare --usage 900 --business --flow 10",
)
def compare(
    path: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE",
            help=N_("A file with a month and a usage on each row, read as batch reads it."),
        ),
    ] = None,
    *,
    usage: Usage = None,
    month: Month = None,
    plan: Annotated[
        str | None,
        option(
            "--plan",
            "PLAN",
            N_("The plan that savings are measured against. Default: general."),
            autocompletion=ids("plans"),
        ),
    ] = None,
    business: Annotated[bool, flag("--business", N_("Include business plans."))] = False,
    terms: Terms,
    reading: Reading,
    data: Data,
    supplied: Supplied,
    output: Output,
) -> None:
    refuse_together(("FILE", path), ("--usage", usage))
    refuse_without(
        ("FILE", path), *zip(("--column", "--sheet", "--encoding"), reading, strict=True)
    )
    if path is None and usage is None:
        raise UsageError(
            _("The usage is missing."), _("Give --usage, or a file of monthly usages.")
        )
    calculator = data.calculator()
    options = gather(data, supplied, terms, usage=usage, month=month, plan=plan)
    months = [options] if path is None else _read_months(calculator, reading.file(path), options)
    comparison = compare_plans(calculator, months, business)
    record = comparison_record(comparison)
    output.show(
        record,
        lambda: comparison_view(comparison, record),
        notes=[note for quote in comparison.quotes for bill in quote.bills for note in bill.notes],
        month_defaulted=path is None and month is None,
    )


def _read_months(calculator: Calculator, file: InputFile, options: Inputs) -> list[Inputs]:
    tally = Tally()
    if options.plan is not None:  # it names the baseline, whatever a column says
        file = file._replace(mapping={**file.mapping, "plan": ""})
    with open_sheet(file, options) as sheet:
        announce(file, sheet, options)
        check_options(calculator, sheet, options._replace(discounts=None, fees=None))
        months = read_usages(calculator, sheet, options, tally)
    list_problems(file, tally)
    if tally.rejected:
        raise GasbillError(_("Bad rows: {bad:,}. Nothing was compared.", bad=tally.rejected))
    return months
