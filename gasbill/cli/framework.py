"""How a command is declared: its options in shared groups, and its help with examples."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from gasbill.cli.general_options import GeneralOptions
from gasbill.cli.usage_errors import see_help, unknown_word, usage_error
from gasbill.errors import UsageError, quoted
from gasbill.i18n import N_, _

Function = Callable[..., None]


class Command(NamedTuple):
    function: Function
    summary: str
    examples: tuple[str, ...]
    # The options that --help shows. With none, it shows all.
    main_options: list[str]


def command(summary: str, *examples: str, main_options: str = "") -> Callable[[Function], Command]:
    """Declare a function as a command, with its summary, its examples and its main options."""
    return lambda function: Command(
        _with_groups_spread(function), summary, examples, main_options.split()
    )


def _with_groups_spread(function: Function) -> Function:
    """Wrap a function so that Typer sees each field of a NamedTuple parameter as an option.

    Every command gets the general options too.
    """

    def spread(**values: Any) -> None:
        GeneralOptions(*(values[name] for name in GeneralOptions._fields)).apply()
        function(**_gathered(function, values))

    parameters = *_single_parameters(function), *_single_parameters(GeneralOptions)
    keywords = [each.replace(kind=each.KEYWORD_ONLY) for each in parameters]
    spread.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    return spread


def _single_parameters(owner: Callable[..., object]) -> Iterator[inspect.Parameter]:
    """Yield the parameters of a function or a group, with each group in them taken apart."""
    for parameter in inspect.signature(owner).parameters.values():
        if _is_group(parameter):
            yield from _single_parameters(parameter.annotation)
        else:
            yield parameter


def _gathered(owner: Callable[..., object], values: Mapping[str, object]) -> dict[str, object]:
    """Return the arguments of a function or a group, with each group put together again."""
    return {
        name: parameter.annotation(*_gathered(parameter.annotation, values).values())
        if _is_group(parameter)
        else values[name]
        for name, parameter in inspect.signature(owner).parameters.items()
    }


def _is_group(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation, type) and issubclass(parameter.annotation, tuple)


@contextmanager
def _in_own_words(
    context: Any, parsed: TyperCommand | TyperGroup, arguments: list[str]
) -> Iterator[None]:
    """Turn Typer's usage errors into gasbill's, which are in the user's language."""
    typed = list(arguments)
    try:
        yield
    except typer.TyperException as error:
        raise usage_error(
            error, context, lambda: parsed.make_parser(context).parse_args(typed)[0]
        ) from None


class Leaf(TyperCommand):
    """A command that has no subcommands."""

    # They are refused below, in the user's language.
    allow_extra_args = True
    declared: Command

    @property
    def commands_by_task(self) -> Mapping[str, Sequence[str]]:
        return {}

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _in_own_words(ctx, self, args):
            rest = super().parse_args(ctx, args)
        if rest and not ctx.resilient_parsing:
            raise UsageError(_("Unexpected argument: {text}.", text=" ".join(rest)), see_help(ctx))
        return rest


class Group(TyperGroup):
    """A command that has subcommands."""

    declared: Command

    @property
    def commands_by_task(self) -> Mapping[str, Sequence[str]]:
        """The subcommands' names, under the headings that the help gives them."""
        return {N_("Commands"): list(self.commands)}

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _in_own_words(ctx, self, args):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.list_commands(ctx) and not ctx.resilient_parsing:
            raise unknown_word(
                _("There is no command {name}.", name=quoted(args[0])),
                args[0],
                self.list_commands(ctx),
                ctx,
            )
        return super().resolve_command(ctx, args)


def build(
    name: str,
    declared: Command,
    subcommands: dict[str, Command] | None = None,
    cls: type[Group] = Group,
    completion: bool = False,
) -> Any:
    """Build the Typer command for a declaration. With `subcommands` it can still run alone."""
    app = typer.Typer(name=name, add_completion=completion)
    if subcommands is None:
        app.command(name, cls=Leaf, help=declared.summary)(declared.function)
    else:
        app.callback(cls=cls, invoke_without_command=True, help=declared.summary)(declared.function)
        for subname, subcommand in subcommands.items():
            app.command(subname, cls=Leaf, help=subcommand.summary)(subcommand.function)
    built: Any = typer.main.get_command(app)
    _add_help(built, declared)
    for subname, subcommand in (subcommands or {}).items():
        _add_help(built.commands[subname], subcommand)
    return built


def _add_help(built: Leaf | Group, declared: Command) -> None:
    """Give a command gasbill's own --help and --help-all, in place of Typer's."""
    built.declared = declared
    built.add_help_option = False
    built.params += (
        TyperOption(
            param_decls=names, is_flag=True, is_eager=True, expose_value=False, callback=_on_help
        )
        for names in (["--help", "-h"], ["--help-all"])
    )


def _on_help(context: Any, option: TyperOption, is_given: bool) -> None:
    if is_given and not context.resilient_parsing:
        from gasbill.cli.help import show_help  # for start-up: a bill needs no help

        show_help(context, in_full=option.name == "help_all")
        raise typer.Exit
