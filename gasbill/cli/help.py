"""Drawing help in the user's language, since Typer words it only in English."""

from collections.abc import Iterator, Sequence
from typing import Any

from typer.core import TyperArgument, TyperGroup

from gasbill.cli import console
from gasbill.cli.help_groups import OPTIONS_BY_HEADING
from gasbill.i18n import N_, _
from gasbill.output.elements import Element, Grid, Heading, Paragraph

_BUILT_IN = {
    "help": N_("Show this help."),
    "help_all": N_("Show this help with every option."),
    "install_completion": N_("Install completion for the current shell."),
    "show_completion": N_("Print the completion script for the current shell."),
}
_ALWAYS_SHOWN = ("--lang", "--help-all")


def show_help(context: Any, *, in_full: bool) -> None:
    """Print a command's help: with its main options, or in full with all of them."""
    described = context.command
    console.draw([*_introduction(context), *_option_groups(context, in_full)])
    console.write("\n")
    console.draw([Heading(_("Examples"), 2)])
    # Not wrapped, so that each can be copied.
    console.write("".join(f"  {example}\n" for example in described.declared.examples))


def _introduction(context: Any) -> Iterator[Element]:
    """Yield a command's usage line, summary, arguments and subcommands."""
    described = context.command
    arguments = [each for each in described.params if isinstance(each, TyperArgument)]
    words = [
        context.command_path,
        *(f"{each.metavar}" if each.required else f"[{each.metavar}]" for each in arguments),
        _("[OPTIONS]"),
    ]
    if isinstance(described, TyperGroup):
        words.append(_("[COMMAND]"))
    yield Heading(_("Usage: {synopsis}", synopsis=" ".join(words)))
    yield Paragraph(_(described.declared.summary))
    if arguments:
        yield _listing([(f"{each.metavar}", _(each.help or "")) for each in arguments])
    for heading, names in described.commands_by_task.items():
        summaries = [described.get_command(context, name).declared.summary for name in names]
        yield Heading(_(heading), 2)
        yield _listing(list(zip(names, map(_, summaries), strict=True)))


def _option_groups(context: Any, in_full: bool) -> Iterator[Element]:
    """Yield the options under their headings. --help-all is named only where it adds some."""
    options = {
        max(each.opts, key=len): each
        for each in context.command.get_params(context)
        if not isinstance(each, TyperArgument) and not each.hidden
    }
    main = context.command.declared.main_options
    if main and not in_full:
        options = {name: options[name] for name in (*main, *_ALWAYS_SHOWN)}
    elif not main:
        del options["--help-all"]
    for heading, names in OPTIONS_BY_HEADING.items():
        if group := [options[name] for name in names.split() if name in options]:
            yield Heading(_(heading), 2)
            yield _listing(
                [(_synopsis(each), _(_BUILT_IN.get(each.name) or each.help)) for each in group]
            )


def _listing(entries: Sequence[tuple[str, str]]) -> Grid:
    return Grid([], [[f"  {name}", description] for name, description in entries], unbroken=[0])


def _synopsis(option: Any) -> str:
    names = ", ".join(sorted(option.opts, key=len))
    return names if option.is_flag else f"{names} {option.metavar}"
