from typing import Annotated, Literal

import typer

from gasbill.cli import console
from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.options import Lang, option, refuse_together
from gasbill.i18n import N_, _
from gasbill.jobs.scaffold import create_folder


@command(
    N_("Start a folder for your own tariff. Nothing is overwritten."),
    "gasbill init my-tariffs",
    "gasbill init my-tariffs --kind lp --lang ja",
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
    kind: Annotated[
        Literal["city", "lp"] | None,
        option(
            "--kind", "city|lp", N_("The starter: for city gas (the default), or an LP gas dealer.")
        ),
    ] = None,
    lang: Lang = None,
) -> None:
    refuse_together(("--utility", utility), ("--kind", kind))
    lines = [
        _("Wrote {path}", path=path) for path in create_folder(directory, utility, kind or "city")
    ]
    lines.append(
        _(
            "Edit it, run 'gasbill check {folder}', then use it with --tariffs {folder}.",
            folder=directory,
        )
    )
    console.write("".join(f"{line}\n" for line in lines))
