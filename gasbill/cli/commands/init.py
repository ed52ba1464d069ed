from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.options import Lang, option
from gasbill.i18n import N_, _
from gasbill.jobs.scaffold import create_folder


@command(
    N_("Start a folder for your own tariff. Nothing is overwritten."),
    "gasbill init my-tariffs",
    "gasbill init my-tariffs --utility daito",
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
    lang: Lang = None,
) -> None:
    lines = [_("Wrote {path}", path=path) for path in create_folder(directory, utility)]
    lines.append(
        _(
            "Edit it, run 'gasbill check {folder}', then use it with --tariffs {folder}.",
            folder=directory,
        )
    )
    console.write("".join(f"{line}\n" for line in lines))
