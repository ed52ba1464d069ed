"""The options that several commands share, in the groups that they come in."""

from inspect import Parameter, Signature
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple, Self

import typer

from gasbill.calculator import Calculator
from gasbill.cli.completion import ids
from gasbill.errors import UsageError
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.inputs.table import INPUTS, typed_request
from gasbill.loading.catalog import Catalog
from gasbill.model.request import (
    PERIOD_KINDS,
    READING_INPUTS,
    Customer,
    Dates,
    Meter,
    Request,
    Terms,
)

_REPEATABLE = ("prices", "discounts", "fees")
_COMPLETIONS = {
    "discounts": ids("discounts"),
    "fees": ids("fees"),
    "period": lambda: list(PERIOD_KINDS),
}


def option(name: str, metavar: str, description: str, **settings: Any) -> Any:
    return typer.Option(name, metavar=metavar, help=description, **settings)


def flag(name: str, description: str) -> Any:
    return typer.Option(name, help=description)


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
Template = Annotated[
    str | None, option("--template", "FILE", N_("Your own Jinja template for the pages."))
]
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


def as_option(name: str, value: str = "") -> str:
    """Word an input or a setting as its option. A repeatable option is singular."""
    word = name.removesuffix("s") if name in _REPEATABLE else name
    values = value.split(";") if name in _REPEATABLE else [value]
    return " ".join(f"--{word.replace('_', '-')} {each}".strip() for each in values)


def _options_for(part: type[NamedTuple]) -> Signature:
    """Return a parameter for each input in a part of the request, as the table describes it."""
    parameters = []
    for each in INPUTS.values():
        if each.option and each.name in part._fields:
            annotation = _annotation(each.name, *each.option)
            parameters.append(
                Parameter(each.name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
            )
    return Signature(parameters)


def _annotation(name: str, metavar: str, description: str) -> Any:
    if not metavar:
        return Annotated[bool | None, flag(as_option(name), description)]
    declared = option(as_option(name), metavar, description, autocompletion=_COMPLETIONS.get(name))
    return Annotated[list[str] | None if name in _REPEATABLE else str | None, declared]


class InputOptions(tuple[object, ...]):
    """A group of options that follows the table of inputs, so a new input needs no line here."""

    __slots__ = ()
    __signature__: ClassVar[Signature]

    def __new__(cls, *values: object) -> Self:
        return super().__new__(cls, values)

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self.__signature__.parameters, self, strict=True))

    def named(self, *names: str) -> list[tuple[str, object]]:
        """Return some of the options by their names on the command line, with their values."""
        return [(as_option(name), self._asdict()[name]) for name in names]


class TermOptions(InputOptions):
    """The options for what a customer has on top of their plan."""

    __signature__ = _options_for(Terms)


class MeterOptions(InputOptions):
    """The options that give the usage by meter readings."""

    __signature__ = _options_for(Meter)

    def refuse_clashes(self, usage: str | None) -> None:
        if not self._asdict()["estimated"]:
            refuse_together(("--usage", usage), *self.named(*READING_INPUTS))
        refuse_without(
            *self.named("current_reading", "removed_reading", "installed_reading", "meter_digits")
        )


class DateOptions(InputOptions):
    """The options that say when the period was, and when the bill was paid."""

    __signature__ = _options_for(Dates)

    def refuse_clashes(self) -> None:
        refuse_together(*self.named("start", "days", "previous_reading_date"))
        refuse_together(*self.named("end", "reading_date"))


class CustomerOptions(InputOptions):
    """The options for what an invoice says of its customer."""

    __signature__ = _options_for(Customer)


class PricingOptions(NamedTuple):
    """The options that describe one bill, apart from its month and its tariff.

    For a ledger, each is the default for a missing column.
    """

    terms: TermOptions
    metering: MeterOptions
    dating: DateOptions
    holder: CustomerOptions
    supplied: SuppliedOptions
    plan: PlanOption = None
    usage: Usage = None
    unit_rate: UnitRate = None

    def request(self, data: TariffOptions, month: str | None) -> Request:
        groups = self.supplied, self.terms, self.metering, self.dating, self.holder
        return request_from(
            data, *groups, month=month, plan=self.plan, usage=self.usage, unit_rate=self.unit_rate
        )


def request_from(
    *groups: "NamedTuple | InputOptions", **singles: list[str] | str | None
) -> Request:
    """Build a request from groups of options and single ones."""
    values = singles | {name: value for group in groups for name, value in group._asdict().items()}
    values.pop("tariffs", None)
    return typed_request(values)


def named_values(group: "NamedTuple | InputOptions") -> list[tuple[str, object]]:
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
