"""What a month's run says at its end."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gasbill.i18n import N_, _, listing, mention, sentences
from gasbill.office.journal.month_folder import (
    CHANGES,
    DOUBTS,
    NEXT,
    RECORD,
    REJECTS,
    UNPAID,
    MonthFolder,
)
from gasbill.office.month.corrections import Change
from gasbill.office.month.money_tables import BalanceLists
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.month_debits import MonthDebits
from gasbill.office.month.month_products import MonthProducts
from gasbill.output.data import Record
from gasbill.text.figures import signed

_LISTED_CHANGES = 10


class MonthResult(NamedTuple):
    """A run whose folder is in place."""

    folder: MonthFolder
    bills: MonthBills
    products: MonthProducts
    record: Record
    # Where the folders that this run displaced are kept.
    old_folders: Sequence[Path]


def closing_lines(result: MonthResult, *, verbose: bool) -> Iterator[str]:
    """Yield the few lines that say what was written, and what to do next."""
    folder, bills, products, record, old_folders = result
    whole_month = _(
        "Bills for {month:en}: {count:,}, for {total:,} yen in all.",
        month=folder.month,
        count=record["totals"]["priced"],
        total=record["totals"]["total"],
    )
    yield sentences(whole_month, _("The files are in {path}.", path=folder.path))
    if verbose:
        yield _("Files: {names}.", names=listing([*products.written, RECORD]))
    if bills.kept:
        sums = bills.tally.whole
        yield _(
            "Bills in this run: {count:,}, for {total:,} yen.", count=sums.priced, total=sums.total
        )
    for path in old_folders:
        yield _("The folder that was there is kept as {path}.", path=path)
    if bills.sample_reasons:
        yield sentences(_("This is a SAMPLE, and must not be sent."), *bills.sample_reasons)
    yield from _before_invoices(result) if bills.is_held_back else _after_invoices(result)


def _before_invoices(result: MonthResult) -> Iterator[str]:
    bad_rows = result.bills.bad_rows
    doubts = sum(not each.is_accepted for each in result.bills.doubts)
    yield _("No invoices yet. Bad rows: {bad:,}. Doubts: {doubts:,}.", bad=bad_rows, doubts=doubts)
    if result.bills.past.kept or result.bills.past.replaced:
        yield _("This is only a draft. What was invoiced before stays as it is.")
    if result.bills.request.part and not result.bills.request.replace and doubts:
        yield _("To correct an invoice, add {@replace}, and {@month} if it is another month's.")
    if result.bills.book_problems:
        yield _("Next: mend the rows that {name} lists, each in its own file.", name=REJECTS)
    elif bad_rows:
        yield _(
            "Next: in the ledger, mend the rows that {name} lists. Then run this again.",
            name=REJECTS,
        )
    else:
        yield _(
            "Next: go through {name}. Mend your own file, or put ○ beside each doubt whose bill "
            "is right, and run this again. {@accept} NUMBER accepts one customer's doubts, and "
            "{@accept_doubts} all.",
            name=DOUBTS,
        )


def _after_invoices(result: MonthResult) -> Iterator[str]:
    _folder, bills, products, record, _old_folders = result
    if bills.doubts:
        yield _("Doubts that were accepted: {count:,}.", count=len(bills.doubts))
    provisional = sum(rows for source, rows in bills.tally.sources.items() if source.caveats)
    if provisional and not bills.sample_reasons:
        yield _(
            "Invoices that are marked as provisional, for the caveats above: {count:,}.",
            count=provisional,
        )
    if products.changes is not None:
        yield from _changes(products.changes) if products.changes else [_("No bill changed.")]
    if products.balances and (products.balances.arrears or products.balances.credits):
        yield _about_the_balances(products.balances)
    names = listing(path.name for path in products.to_print)
    if not names:
        yield _("There is no new invoice to print.")
    elif bills.sample_reasons:
        yield _("Next: open {names} to see how the invoices look.", names=names)
    else:
        yield _("Next: open {names}, and print on A4 at full size.", names=names)
    if bills.money:
        yield from _about_the_requests(bills.money.debits)
    if months := sorted(bills.months_to_correct):
        yield _("Then correct {months}, as the note above says.", months=listing(months))
    elif not record["complete"]:
        yield _("The month is not complete until its last rows are run without {@part}.")
    elif NEXT in products.written:
        yield _about_next_ledger(bills)


def _about_the_balances(lists: BalanceLists) -> str:
    return _(
        "Overdue: {count:,}, for {overdue:,} yen. In credit: {credited:,}, for {credits:,} yen. "
        "{name} lists them.",
        count=len(lists.arrears),
        credited=len(lists.credits),
        name=UNPAID,
        **lists.as_record(),
    )


def _about_the_requests(debits: MonthDebits) -> Iterator[str]:
    """Say which file goes to the bank, and which must not go twice."""
    for request in filter(debits.requests.is_open, debits.months_requests()):
        template = (
            N_("Then send {name} to the bank. Debits on {day}: {count:,}, for {yen:,} yen.")
            if request is debits.new_request
            else N_(
                "{name} is from an earlier run and still stands: send it once only. Debits on "
                "{day}: {count:,}, for {yen:,} yen."
            )
        )
        figures = {"count": len(request.debits()), "yen": request.head.amount}
        yield _(template, name=request.file_name, day=request.day, **figures)
        if request.id in debits.outdated:
            yield _(
                "Its day or an account in it is not this run's. If it is not sent yet, run this "
                "again with {option}.",
                option=mention("close_debit", request.id),
            )
    if debits.new and not debits.new_request:
        yield _("There is nothing new to ask of the bank.")


def _about_next_ledger(bills: MonthBills) -> str:
    if bills.review.supplies and bills.review.supplies.cycle.usual > 1:
        return _(
            "When these meters are next read, enter the readings in {name}, and run that.",
            name=NEXT,
        )
    return _(
        "For {month:en}, enter the readings in {name}, and run that.",
        month=bills.month.shift(1),
        name=NEXT,
    )


def _changes(changes: Sequence[Change]) -> Iterator[str]:
    """Say whose bills changed and by how much, with the largest changes first."""
    yield _(
        "Bills that changed: {count:,}, by {yen} yen in all. {name} lists them.",
        count=len(changes),
        yen=signed(sum(each.yen for each in changes)),
        name=CHANGES,
    )
    for each in sorted(changes, key=lambda each: -abs(each.yen))[:_LISTED_CHANGES]:
        before, after = (bill.total if bill else 0 for bill in each)
        yield "  " + _(
            "{label}: {whose}, from {before:,} to {after:,} yen ({yen})",
            label=each.label,
            whose=each.who.in_short,
            before=before,
            after=after,
            yen=signed(each.yen),
        )
