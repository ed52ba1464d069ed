"""Drawing help in the user's language, since Typer words it only in English."""

from collections.abc import Iterator
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

from gasbill.cli import console
from gasbill.i18n import N_, _
from gasbill.output.elements import Element, Grid, Heading, Paragraph

_BUILT_IN = {
    "help": N_("Show this help."),
    "install_completion": N_("Install completion for the current shell."),
    "show_completion": N_("Print the completion script for the current shell."),
}


def show_help(described: TyperCommand | TyperGroup, context: Any) -> None:
    console.draw(_help_elements(described, context))
    # Not wrapped, so that each can be copied.
    examples = "".join(f"\n  {example}" for example in (described.epilog or "").splitlines())
    console.write("\n")
    console.draw([Heading(_("Examples"), 2)])
    console.write(examples[1:])


def _help_elements(described: TyperCommand | TyperGroup, context: Any) -> Iterator[Element]:
    """Yield a command's usage line, summary, subcommands and options."""
    parameters: list[Any] = described.get_params(context)
    arguments = [parameter for parameter in parameters if isinstance(parameter, TyperArgument)]
    words = [
        context.command_path,
        *(f"{each.metavar}" if each.required else f"[{each.metavar}]" for each in arguments),
        _("[OPTIONS]"),
    ]
    if isinstance(described, TyperGroup):
        words.append(_("[COMMAND]"))
    yield Heading(_("Usage: {synopsis}", synopsis=" ".join(words)))
    yield Paragraph(_(described.help or ""))
    if isinstance(described, TyperGroup):
        commands: dict[str, Any] = {
            name: described.get_command(context, name) for name in described.list_commands(context)
        }
        yield Heading(_("Commands"), 2)
        yield Grid([], [[f"  {name}", _(command.help)] for name, command in commands.items()])
    yield Heading(_("Options"), 2)
    yield Grid(
        [],
        [
            ["  " + _synopsis(parameter), _(_BUILT_IN.get(parameter.name) or parameter.help)]
            for parameter in parameters
            if not parameter.hidden
        ],
        unbroken=[0],
    )


def _synopsis(parameter: Any) -> str:
    if isinstance(parameter, TyperArgument):
        return str(parameter.metavar)
    return ", ".join(sorted(parameter.opts, key=len)) + (
        "" if parameter.is_flag else f" {parameter.metavar}"
    )
