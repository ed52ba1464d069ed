"""`gasbill invoices` on a month's folder: its invoices again, from its journal alone."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import publish
from gasbill.i18n import LANGUAGES, _, language
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.review.stretches import Stretch, in_time_order
from gasbill.loading.catalog import Catalog
from gasbill.model.numbers import exact
from gasbill.model.request import Request
from gasbill.office.invoices.invoice_files import InvoiceFiles, InvoiceOutput
from gasbill.office.invoices.invoice_values import Letterhead, Page, shared_values
from gasbill.office.invoices.statements import Covered
from gasbill.office.invoices.write_invoices import browser_for, invoices_written
from gasbill.office.journal.balances import Carried
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.journals import (
    about_edited_bills,
    invoiced_folders,
    open_journal,
    refuse_other_total,
)
from gasbill.office.journal.month_folder import MonthFolder, folder_at
from gasbill.office.journal.recorded_run import recorded_runs
from gasbill.reporter import Reporter
from gasbill.reports.samples import issuer_or_placeholder


class Reprint(NamedTuple):
    """What to print again. None is what the month's run had."""

    folder: Path
    customer: str | None
    # None is stdout.
    target: Path | None
    tariffs: str | None
    template: str | None
    issue_date: date | None
    # Whether the user chose the language, and so does not want the run's.
    has_language: bool


def page_of(calculator: Calculator, bill: Bill, request: Request, entry: Entry) -> Page:
    """Return the page for a journal's bill."""
    period, last_usage = calculator.timing(request).period, entry.figure("last_usage")
    issued, corrects = entry.day("issued"), entry.whole("corrects")
    page = Page(shared_values(bill), request, period, last_usage, corrects, issued, entry.payer())
    return page._replace(carried=Carried.shown_by(entry), debits=entry.debits())


def covered_by(bill: Entry) -> Covered:
    """Return a journal's bill as a line of its payer's statement."""
    usage = bill.figure("billed_usage") if bill.is_gas_bill else None
    return Covered(bill.holder(), usage, bill.total, bill.whole("carried") or 0)


@exact
def reprint_invoices(reprint: Reprint, reporter: Reporter) -> None:
    """Price a month's bills again, and write their invoices if each total is as it was."""
    folder, target = _invoiced_month(reprint.folder), reprint.target
    folder.refuse_overwriting([target], reprint.template)
    runs = recorded_runs(folder)
    calculator = Calculator(Catalog.open(reprint.tariffs or runs[-1].file("tariffs")))
    entries = _chosen(open_journal(folder, lambda: calculator).bills(), reprint)
    # One file has one template and language, which are those of the run that made most of it.
    run = runs[min(mode(each.whole("run") or 1 for each in entries), len(runs)) - 1]
    letterhead = Letterhead(
        issuer_or_placeholder(calculator.catalog),
        reprint.issue_date or entries[-1].day("issued") or date.today(),
        is_sample=calculator.catalog.own.issuer is None,
    )
    template = reprint.template or run.file("template")
    output = InvoiceOutput(target, letterhead, template, browser_for(target))
    alone = reprint.customer is not None and not any(
        _is_paid_by(reprint.customer, each) for each in entries
    )
    recorded = str(run.record.get("language") or run.options.get("lang"))
    with ExitStack() as stack:
        files = InvoiceFiles(output, reporter, stack)
        with ExitStack() as in_language:
            if recorded in LANGUAGES and not reprint.has_language:
                in_language.callback(language.reset, language.set(recorded))
            for entry, suffix in zip(entries, _suffixes(entries), strict=True):
                files.add(_page(calculator, entry, reprint), entry.who.place, suffix, alone=alone)
            drafts = files.finish()
        leftovers = files.about_leftovers(is_reprint=reprint.customer is not None)
        warnings = [*about_edited_bills(folder), *leftovers]
        reporter.stop_on_warnings(warnings)
        publish(drafts)
    reporter.say([*warnings, *invoices_written(files, target)])


def _invoiced_month(path: Path) -> MonthFolder:
    if folder_at(path) is None:
        raise UsageError(
            _("{path} is not one month's folder.", path=path),
            _("Name a ledger, or a folder such as months/2025-02."),
        )
    return invoiced_folders(path)[0]


def _chosen(bills: list[Entry], reprint: Reprint) -> list[Entry]:
    if reprint.customer is None:
        return bills
    key = customer_key(reprint.customer)
    if chosen := [
        each for each in bills if each.key == key != "" or _is_paid_by(reprint.customer, each)
    ]:
        return chosen
    raise GasbillError(
        _("No row was billed for the customer {name}.", name=quoted(reprint.customer)),
        _("Check the number."),
    )


def _is_paid_by(number: str, bill: Entry) -> bool:
    payer = bill.payer()
    return payer is not None and customer_key(payer.customer or "") == customer_key(number)


def _page(calculator: Calculator, entry: Entry, reprint: Reprint) -> Page:
    request = entry.request()
    bill = calculator.bill(request)
    refuse_other_total(entry, bill.total)
    page = page_of(calculator, bill, request, entry)
    return page._replace(issue_date=None) if reprint.issue_date else page


def _suffixes(bills: Sequence[Entry]) -> list[str]:
    """Return what tells apart the files of one number's bills. Its latest has none."""
    by_number: dict[CustomerKey, list[Stretch]] = defaultdict(list)
    for entry in bills:
        by_number[entry.key].append(entry.stretch())
    earlier = {
        bill.who: f"-earlier{count}"
        for each in by_number.values()
        for count, bill in enumerate(in_time_order(each)[:-1], 1)
    }
    return [earlier.get(each.who, "") for each in bills]
