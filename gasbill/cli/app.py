"""The root command, and how each kind of failure ends."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Annotated, Any

import typer

from gasbill import __version__
from gasbill.cli import console
from gasbill.cli.framework import Group, build, command
from gasbill.cli.options import Lang, as_option
from gasbill.errors import GasbillError, UsageError
from gasbill.files import file_error, write_error
from gasbill.i18n import N_, _, language, named_by
from gasbill.loading.source import FaultyFiles

COMMANDS = (
    "bill",
    "adjust",
    "rates",
    "plans",
    "run",
    "layout",
    "batch",
    "invoices",
    "reprice",
    "compare",
    "history",
    "notice",
    "init",
    "revise",
    "check",
    "schema",
    "prices",
)
REFUSED, WRONG_USAGE, CLOSED_PIPE = 1, 2, 141


class _Root(Group):
    """The `gasbill` command, which imports a subcommand only when it is asked for."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"gasbill.cli.commands.{cmd_name}")
        return build(cmd_name, getattr(module, cmd_name), getattr(module, "SUBCOMMANDS", None))

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            _discard_output()
            return CLOSED_PIPE


@command(
    N_("Japanese gas bills, exact to the yen: the adjustment, the rate table and the bill."),
    "gasbill bill --usage 29 --month 2025-02",
    "gasbill batch readings.csv --month 2025-02 --output bills.csv",
    "gasbill bill --help",
)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help=N_("Show the version."))] = False,
    lang: Lang = None,
) -> None:
    if version or context.invoked_subcommand is None:
        console.write(f"gasbill {__version__}\n" if version else context.get_help() + "\n")
        raise typer.Exit


def root_command() -> Any:
    return build("gasbill", _root, {}, _Root, completion=True)


def main(arguments: Sequence[str]) -> int:
    """Run the command line, and return its exit status. A refusal is printed, never raised."""
    console.prepare_streams()
    try:
        language.set(console.choose_language(arguments))
        with named_by(as_option):
            return int(root_command().main(arguments, "gasbill", standalone_mode=False) or 0)
    except typer.TyperException as error:
        return _refuse(UsageError(str(error)))
    except FaultyFiles as error:
        console.say(str(error))
        return REFUSED
    except GasbillError as error:
        return _refuse(error)
    except OSError as error:
        if error.filename:
            return _refuse(file_error(error.filename, error))
        _discard_output()
        return _refuse(write_error(None, error))


def _refuse(error: GasbillError) -> int:
    console.say(str(error), _("error"), "red")
    return WRONG_USAGE if isinstance(error, UsageError) else REFUSED


def _discard_output() -> None:
    """Point stdout at nothing, or Python would report the same failure again as it exits."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
