"""From a ledger to its products: read last month, price, review, and then publish or refuse."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from operator import itemgetter
from typing import TypeVar

from gasbill.errors import GasbillError
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.ledger_review import LedgerReview
from gasbill.ledger.review.month_review import Review, ReviewOptions
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.model.numbers import exact
from gasbill.office.billing.doubts_report import doubts_report
from gasbill.office.billing.job import BilledLedger, BillingJob
from gasbill.office.billing.previous_month import last_month_of
from gasbill.office.billing.products import Product
from gasbill.office.billing.publishing import publish_products, refusal_of
from gasbill.office.billing.run_report import run_report
from gasbill.reporter import Reporter

# A command's own group of products. None stands for one that was not asked for.
Products = TypeVar("Products", bound=Iterable[Product | None])


def bill_ledger(
    job: BillingJob, start_products: Callable[[Ledger, ExitStack], Products], reporter: Reporter
) -> tuple[BilledLedger, Products]:
    """Bill a ledger into its products and report on it, or refuse and write nothing.

    `start_products` may be called again, if the whole file reads otherwise than its first rows.
    """
    last_month = last_month_of(job, reporter)
    history = last_month.history if last_month else None
    carry_over = CarryOver(history, job.file, job.options) if history else None
    options = ReviewOptions(
        history,
        last_month,
        job.previous.limits,
        job.rules.has_doubts_file,
        is_part=job.customer is not None,
        standing_titles=job.standing_titles,
    )

    def work(ledger: Ledger) -> tuple[BilledLedger, Products, GasbillError | None]:
        check_options(job.calculator, ledger)
        with ExitStack() as stack:
            started = start_products(ledger, stack)
            products = [each for each in started if each]
            review = Review(job.calculator, options)
            billed = price_ledger(job, LedgerReview(review, ledger, carry_over), products, reporter)
            billed.tally.remarks += [*review.conclude(), *job.own_remarks]
            billed.tally.remarks += (remark for each in products for remark in each.remarks())
            refusal = refusal_of(billed, reporter)
            if refusal is None:
                publish_products(products, billed)
        return billed, started, refusal

    source = job.calculator, job.file, job.options
    complete = carry_over.complete if carry_over else None
    if job.customer is None:
        billed, products, refusal = in_one_pass(*source, work, audited=job.audit, complete=complete)
    else:
        with open_ledger(*source, complete=complete, customer=job.customer) as ledger:
            billed, products, refusal = work(ledger)
    reporter.say(run_report(billed, is_refused=refusal is not None))
    if refusal:
        raise refusal
    if options.lists_doubts:
        reporter.say(doubts_report(billed.review))
    return billed, products


@exact
def price_ledger(
    job: BillingJob, ledger_review: LedgerReview, products: Sequence[Product], reporter: Reporter
) -> BilledLedger:
    """Price and review each block of rows, and write it into the products' drafts."""
    ledger = ledger_review.ledger
    audit_column, group_column = (
        None if title is None else ledger.columns.position(title)
        for title in (job.audit, job.group_by)
    )
    options = BillOptions(
        lambda bill, difference: [each.present(bill, difference) for each in products],
        audit_column,
        job.strict,
        shows_days=any(each.shows_days for each in products),
        has_summary=any(each.has_summary for each in products),
        is_bulky=any(each.is_bulky for each in products),
    )
    run = Run(job.calculator, ledger, options, group_column)
    with reporter.progress() as on_progress:
        for block in run:
            priced = ledger_review.see(block)
            if job.rules.has_rejects_file or not run.tally.whole.rejected:
                shown = [bill.shown for bill in priced.bills]
                for at, product in enumerate(products):
                    product.write(priced, map(itemgetter(at), shown))
            priced.block.clear()
            if options.is_bulky:
                run.tally.settle()  # which lets go of the block's bills
            on_progress(ledger.book.fraction_read())
    ledger_review.conclude(run.tally)
    return BilledLedger(job, ledger, run.tally, run.tariffs, ledger_review.review)
