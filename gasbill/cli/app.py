"""The root command, and how each kind of failure ends."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import IO, Annotated, Any

import typer

from gasbill import __version__
from gasbill.cli import console
from gasbill.cli.framework import Group, build, command
from gasbill.cli.messages import reporter
from gasbill.cli.options import as_option
from gasbill.errors import GasbillError, UsageError
from gasbill.files import file_error, is_closed_pipe, write_error
from gasbill.i18n import N_, language, named_by
from gasbill.loading.source import FaultyFiles
from gasbill.model.remark import refusal_remark

_COMMANDS_BY_TASK = {
    N_("Check a bill"): ("bill", "adjust", "rates", "plans", "compare", "history", "forecast"),
    N_("Bill a month"): ("run", "layout", "batch", "invoices", "notice", "reprice", "account"),
    N_("Keep a tariff"): ("init", "prices", "revise", "check", "schema"),
}
COMMANDS = tuple(name for names in _COMMANDS_BY_TASK.values() for name in names)
REFUSED, WRONG_USAGE, CLOSED_PIPE = 1, 2, 141


class _Root(Group):
    """The `gasbill` command, which imports a subcommand only when it is asked for."""

    @property
    def commands_by_task(self) -> Mapping[str, Sequence[str]]:
        return _COMMANDS_BY_TASK

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        module = import_module(f"gasbill.cli.commands.{cmd_name}")
        return build(cmd_name, getattr(module, cmd_name), getattr(module, "SUBCOMMANDS", None))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _quiet_on_a_closed_pipe():  # the help is written while the options are parsed
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _quiet_on_a_closed_pipe():
            return super().invoke(ctx)


@contextmanager
def _quiet_on_a_closed_pipe() -> Iterator[None]:
    """End with the shell's usual status if the output's reader goes away, as `head` does."""
    try:
        yield
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        _discard(sys.stdout, sys.stderr)
        raise typer.Exit(CLOSED_PIPE) from None


@command(
    N_("Japanese gas bills, exact to the yen: the adjustment, the rate table and the bill."),
    "gasbill bill --usage 29 --month 2025-02",
    "gasbill init office",
    "gasbill run readings.xlsx --tariffs office",
    "gasbill bill --help",
    main_options="--version",
)
def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help=N_("Show the version."))] = False,
) -> None:
    if version:
        console.write(f"gasbill {__version__}\n")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from gasbill.cli.help import show_help  # for start-up: a bill needs no help

        show_help(context, in_full=False)


def root_command() -> Any:
    return build("gasbill", _root, {}, _Root, completion=True)


def main(arguments: Sequence[str]) -> int:
    """Run the command line, and return its exit status. A refusal is printed, never raised."""
    console.prepare_streams()
    reporter.start(as_json=console.early_option(arguments, "--messages") == "json")
    try:
        language.set(console.choose_language(arguments))
        with named_by(as_option):
            return int(root_command().main(arguments, "gasbill", standalone_mode=False) or 0)
    except typer.TyperException as error:
        return _refuse(UsageError(str(error)))
    except FaultyFiles as error:
        reporter.say(fault.as_remark() for fault in error.faults)
        return REFUSED
    except GasbillError as error:
        return _refuse(error)
    except OSError as error:
        if error.filename:
            return _refuse(file_error(error.filename, error))
        _discard(sys.stdout)
        return _refuse(write_error(None, error))


def _refuse(error: GasbillError) -> int:
    reporter.say([refusal_remark(error)])
    return WRONG_USAGE if isinstance(error, UsageError) else REFUSED


def _discard(*streams: IO[str]) -> None:
    """Point streams at nothing, or the last flush before the exit would fail in the same way."""
    for stream in streams:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
