"""The options that several commands share, in the groups that they come in."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from gasbill.cli.completion import ids
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs
from gasbill.loading.catalog import Catalog, own_path
from gasbill.model.period import PERIOD_KINDS


def option(name: str, metavar: str, description: str, **settings: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=description, **settings)


def flag(name: str, description: str) -> Any:
    return typer.Option(name, help=description)


Lang = Annotated[
    str | None, option("--lang", "en|ja", N_("Language. Default: GASBILL_LANG, then the locale."))
]
Month = Annotated[
    str | None,
    option(
        "--month",
        "MONTH",
        N_("The meter-reading month, such as 2025-02 or R7.2. Default: the latest confirmed one."),
    ),
]
Tariffs = Annotated[
    str | None,
    option(
        "--tariffs",
        "PATH",
        N_("Your own tariff file or folder, laid over the bundled data. Default: GASBILL_TARIFFS."),
        envvar="GASBILL_TARIFFS",
    ),
]
Plan = Annotated[
    str | None,
    option(
        "--plan",
        "PLAN",
        N_("The plan, by id or name. Default: general."),
        autocompletion=ids("plans"),
    ),
]
Usage = Annotated[str | None, option("--usage", "M3", N_("Gas used, in cubic metres."))]
StandardUsage = Annotated[
    str | None,
    option("--usage", "M3", N_("Gas used in a month. Default: the tariff's standard household.")),
]
Prices = Annotated[
    list[str] | None,
    option(
        "--price",
        "NAME=YEN",
        N_("A feedstock's import price per tonne, such as lng=92320. Repeatable."),
    ),
]
Subsidy = Annotated[str | None, option("--subsidy", "YEN", N_("The subsidy per m3, with tax."))]
Strict = Annotated[bool, flag("--strict", N_("Refuse a result that has a caveat."))]
Explain = Annotated[bool, flag("--explain", N_("Show the arithmetic with the real numbers."))]


class Data(NamedTuple):
    utility: Annotated[
        str | None,
        option(
            "--utility",
            "ID",
            N_(
                "The utility, by id or name. Default: "
                "GASBILL_UTILITY, the only one in --tariffs, or daito."
            ),
            envvar="GASBILL_UTILITY",
            autocompletion=ids("utilities"),
        ),
    ] = None
    tariffs: Tariffs = None

    def calculator(self) -> Calculator:
        return Calculator(Catalog.open(self.tariffs))


class Supplied(NamedTuple):
    prices: Prices = None
    average_price: Annotated[
        str | None,
        option(
            "--average-price", "YEN", N_("The average price per tonne, in place of import prices.")
        ),
    ] = None
    adjustment: Annotated[
        str | None,
        option(
            "--adjustment",
            "YEN",
            N_("The adjustment per m3 before the subsidy, in place of the formula."),
        ),
    ] = None
    subsidy: Subsidy = None


class Terms(NamedTuple):
    discounts: Annotated[
        list[str] | None,
        option(
            "--discount",
            "ID[=PERCENT]",
            N_("A discount, by id or name. Repeatable."),
            autocompletion=ids("discounts"),
        ),
    ] = None
    fees: Annotated[
        list[str] | None,
        option(
            "--fee",
            "ID",
            N_("A fee that the tariff lists. Repeatable."),
            autocompletion=ids("fees"),
        ),
    ] = None
    flow: Annotated[
        str | None,
        option("--flow", "M3", N_("The contracted flow, for a plan with a flow charge.")),
    ] = None
    peak_month_usage: Annotated[
        str | None,
        option("--peak-month-usage", "M3", N_("The contracted usage in the peak month.")),
    ] = None


class Metering(NamedTuple):
    previous_reading: Annotated[
        str | None,
        option("--previous-reading", "M3", N_("The last meter reading, in place of --usage.")),
    ] = None
    current_reading: Annotated[
        str | None, option("--current-reading", "M3", N_("This month's meter reading."))
    ] = None
    meter_digits: Annotated[
        str | None,
        option("--meter-digits", "N", N_("The meter's whole digits, to allow a rollover.")),
    ] = None
    days: Annotated[
        str | None,
        option("--days", "N", N_("The period's length. A short or long one is prorated.")),
    ] = None
    period: Annotated[
        str | None,
        option(
            "--period",
            "KIND",
            N_("regular (the default), move-in or move-out."),
            autocompletion=lambda: list(PERIOD_KINDS),
        ),
    ] = None
    start: Annotated[
        str | None, option("--start", "DATE", N_("The period's first day, in place of --days."))
    ] = None
    end: Annotated[
        str | None, option("--end", "DATE", N_("The period's last day. It also sets the month."))
    ] = None


def gather(*groups: Data | Supplied | Terms | Metering, **singles: str | None) -> Inputs:
    values = singles | {name: value for group in groups for name, value in group._asdict().items()}
    values.pop("tariffs", None)
    return Inputs(**{name: joined(value) for name, value in values.items()})


def joined(value: list[str] | str | None) -> str | None:
    return ";".join(value) or None if isinstance(value, list) else value


def destination(output: str | None) -> Path | None:
    """The file that --output names, or None for stdout."""
    return None if output is None or output == "-" else own_path(output)


def refuse_together(first: tuple[str, object], *others: tuple[str, object]) -> None:
    """Each pair is an option and its value. The first may not come with any of the others."""
    for name, value in others:
        if first[1] not in (None, False) and value not in (None, False):
            raise UsageError(
                _("{first} and {second} cannot be combined.", first=first[0], second=name),
                _("Give one of them."),
            )


def refuse_without(needed: tuple[str, object], *dependents: tuple[str, object]) -> None:
    for name, value in dependents:
        if needed[1] is None and value is not None:
            raise UsageError(_("{option} needs {other}.", option=name, other=needed[0]))
