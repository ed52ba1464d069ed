from typing import Annotated

from gasbill.cli.framework import command
from gasbill.cli.options import destination, option
from gasbill.files import write_whole
from gasbill.i18n import N_
from gasbill.loading.schema import schema_text


@command(
    N_("Print a JSON Schema for tariff, price, issuer and layout files, for an editor."),
    "gasbill schema --output my-tariffs/gasbill.schema.json",
)
def schema(
    output: Annotated[
        str | None, option("--output", "FILE", N_("Where it goes. Default: stdout."))
    ] = None,
) -> None:
    write_whole({destination(output): schema_text().encode()})
