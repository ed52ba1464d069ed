import os
from typing import Annotated

import typer

from gasbill.calculator import month_is_default
from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    DateOptions,
    MeterOptions,
    MonthOption,
    SuppliedOptions,
    TariffOptions,
    Tariffs,
    TermOptions,
    UnitRate,
    Usage,
    flag,
    named_values,
    option,
    refuse_together,
    refuse_without,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.model.request import Meter
from gasbill.reports.compare.comparison_view import comparison_record, comparison_view
from gasbill.reports.compare.monthly_usages import read_monthly_usages
from gasbill.reports.compare.ranking import compare_plans
from gasbill.reports.records import closing_keys


@command(
    N_("Rank the plans by what one month's usage, or a file of months, would cost."),
    "gasbill compare --usage 60 --month 2025-02",
    "gasbill compare year.csv --plan heating --discount electricity",
    "gasbill compare --usage 31 --month 2025-05 --utility osaka --utility kepco",
    "gasbill compare --usage 900 --business --flow 10",
    main_options="--month --utility --tariffs --usage --plan --discount --business --format",
)
def compare(
    context: typer.Context,
    path: Annotated[
        str | None,
        typer.Argument(
            metavar="FILE",
            help=N_("A file with a month and a usage on each row, read as batch reads it."),
        ),
    ] = None,
    *,
    usage: Usage = None,
    month: MonthOption = None,
    plan: Annotated[
        str | None,
        option(
            "--plan",
            "PLAN",
            N_("The plan that savings are measured against. Default: general."),
            autocompletion=ids("plans"),
        ),
    ] = None,
    utility: Annotated[
        list[str] | None,
        option(
            "--utility",
            "ID",
            N_("A utility, by id or name. Repeat it to rank several; the first is your own."),
            autocompletion=ids("utilities"),
        ),
    ] = None,
    tariffs: Tariffs = None,
    business: Annotated[bool, flag("--business", N_("Include business plans."))] = False,
    terms: TermOptions,
    metering: MeterOptions,
    dating: DateOptions,
    reading: ReadOptions,
    supplied: SuppliedOptions,
    unit_rate: UnitRate = None,
    output: OutputOptions,
) -> None:
    refuse_together(("FILE", path), ("--usage", usage))
    refuse_without(("FILE", path), *named_values(reading))
    file = None if path is None else reading.file(path)
    own, *rivals = utility or [""]
    data = TariffOptions(own or os.environ.get("GASBILL_UTILITY") or None, tariffs)
    data = with_layout(data, file, context) if file else data
    calculator = data.calculator()
    options = request_from(
        data,
        supplied,
        terms,
        metering,
        dating,
        usage=usage,
        month=month,
        plan=plan,
        unit_rate=unit_rate,
    )
    if file:
        months, notes = read_monthly_usages(calculator, file, options, reporter)
    elif options.meter == Meter():
        raise UsageError(
            _("The usage is missing."), _("Give --usage, or a file of monthly usages.")
        )
    else:
        metering.refuse_clashes(usage)
        dating.refuse_clashes()
        months, notes = [options], ()
    comparison = compare_plans(calculator, months, rivals, business)
    notes += tuple(comparison.notes)
    record = comparison_record(comparison) | closing_keys(
        not file and month_is_default(options), notes
    )
    output.show(record, lambda: comparison_view(comparison, record), notes + comparison.caveats)
