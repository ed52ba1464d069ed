from gasbill.cli.framework import command
from gasbill.cli.options import Data, Explain, MonthOption, Supplying, gather
from gasbill.cli.showing import Output
from gasbill.i18n import N_
from gasbill.views.adjustment import adjustment_view
from gasbill.views.explanation import explain_adjustment
from gasbill.views.records import adjustment_record


@command(
    N_("Work out the month's adjustment per m3 from import prices."),
    "gasbill adjust --month 2025-02",
    "gasbill adjust --month 2027-02 --price lng=92320 --price lpg=92040 --subsidy 0",
    "gasbill adjust --month 2025-02 --field net_adjustment",
)
def adjust(
    *,
    month: MonthOption = None,
    data: Data,
    supplied: Supplying,
    explain: Explain = False,
    output: Output,
) -> None:
    result = data.calculator().adjustment_change(gather(data, supplied, month=month))
    output.show(
        adjustment_record(result, month is None),
        lambda: adjustment_view(result),
        # The steps are what this command is about, so its table always has them.
        steps=explain_adjustment(result.current) if explain or output.is_table else None,
        notes=result.current.notes,
    )
