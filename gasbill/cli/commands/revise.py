from decimal import Decimal
from typing import Annotated

from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    StandardUsage,
    TariffOptions,
    option,
    refuse_together,
    refuse_without,
)
from gasbill.cli.price_table_options import TableOptions, show_written
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.loading.rules import parse_tax_rate
from gasbill.model.month import parse_month
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import PRICE, SIGNED_AMOUNT, USAGE
from gasbill.upkeep.revise.next_revision import RevisionRequest, Rise, revise_tariff


@command(
    N_("Write your tariff's next revision: new prices, tax or base price. Nothing is overwritten."),
    "gasbill revise --tariffs office --from 2026-12 --tables tables.xlsx",
    "gasbill revise --tariffs office --from 2026-12 --add-unit-rate 30",
    "gasbill revise --tariffs office --from 2027-05 --tax-rate 12%",
)
def revise(
    *,
    first: Annotated[str, option("--from", "MONTH", N_("The first reading month."))],
    tables: TableOptions,
    add_basic_charge: Annotated[
        str | None,
        option(
            "--add-basic-charge", "YEN", N_("Add this to each basic charge. It may be negative.")
        ),
    ] = None,
    add_unit_rate: Annotated[
        str | None,
        option(
            "--add-unit-rate", "YEN", N_("Add this to each base unit rate. It may be negative.")
        ),
    ] = None,
    tax_rate: Annotated[
        str | None,
        option(
            "--tax-rate",
            "RATE",
            N_("The new tax rate, such as 10%. Amounts with tax are restated."),
        ),
    ] = None,
    base_price: Annotated[
        str | None,
        option("--base-price", "YEN", N_("The new base price. The base unit rates move with it.")),
    ] = None,
    plan: Annotated[
        list[str] | None,
        option(
            "--plan", "PLAN", N_("Add to this plan only. Repeatable."), autocompletion=ids("plans")
        ),
    ] = None,
    output: Annotated[
        str | None,
        option("--output", "FILE", N_("Write a proposal here, in place of a revision that bills.")),
    ] = None,
    usage: StandardUsage = None,
    data: TariffOptions,
) -> None:
    additions = ("--add-basic-charge", add_basic_charge), ("--add-unit-rate", add_unit_rate)
    refuse_together(("--tables", tables.tables), *additions, ("--plan", plan or None))
    addition = add_unit_rate if add_basic_charge is None else add_basic_charge
    if all(value is None for value in (tables.tables, addition, tax_rate, base_price)):
        raise UsageError(
            _("There is nothing to revise."),
            _("Give --tables, --add-basic-charge, --add-unit-rate, --tax-rate or --base-price."),
        )
    refuse_without(("--add-basic-charge / --add-unit-rate", addition), ("--plan", plan or None))
    rise = Rise(_yen(add_basic_charge), _yen(add_unit_rate), plan or ())
    request = RevisionRequest(
        tariffs=data.tariffs,
        utility=data.utility,
        first=parse_month(first),
        tax_rate=None if tax_rate is None else parse_tax_rate(tax_rate),
        base_price=None if base_price is None else PRICE.parse(base_price),
        prices=tables.file() or (None if addition is None else rise),
        output=output,
        usage=None if usage is None else USAGE.parse(usage),
    )
    show_written(
        revise_tariff(request, reporter),
        _("Bills use it from {month:en} readings.", month=request.first)
        if output is None
        else _("It is a proposal. To put it in force, move it into the tariffs folder."),
    )


def _yen(text: str | None) -> Decimal:
    return ZERO if text is None else SIGNED_AMOUNT._replace(example="30").parse(text)
