"""How a command is declared: its options in shared groups, and its help with examples."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import typer
from typer.core import TyperCommand, TyperGroup

Function = Callable[..., None]


class Command(NamedTuple):
    function: Function
    summary: str
    examples: tuple[str, ...]


def command(summary: str, *examples: str) -> Callable[[Function], Command]:
    return lambda function: Command(_with_groups_spread(function), summary, examples)


def _with_groups_spread(function: Function) -> Function:
    """Show Typer each field of a parameter that is a NamedTuple as an option of its own."""
    groups = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(function).parameters.items():
        group = parameter.annotation
        if isinstance(group, type) and issubclass(group, tuple):
            groups[name] = inspect.signature(group)
            parameters += groups[name].parameters.values()
        else:
            parameters.append(parameter)
    makers = function.__annotations__

    def spread(**values: Any) -> None:
        gathered = {
            name: makers[name](*map(values.pop, fields.parameters))
            for name, fields in groups.items()
        }
        function(**values, **gathered)

    keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    spread.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in keywords}
    return spread


def _show_help(described: TyperCommand | TyperGroup, context: Any) -> None:
    from gasbill.cli.help import show_help

    show_help(described, context)


class Leaf(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _show_help(self, ctx)


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _show_help(self, ctx)


def build(
    name: str,
    declared: Command,
    subcommands: dict[str, Command] | None = None,
    cls: type[Group] = Group,
    completion: bool = False,
) -> Any:
    """The command for a declaration. With `subcommands` it is a group that also runs alone."""
    app = typer.Typer(
        name=name,
        add_completion=completion,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    if subcommands is None:
        app.command(name, cls=Leaf, **_described(declared))(declared.function)
    else:
        app.callback(cls=cls, invoke_without_command=True, **_described(declared))(
            declared.function
        )
        for subname, subcommand in subcommands.items():
            app.command(subname, cls=Leaf, **_described(subcommand))(subcommand.function)
    return typer.main.get_command(app)


def _described(declared: Command) -> dict[str, Any]:
    return {"help": declared.summary, "epilog": "\n".join(declared.examples)}
