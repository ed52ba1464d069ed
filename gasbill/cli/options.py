"""The options that several commands share, in the groups that they come in."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from gasbill.calculator import Calculator
from gasbill.cli.completion import ids
from gasbill.errors import UsageError
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.inputs.table import parse_request
from gasbill.loading.catalog import Catalog
from gasbill.model.request import PERIOD_KINDS, Request


def option(name: str, metavar: str, description: str, **settings: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=description, **settings)


def flag(name: str, description: str) -> Any:
    return typer.Option(name, help=description)


Lang = Annotated[
    str | None, option("--lang", "en|ja", N_("Language. Default: GASBILL_LANG, then the locale."))
]
MonthOption = Annotated[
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
PlanOption = Annotated[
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
        N_(
            "A feedstock's import price per tonne, such as lng=92320, or a series of the tariff's "
            "own. Repeatable."
        ),
    ),
]
Subsidy = Annotated[str | None, option("--subsidy", "YEN", N_("The subsidy per m3, with tax."))]
UnitRate = Annotated[
    str | None,
    option(
        "--unit-rate",
        "YEN",
        N_("The finished unit rate from a meter slip, in place of the tariff's."),
    ),
]
Strict = Annotated[bool, flag("--strict", N_("Refuse a result that has a caveat."))]
Explain = Annotated[bool, flag("--explain", N_("Show the arithmetic with the real numbers."))]


class TariffOptions(NamedTuple):
    """The options that say whose tariff to use, and where to find it."""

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


class SuppliedOptions(NamedTuple):
    """The options that stand in for a month's published figures."""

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


class TermOptions(NamedTuple):
    """The options for what a customer has on top of their plan."""

    discounts: Annotated[
        list[str] | None,
        option(
            "--discount",
            "ID[=SIZE]",
            N_("A discount, by id or name, with any percentage or yen of your own. Repeatable."),
            autocompletion=ids("discounts"),
        ),
    ] = None
    fees: Annotated[
        list[str] | None,
        option(
            "--fee",
            "ID[=YEN]",
            N_("A fee that the tariff lists, with any yen of your own. Repeatable."),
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


class MeterOptions(NamedTuple):
    """The options that give the usage by meter readings."""

    previous_reading: Annotated[
        str | None,
        option("--previous-reading", "M3", N_("The last meter reading, in place of --usage.")),
    ] = None
    current_reading: Annotated[
        str | None, option("--current-reading", "M3", N_("This month's meter reading."))
    ] = None
    removed_reading: Annotated[
        str | None,
        option("--removed-reading", "M3", N_("At a meter exchange, the old meter's last reading.")),
    ] = None
    installed_reading: Annotated[
        str | None,
        option(
            "--installed-reading", "M3", N_("At a meter exchange, the new meter's first reading.")
        ),
    ] = None
    meter_digits: Annotated[
        str | None,
        option("--meter-digits", "N", N_("The meter's whole digits, to allow a rollover.")),
    ] = None

    def refuse_clashes(self, usage: str | None) -> None:
        previous, current, *others = named_values(self)
        refuse_together(("--usage", usage), previous, current)
        refuse_without(current, *others)


class DateOptions(NamedTuple):
    """The options that say when the period was, and when the bill was paid."""

    reading_date: Annotated[
        str | None,
        option(
            "--reading-date",
            "DATE",
            N_("The day of this reading. It ends the period and sets the month."),
        ),
    ] = None
    previous_reading_date: Annotated[
        str | None,
        option(
            "--previous-reading-date",
            "DATE",
            N_("The day of the last reading. The period starts the day after."),
        ),
    ] = None
    moved_in: Annotated[
        str | None,
        option(
            "--moved-in",
            "DATE",
            N_("The day that the supply opened. Inside the period, it is the first day."),
        ),
    ] = None
    moved_out: Annotated[
        str | None,
        option(
            "--moved-out",
            "DATE",
            N_("The day that the supply closed. Inside the period, it is the last day."),
        ),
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
            N_("regular (the default), move-in, move-out or supplier-delay."),
            autocompletion=lambda: list(PERIOD_KINDS),
        ),
    ] = None
    start: Annotated[
        str | None, option("--start", "DATE", N_("The period's first day, in place of --days."))
    ] = None
    end: Annotated[
        str | None, option("--end", "DATE", N_("The period's last day. It also sets the month."))
    ] = None
    paid: Annotated[
        str | None, option("--paid", "DATE", N_("The day of payment, for what paying late adds."))
    ] = None

    def refuse_clashes(self) -> None:
        refuse_together(
            ("--start", self.start),
            ("--days", self.days),
            ("--previous-reading-date", self.previous_reading_date),
        )
        refuse_together(("--end", self.end), ("--reading-date", self.reading_date))


def request_from(*groups: NamedTuple, **singles: list[str] | str | None) -> Request:
    """Build a request from groups of options and single ones."""
    values = singles | {name: value for group in groups for name, value in group._asdict().items()}
    values.pop("tariffs", None)
    return parse_request(
        {
            name: ";".join(value) or None if isinstance(value, list) else value
            for name, value in values.items()
        }
    )


def as_option(name: str, value: str = "") -> str:
    """Word an input or a setting as its option. A repeatable option is singular."""
    word = name.removesuffix("s") if name in ("prices", "discounts", "fees") else name
    return f"--{word.replace('_', '-')} {value}".strip()


def named_values(group: NamedTuple) -> list[tuple[str, object]]:
    """Return each option of a group by its name on the command line, with its value."""
    return [(as_option(name), value) for name, value in group._asdict().items()]


def is_typed(context: typer.Context, name: str) -> bool:
    """Return whether an option was typed, and is not from the environment or a default."""
    return str(context.get_parameter_source(name)).endswith("COMMANDLINE")


def destination(output: str | None) -> Path | None:
    """Return the file that --output names, or None for stdout."""
    return None if output is None or output == "-" else own_path(output)


def refuse_together(first: tuple[str, object], *others: tuple[str, object]) -> None:
    """Refuse the first option together with any of the others. Each comes with its value."""
    first_name, first_value = first
    for name, value in others:
        if first_value not in (None, False) and value not in (None, False):
            raise UsageError(
                _("{first} and {second} cannot be combined.", first=first_name, second=name),
                _("Give one of them."),
            )


def refuse_without(needed: tuple[str, object], *dependents: tuple[str, object]) -> None:
    """Refuse any of the later options without the first. Each comes with its value."""
    needed_name, needed_value = needed
    for name, value in dependents:
        if needed_value is None and value not in (None, False):
            raise UsageError(_("{option} needs {other}.", option=name, other=needed_name))
