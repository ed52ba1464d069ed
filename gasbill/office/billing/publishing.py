"""The one rule for what is written: nothing, or everything."""

from collections.abc import Sequence

from gasbill.errors import GasbillError
from gasbill.files import publish
from gasbill.i18n import _
from gasbill.ledger.run.outcomes import Problem
from gasbill.message_kinds import Kind
from gasbill.model.numbers import exact
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.products import Product
from gasbill.reporter import Reporter


def refusal_of(
    billed: BilledLedger, in_books: Sequence[Problem], reporter: Reporter
) -> GasbillError | None:
    """Return why nothing may be written, if anything is against it, such as a book's bad rows."""
    rules, tally = billed.job.rules, billed.tally
    if in_books:
        return GasbillError(
            _("Bad rows in the books: {count:,}. Nothing was written.", count=len(in_books)),
            _("Mend them, and run this again."),
            kind=Kind.STOPPED_BY_BAD_ROWS,
        )
    if tally.whole.rejected and not rules.has_rejects_file:
        return GasbillError(
            _(
                "Bad rows: {bad:,} of {rows:,}. Nothing was written.",
                bad=tally.whole.rejected,
                rows=tally.whole.rejected + tally.whole.priced,
            ),
            _(
                "Mend them, or set them aside with {@rejects} FILE. "
                "'gasbill layout' shows how the columns are read."
            ),
            kind=Kind.STOPPED_BY_BAD_ROWS,
        )
    return reporter.refusal_for_warnings(tally.warnings)


@exact
def publish_products(products: Sequence[Product], billed: BilledLedger) -> None:
    """Complete the products, and put them in place together."""
    publish([finished for each in products for finished in each.finish(billed)])
