from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from gasbill.calculator import month_is_default
from gasbill.cli.framework import command
from gasbill.cli.options import Explain, MonthOption, PricingOptions, TariffOptions, option
from gasbill.cli.output_options import OutputOptions, with_sources
from gasbill.engine.bill import Bill
from gasbill.i18n import N_
from gasbill.reports.caveats import bill_caveats
from gasbill.reports.one_bill import price_one_bill
from gasbill.reports.records import bill_record

if TYPE_CHECKING:
    from gasbill.output.elements import Element, Step


@command(
    N_("Price one bill."),
    "gasbill bill --usage 29 --month 2025-02 --explain",
    "gasbill bill --usage 80 --plan floor-heating --discount set",
    "gasbill bill --usage 7 --moved-in 2025-02-01 --reading-date 2025-02-10",
    "gasbill bill --previous-reading 1234 --current-reading 1263 --field total",
    main_options=(
        "--month --utility --tariffs --usage --previous-reading --current-reading --reading-date "
        "--moved-in --days --plan --discount --unit-rate --explain --format --field"
    ),
)
def bill(
    *,
    month: MonthOption = None,
    pricing: PricingOptions,
    data: TariffOptions,
    customer: Annotated[
        str | None,
        option("--customer", "NUMBER", N_("A customer number to show. It changes no amount.")),
    ] = None,
    explain: Explain = False,
    output: OutputOptions,
) -> None:
    pricing.metering.refuse_clashes(pricing.usage)
    pricing.dating.refuse_clashes()
    request = pricing.request(data, month)
    result, sources = price_one_bill(data.tariffs, request)
    output.show(
        bill_record(result, month_is_default(request)),
        lambda: _table(result, customer),
        result.notes + bill_caveats(result),
        steps=with_sources(_explanation(result), sources) if explain else None,
        sources=sources,
    )


def _table(result: Bill, customer: str | None) -> Iterable["Element"]:
    from gasbill.reports.bill_view import bill_view  # for start-up: a bare figure needs no table

    return bill_view(result, customer)


def _explanation(result: Bill) -> Iterable["Step"]:
    from gasbill.reports.explanation import explain_bill  # for start-up: it is seldom asked for

    return explain_bill(result)
