"""The options for how invoices look, which `invoices` and `run` share."""

from datetime import date
from typing import Annotated, NamedTuple

from gasbill.cli.options import Template, option
from gasbill.i18n import N_
from gasbill.model.month import parse_date
from gasbill.office.invoices.invoice_files import InvoiceLook


class InvoiceOptions(NamedTuple):
    """The options for how invoices look."""

    issue_date: Annotated[
        str | None, option("--issue-date", "DATE", N_("The invoices' date. Default: today."))
    ] = None
    template: Template = None

    def look(self) -> InvoiceLook:
        day = date.today() if self.issue_date is None else parse_date(self.issue_date)
        return InvoiceLook(day, self.template)
