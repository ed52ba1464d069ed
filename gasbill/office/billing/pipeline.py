"""From a ledger to its products: read last month, price, review, and then publish or refuse."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from datetime import date
from operator import itemgetter
from typing import TypeVar

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.history import History
from gasbill.ledger.review.ledger_review import LedgerReview
from gasbill.ledger.review.month_review import Review, ReviewOptions
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.model.numbers import exact
from gasbill.model.remark import Remark
from gasbill.office.billing.doubts_report import doubts_report
from gasbill.office.billing.job import BilledLedger, BillingJob
from gasbill.office.billing.previous_month import last_month_of
from gasbill.office.billing.products import Product
from gasbill.office.billing.publishing import publish_products, refusal_of
from gasbill.office.billing.run_report import books_report, run_report
from gasbill.office.books.book_files import BookFiles, beside_the_books
from gasbill.office.books.due_lines import LinesSoFar
from gasbill.office.books.ledger_additions import LedgerAdditions
from gasbill.office.books.open_books import Books, Earlier
from gasbill.reporter import Reporter

# A command's own group of products. None stands for one that was not asked for.
Products = TypeVar("Products", bound=Iterable[Product | None])


def bill_ledger(
    job: BillingJob,
    start_products: Callable[[Ledger, Books, ExitStack], Products],
    reporter: Reporter,
) -> tuple[BilledLedger, Products]:
    """Bill a ledger into its products and report on it, or refuse and write nothing.

    `start_products` may be called again, if the whole file reads otherwise than its first rows.
    """
    last_month = last_month_of(job, reporter)
    history = last_month.history if last_month else None
    earlier = Earlier(history, LinesSoFar(job.issue_date or date.max))
    books = Books(job.calculator, job.books, job.options, earlier)
    carry_over = carry_over_for(job, history, books)

    def work(ledger: Ledger) -> tuple[BilledLedger, Products, GasbillError | None]:
        ledger = books.join(ledger, finds_payers=job.issue_date is not None)
        books.refuse_old_sales()
        check_options(job.calculator, ledger)
        options = ReviewOptions(
            history,
            last_month,
            job.previous.limits,
            job.rules.has_doubts_file,
            is_part=job.customer is not None or (bool(job.books.files) and ledger.is_of_rejects),
            standing_titles=job.standing_titles,
        )
        with ExitStack() as stack:
            started = start_products(ledger, books, stack)
            products = [each for each in started if each]
            review = Review(job.calculator, options)
            ledger_review = LedgerReview(review, ledger, carry_over)
            billed = price_ledger(job, ledger_review, books, products, reporter)
            billed.tally.remarks += [*conclusions(review, books), *job.own_remarks]
            billed.tally.remarks += (remark for each in products for remark in each.remarks())
            refusal = refusal_of(billed, books.problems(), reporter)
            if refusal is None:
                publish_products(products, billed)
        return billed, started, refusal

    source = job.calculator, beside_the_books(job.file, job.books), job.options
    complete = carry_over.complete if carry_over else None
    if job.issue_date is None and job.books == BookFiles():
        billed, products, refusal = in_one_pass(*source, work, audited=job.audit, complete=complete)
    else:  # the books and the payers need every row before the first is priced
        with open_ledger(
            *source, audited=job.audit, complete=complete, customer=job.customer
        ) as ledger:
            billed, products, refusal = work(ledger)
    reporter.say(run_report(billed, is_refused=refusal is not None))
    reporter.say(books_report(books.problems()))
    if refusal:
        raise refusal
    if billed.review.options.lists_doubts:
        reporter.say(doubts_report(billed.review))
    return billed, products


def carry_over_for(job: BillingJob, history: History | None, books: Books) -> CarryOver | None:
    """Return what fills a ledger's empty cells from the history, if that knows anyone."""
    if history is None or history.is_empty:
        return None
    return CarryOver(
        history, job.file, job.options, has_names=books.has_names, sums_meters=job.books.sums_meters
    )


def conclusions(review: Review, books: Books) -> list[Remark]:
    """Add the doubts that need every row and every book, and return what is to be said."""
    review.doubts.add(books.doubts(is_part=review.options.is_part))
    return [*review.conclude(), *books.remarks()]


@exact
def price_ledger(
    job: BillingJob,
    ledger_review: LedgerReview,
    books: Books,
    products: Sequence[Product],
    reporter: Reporter,
    *,
    is_last: bool = True,
) -> BilledLedger:
    """Price and review each block of rows, and write it into the products' drafts.

    The last ledger of a run also bills the customers who have only sales.
    """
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
    additions = LedgerAdditions(books, ledger_review, audit_column, is_last=is_last)
    run = Run(job.calculator, additions.ledger, options, group_column, additions)
    with reporter.progress(_("Pricing")) as on_progress:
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
