from typing import Annotated

import typer

from gasbill.cli.batch_options import WriteOptions
from gasbill.cli.framework import command
from gasbill.cli.ledger_options import BillingOptions, FileArgument, exit_status
from gasbill.cli.messages import reporter
from gasbill.cli.options import option
from gasbill.i18n import N_
from gasbill.office.batch import write_batch


@command(
    N_(
        "Price a file of readings. Any option of bill can be a column, and the option is its "
        "default."
    ),
    "gasbill batch readings.csv --month 2025-02 --output bills.csv",
    "gasbill batch feb.xlsx --output bills.xlsx --rejects bad.csv --summary sum.csv",
    "gasbill batch feb.xlsx --previous jan.xlsx --doubts doubts.csv --next mar.xlsx",
    "gasbill batch billed.csv --month 2025-02 --audit 請求額 --column usage=当月量",
    main_options=(
        "--month --utility --tariffs --layout --column --sheet --previous --doubts --next "
        "--audit --output --rejects --summary --fail-on-warning"
    ),
)
def batch(
    context: typer.Context,
    path: FileArgument,
    *,
    writing: WriteOptions,
    audit: Annotated[
        str | None,
        option(
            "--audit", "COLUMN", N_("Compare the amount in this column with the computed total.")
        ),
    ] = None,
    billing: BillingOptions,
) -> None:
    job = billing.job(billing.reading.source(path, billing.data, context))
    job = job._replace(audit=audit, group_by=writing.group_by)
    raise exit_status(write_batch(job, writing.files(), reporter))
