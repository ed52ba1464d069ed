from decimal import Decimal
from typing import Annotated

from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import StandardUsage, TariffOptions, option, refuse_together
from gasbill.cli.price_table_options import TableOptions, show_written
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.model.month import parse_month
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import SIGNED_AMOUNT, USAGE
from gasbill.upkeep.revise.next_revision import RevisionRequest, Rise, revise_tariff


@command(
    N_("Write your tariff's next revision, from a sheet or as a rise. Nothing is overwritten."),
    "gasbill revise --tariffs office --from 2026-12 --tables tables.xlsx",
    "gasbill revise --tariffs office --from 2026-12 --add-unit-rate 30",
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
    if all(value is None for value in (tables.tables, add_basic_charge, add_unit_rate)):
        raise UsageError(
            _("There is nothing to revise."),
            _("Give --tables, or --add-basic-charge or --add-unit-rate."),
        )
    change = tables.file() or Rise(_yen(add_basic_charge), _yen(add_unit_rate), plan or ())
    month, typical = parse_month(first), None if usage is None else USAGE.parse(usage)
    show_written(
        revise_tariff(
            RevisionRequest(data.tariffs, data.utility, month, change, output, typical), reporter
        ),
        _("Bills use it from {month:en} readings.", month=month)
        if output is None
        else _("It is a proposal. To put it in force, move it into the tariffs folder."),
    )


def _yen(text: str | None) -> Decimal:
    return ZERO if text is None else SIGNED_AMOUNT._replace(example="30").parse(text)
