from gasbill.cli.framework import command
from gasbill.cli.options import (
    Data,
    Explain,
    Metering,
    Month,
    Plan,
    Supplied,
    Terms,
    Usage,
    gather,
    refuse_together,
    refuse_without,
)
from gasbill.cli.output import Output
from gasbill.i18n import N_
from gasbill.render.bill import bill_view
from gasbill.render.explanation import explain_bill
from gasbill.render.records import bill_record


@command(
    N_("Price one bill."),
    "gasbill bill --usage 29 --month 2025-02 --explain",
    "gasbill bill --usage 80 --plan floor-heating --discount set",
    "gasbill bill --usage 7 --start 2025-02-01 --end 2025-02-10 --period move-in",
    "gasbill bill --previous-reading 1234 --current-reading 1263 --field total",
)
def bill(
    *,
    usage: Usage = None,
    month: Month = None,
    plan: Plan = None,
    terms: Terms,
    metering: Metering,
    data: Data,
    supplied: Supplied,
    explain: Explain = False,
    output: Output,
) -> None:
    current = "--current-reading", metering.current_reading
    refuse_together(("--usage", usage), ("--previous-reading", metering.previous_reading), current)
    refuse_together(("--days", metering.days), ("--start", metering.start))
    refuse_without(current, ("--meter-digits", metering.meter_digits))
    result = data.calculator().bill(
        gather(data, supplied, terms, metering, usage=usage, month=month, plan=plan)
    )
    output.show(
        bill_record(result),
        lambda: bill_view(result),
        steps=explain_bill(result) if explain else None,
        notes=result.notes,
        month_defaulted=month is None and metering.end is None,
    )
