"""The options for how invoices look, which `invoices` and `run` share."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Annotated, NamedTuple

from gasbill.cli.options import option
from gasbill.i18n import N_
from gasbill.model.issuer import Issuer
from gasbill.model.month import parse_date
from gasbill.office.invoices.invoice_files import InvoiceOutput, read_template
from gasbill.office.invoices.invoice_values import Letterhead, Page, invoice_values


class InvoiceOptions(NamedTuple):
    """The options for how invoices look."""

    issue_date: Annotated[
        str | None, option("--issue-date", "DATE", N_("The invoices' date. Default: today."))
    ] = None
    template: Annotated[
        str | None, option("--template", "FILE", N_("Your own Jinja template for the pages."))
    ] = None

    def letterhead(self, issuer: Issuer) -> Letterhead:
        day = date.today() if self.issue_date is None else parse_date(self.issue_date)
        return Letterhead(issuer, day)

    def output(
        self, path: Path | None, letterhead: Letterhead, browser: str | None
    ) -> InvoiceOutput:
        """Compile the template, and return all that the invoices' files need."""
        # The list of commands needs no Jinja2.
        from gasbill.output.documents import HtmlTemplate, bundled_template

        own = None if self.template is None else read_template(self.template)
        text = bundled_template("invoice.html.jinja") if own is None else own
        template = HtmlTemplate(text, self.template)

        def render(pages: Sequence[Page], page_marks: bool) -> bytes:
            values = invoice_values(letterhead, pages, page_marks=page_marks)
            return template.render(values, len(pages))

        return InvoiceOutput(path, letterhead, render, browser, has_own_template=own is not None)
