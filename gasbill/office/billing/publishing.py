"""The one rule for what is written: nothing, all but the invoices, or everything."""

from collections.abc import Sequence

from gasbill.errors import GasbillError
from gasbill.files import publish
from gasbill.i18n import _
from gasbill.ledger.run.tally import Tally
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE, kinds
from gasbill.model.numbers import exact
from gasbill.model.remark import texts
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.products import Product
from gasbill.reporter import Reporter


def refusal_of(billed: BilledLedger, reporter: Reporter) -> GasbillError | None:
    """Return why nothing may be written, if anything is against it."""
    rules, tally = billed.job.rules, billed.tally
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
    if rules.is_final:
        return _refusal_of_a_month(tally)
    return reporter.refusal_for_warnings(tally.warnings)


def _refusal_of_a_month(tally: Tally) -> GasbillError | None:
    if ESTIMATED_PRICE in kinds(tally.caveats):
        return GasbillError(
            _("The bills rest on an estimated price, so nothing was written."),
            _("Record the published prices with 'gasbill prices add', and run this again."),
            kind=Kind.STOPPED_BY_CAVEAT,
        )
    if warnings := texts(tally.warnings):
        return GasbillError(
            _(
                "A warning stops the month, so nothing was written. Warnings: {count}.",
                count=len(warnings),
            ),
            _("Do as each warning above says, and run this again."),
            kind=Kind.STOPPED_BY_WARNING,
        )
    if not tally.whole.priced:
        return GasbillError(
            _("No row could be billed, so nothing was written."),
            _("Mend the rows above. 'gasbill layout' shows how the columns are read."),
            kind=Kind.STOPPED_BY_BAD_ROWS,
        )
    return None


@exact
def publish_products(products: Sequence[Product], billed: BilledLedger) -> None:
    """Complete the products and put them in place together, apart from any that must wait."""
    must_wait = billed.job.rules.is_final and billed.needs_attention
    ready = [each for each in products if not (must_wait and each.goes_to_customers)]
    publish([finished for each in ready for finished in each.finish(billed)])
