from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.options import Tariffs, option
from gasbill.cli.output_options import OutputOptions
from gasbill.files import own_path
from gasbill.i18n import N_
from gasbill.office.account.account_view import account_record, account_view
from gasbill.office.account.customer_account import find_account


@command(
    N_("Show one customer's months, from the journals."),
    "gasbill account 1001",
    "gasbill account 1001 --months office/months --format csv",
    main_options="--months --format",
)
def account(
    customer: Annotated[
        str, typer.Argument(metavar="NUMBER", help=N_("The customer's number, or their name."))
    ],
    *,
    months: Annotated[
        str, option("--months", "DIR", N_("The folder that 'gasbill run' wrote. Default: months."))
    ] = "months",
    tariffs: Tariffs = None,
    output: OutputOptions,
) -> None:
    found = find_account(own_path(months), customer, tariffs)
    output.show(account_record(found), lambda: account_view(found, console.columns()))
