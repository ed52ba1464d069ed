import os
import re
import shlex
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import option, refuse_together, refuse_without
from gasbill.cli.price_table_options import TableOptions, show_written
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.model.month import parse_month
from gasbill.upkeep.init.first_month import SAMPLE_LEDGER
from gasbill.upkeep.init.scaffold import Starter, copy_bundled, write_starter


@command(
    N_("Start a folder for your own tariff. Nothing is overwritten."),
    "gasbill init office",
    "gasbill init office --kind lp --lang ja",
    "gasbill init office --kind lp --from 2026-10 --tables tables.xlsx",
    "gasbill init office --utility daito",
)
def init(
    directory: Annotated[
        str, typer.Argument(metavar="DIR", help=N_("The folder to create or add to."))
    ],
    utility: Annotated[
        str | None,
        option(
            "--utility",
            "ID",
            N_("Copy this bundled utility's tariff, in place of the starter."),
            autocompletion=ids("utilities"),
        ),
    ] = None,
    kind: Annotated[
        Literal["city", "lp"] | None,
        option(
            "--kind", "city|lp", N_("The starter: for city gas (the default), or an LP gas dealer.")
        ),
    ] = None,
    first: Annotated[str | None, option("--from", "MONTH", N_("The first reading month."))] = None,
    *,
    tables: TableOptions,
    tax: Annotated[
        Literal["included", "excluded"] | None,
        option(
            "--tax",
            "included|excluded",
            N_("Whether the tables' prices include tax. Default: as the sheet says."),
        ),
    ] = None,
) -> None:
    refuse_together(
        ("--utility", utility), ("--kind", kind), ("--from", first), ("--tables", tables.tables)
    )
    refuse_without(("--from", first), ("--tables", tables.tables))
    refuse_without(("--tables", tables.tables), ("--tax", tax))
    month = None if first is None else parse_month(first)
    starter = Starter(kind or "city", month, tables.file(), tax)
    written = (
        write_starter(directory, starter, reporter)
        if utility is None
        else copy_bundled(directory, utility)
    )
    show_written(written, *_next_step(own_path(directory), written.paths))


def _next_step(folder: Path, written: list[Path]) -> tuple[str, str]:
    """Return what to do next, and the command that bills the sample if there is one."""
    advice = _(
        "Edit it, run 'gasbill check {folder}', then use it with --tariffs {folder}.",
        folder=_as_typed(folder),
    )
    if folder / SAMPLE_LEDGER not in written:
        return advice, ""
    # The sample has a folder of its own, so that no real month is ever held against it.
    ledger, months = _as_typed(folder / SAMPLE_LEDGER), _as_typed(folder / "sample-months")
    command = f"gasbill run {ledger} --tariffs {_as_typed(folder)} --output {months}"
    return advice + "\n" + _("To bill the sample ledger now, run:"), command


def _as_typed(path: Path) -> str:
    """Write a path as this system's shell takes it, with quotes only if it needs them."""
    text = os.path.join(os.curdir, path) if str(path).startswith("-") else str(path)
    if sys.platform == "win32":
        return text if re.fullmatch(r"[\w.:\\-]+", text) else f'"{text}"'
    return text if re.fullmatch(r"[\w./-]+", text) else shlex.quote(text)
