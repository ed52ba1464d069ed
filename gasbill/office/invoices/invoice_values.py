"""What an invoice's template is given. The names are a contract, since offices write templates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.contract import Contract
from gasbill.engine.meter import M3
from gasbill.engine.usage import UsageTerm, usage_in_words
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.caveat import kinds
from gasbill.model.issuer import Issuer
from gasbill.model.lines import TAX
from gasbill.model.numbers import exact
from gasbill.model.period import Period
from gasbill.model.request import READING_INPUTS, Customer, Meter, Request
from gasbill.office.invoices.addressing import addressee, postcode_line
from gasbill.office.invoices.invoice_lines import (
    REDUCED_MARK,
    invoice_lines,
    is_reduced,
    line_groups,
    line_values,
    three_parts,
)
from gasbill.office.invoices.invoice_money import (
    about_the_difference,
    balance_steps,
    debit_terms,
    in_one_line,
)
from gasbill.office.journal.balances import Carried
from gasbill.office.journal.entries import AnnouncedDebit
from gasbill.output.data import Record, plain
from gasbill.output.wrapping import page_text
from gasbill.reports.bill_view import payment_terms
from gasbill.reports.records import bill_record
from gasbill.reports.samples import is_starter
from gasbill.reports.shared_wording import day_title, percent, volume
from gasbill.text.figures import grouped, signed
from gasbill.text.safety import printable

_READINGS = {
    "previous_reading": N_("Previous reading"),
    "removed_reading": N_("Removed meter"),
    "installed_reading": N_("Installed meter"),
    "current_reading": N_("Current reading"),
}
_WORDS = {
    "title": N_("Meter slip and invoice"),
    "qualified": N_("Qualified invoice"),
    "provisional": N_("Provisional: some figures are not yet confirmed"),
    "customer": N_("Customer number"),
    "registration": N_("Registration number"),
    "phone": N_("Phone"),
    "amount": N_("Amount due, with tax"),
    "metering": N_("Gas used"),
    "usage": N_("Usage"),
    "charges": N_("Gas charges"),
    "item": N_("Item"),
    "detail": N_("Detail"),
    "yen": N_("Amount (yen)"),
    "untaxed": N_("Not subject to tax"),
    "total": N_("Total"),
    "tax": N_("Tax included"),
    "sample": N_("SAMPLE: this is not a bill"),
    "issue_date": N_("Date of issue"),
    "estimated": N_("Estimated"),
    "previous_usage": N_("Last period's usage"),
    "breakdown": N_("Your charges"),
    "nothing_to_pay": N_("There is nothing to pay this month."),
    "meter": N_("Meter"),
    "supply_address": N_("Supplied at"),
    "statement": N_("Statement of invoices"),
    "customer_name": N_("Customer"),
}
_ISSUERS_TEXTS = ("name", "address", "phone", "registration_number", "note")


class Letterhead(NamedTuple):
    """What all the invoices of a run have in common."""

    issuer: Issuer
    issue_date: date
    # Whether every page is marked as a sample, whatever its tariff.
    is_sample: bool = False


class Page(NamedTuple):
    """One customer's invoice: what it shares with equal bills, and what is its own."""

    shared: Record
    request: Request
    period: Period
    last_usage: M3 | None
    # The total of the invoice that this one corrects.
    corrects: int | None = None
    # The day on which it was first issued, if this is a reprint.
    issue_date: date | None = None
    # On whose statement it stands.
    payer: Customer | None = None
    # How the last invoice comes to the balance, if this one carries that.
    carried: Carried | None = None
    # What the bank of whoever pays has been asked for.
    debits: Sequence[AnnouncedDebit] = ()

    @property
    def is_paid_by_another(self) -> bool:
        return self.payer is not None and self.payer.customer != self.request.holder.customer


class Envelope(NamedTuple):
    """What is sent together: one invoice, or a payer's statement and the invoices on it."""

    statement: Record | None
    pages: Sequence[Page]


@exact
def shared_values(bill: Bill) -> Record:
    """Return the template's values that depend on the bill alone, so equal bills share them."""
    contract, adjustment = bill.contract, bill.contract.adjustment
    all_lines = invoice_lines(bill)
    lines = [line for line in all_lines if line.is_shown]
    untaxed = [line for line in lines if not line.taxed and line.kind != TAX]
    taxes = [each for each in bill.rate_totals if each.rate] or bill.rate_totals
    if not (bill.has_gas or bill.sales):  # a balance alone, on which no tax is charged
        lines, taxes = untaxed, []
    untaxed_total = bill.total - sum(each.total for each in taxes)
    saved = total_before_subsidy(bill) - bill.total
    is_before_tax = taxes and not contract.tariff.tax_included
    remarks = [_("Charges are shown before tax.")] if is_before_tax else []
    if any(is_reduced(each.rate, bill) for each in taxes):
        remarks.append(_("{mark} marks an item at the reduced rate of tax.", mark=REDUCED_MARK))
    if saved:
        remarks.append(
            _(
                "The government's subsidy of {subsidy} yen/m3 lowered this bill by {saved} yen.",
                subsidy=grouped(adjustment.subsidy_with_tax, 2),
                saved=grouped(saved),
            )
        )
    if bill.discount_unused:
        remarks.append(_("{yen} yen of discounts is left over.", yen=grouped(bill.discount_unused)))
    return {
        "title": _(_WORDS["title"]) if bill.has_gas else _("Invoice"),
        "has_gas": bill.has_gas,
        "month": _("{month:en} readings", month=adjustment.month)
        if bill.has_gas
        else _("For {month:en}", month=adjustment.month),
        "plan": printable(str(contract.plan.name)),
        "band": bill.band.name and printable(bill.band.name),
        "usage": _volume(bill.usage),
        "usage_working": _working(bill.usage_terms, bill.usage),
        "meter_usages": [
            (_volume(term.figure), _working(term.working, term.figure)) for term in bill.usage_terms
        ],
        "prorated": bill.prorated,
        "estimated": bill.is_estimate,
        "lines": [line_values(line) for line in lines if line.taxed or line.kind == TAX],
        "untaxed_lines": list(map(line_values, untaxed)),
        "parts": three_parts(bill) if bill.has_gas and not contract.tariff.subsidised else [],
        "groups": line_groups(bill, all_lines),
        "adjustment": _adjustment(contract),
        **_headline(bill),
        "total": _yen(bill.total),
        "taxes": [
            {"label": _rate_label(rate, bill), "total": _yen(total), "tax": _yen(tax)}
            for rate, total, tax in taxes
        ],
        "tax_rate": listing(_rate_label(each.rate, bill) for each in taxes),
        "taxed_total": _yen(bill.total - untaxed_total),
        "tax": _yen(bill.tax),
        "untaxed_total": _yen(untaxed_total) if untaxed or untaxed_total else None,
        "subsidy_saved": _yen(saved) if saved else None,
        "payment": [{"label": label, "value": value} for label, value in payment_terms(bill)],
        "remarks": list(map(page_text, remarks)),
        "provisional": bool(bill.caveats),
        "sample": is_starter(contract.tariff),
        "bill": plain(
            bill_record(bill) | {"days": None, "caveats": kinds(bill.caveats), "notes": ()}
        ),
    }


def _rate_label(rate: Decimal, bill: Bill) -> str:
    label = _("Taxed at {percent}%", percent=percent(rate))
    return _("{label} (reduced rate)", label=label) if is_reduced(rate, bill) else label


def _adjustment(contract: Contract) -> str | None:
    """Say which adjustment the unit rates hold, unless they are fixed or it is not known."""
    amount, old_rates = contract.adjustment.amount, contract.old_rates
    if amount is None or contract.tariff.adjustment == "none":
        return None
    old = old_rates.adjustment.amount if old_rates else None
    text = sentences(
        _(
            "Unit rates include a fuel cost adjustment of {amount} yen/m3.",
            amount=signed(amount, 2),
        ),
        ""
        if old is None or old == amount
        else _("At the old rates it is {amount} yen/m3.", amount=signed(old, 2)),
    )
    return page_text(text)


def _headline(bill: Bill) -> Record:
    """Return what the customer is to pay, or the credit that they have."""
    is_credit = bill.total < 0
    return {
        "credit": is_credit,
        "payable": bill.total > 0,
        "amount_label": _("Your credit") if is_credit else _("Amount due, with tax"),
        "amount": _yen(abs(bill.total)),
    }


def invoice_values(
    letterhead: Letterhead,
    envelopes: Iterable[Envelope],
    *,
    page_marks: bool,
    uses: Callable[[str], bool],
) -> Record:
    """Return everything that the template is given for one file of invoices.

    Several rates of tax and a balance's steps go in the remarks, unless the template `uses` them.
    """
    issuer = letterhead.issuer
    sender = {key: (text := getattr(issuer, key)) and printable(text) for key in _ISSUERS_TEXTS}
    words = {key: _(template) for key, template in _WORDS.items()}
    labels = {name: _(template) for name, template in _READINGS.items()}
    filled: list[Record] = [
        {
            "statement": statement,
            "invoices": [_invoice(letterhead, page, labels, uses) for page in pages],
        }
        for statement, pages in envelopes
    ]
    return {
        "issuer": sender
        | {"postcode": _postcode(issuer.postcode), "window": issuer.window._asdict()},
        "issue_date": day_title(letterhead.issue_date),
        "words": words,
        "invoices": [invoice for each in filled for invoice in each["invoices"]],
        "envelopes": filled,
        "page_marks": page_marks,
    }


def _postcode(code: str | None) -> str | None:
    return code and printable(postcode_line(code))


def addressed_to(holder: Customer) -> Record:
    """Return a customer's details. The window has the mailing address, if there is one."""
    shown = Customer(*(text and printable(text) for text in holder))
    is_mailed_elsewhere = bool(shown.mailing_address)
    name = shown.mailing_name or shown.name
    return {
        "customer": shown.customer,
        "name": shown.name,
        "addressee": name and addressee(name),
        "address": shown.mailing_address or shown.address,
        "postcode": _postcode(shown.mailing_postcode if is_mailed_elsewhere else shown.postcode),
        "supply_address": shown.address,
        "payment_method": shown.payment_method,
    }


def _invoice(
    letterhead: Letterhead, page: Page, labels: Mapping[str, str], uses: Callable[[str], bool]
) -> Record:
    """Add a customer's own name, period and readings to the values of their bill."""
    shared, request, last_usage = page.shared, page.request, page.last_usage
    issued = page.issue_date or letterhead.issue_date
    issuer, holder = letterhead.issuer, request.holder
    note = issuer.note_for(holder.payment_method) if shared["payable"] else None
    if page.payer and page.is_paid_by_another:
        note = _(
            "This is on the statement to {payer}, who pays it.",
            payer=page.payer.name or page.payer.customer,
        )
    is_sample = letterhead.is_sample or shared["sample"]
    meters: list[Record] = [
        {
            "number": printable(number),
            "readings": _readings(meter, labels),
            "usage": usage,
            "usage_working": working,
            "estimated": bool(meter.estimated),
        }
        for (number, meter), (usage, working) in zip(
            request.meters, shared["meter_usages"], strict=False
        )
    ]
    invoice = {
        **shared,
        **_correction(shared, page.corrects),
        **addressed_to(holder),
        "issue_date": day_title(issued),
        "note": note and printable(note),
        "qualified": bool(issuer.registration_number and holder.name and shared["taxes"]),
        "sample": is_sample,
        "provisional": is_sample or shared["provisional"],
        "previous_usage": None if last_usage is None else _volume(last_usage),
        "facts": [{"label": label, "value": value} for label, value in _facts(page).items()],
        "meters": meters,
        "readings": _readings(request.meter, labels)
        + [
            reading | {"label": f"{each['number']} {reading['label']}"}
            for each in meters
            for reading in each["readings"]
        ],
    }
    invoice["balance_steps"] = steps = balance_steps(page.carried, shared["bill"]["total"])
    if steps and not uses("balance_steps"):
        invoice["remarks"] = [in_one_line(steps), *invoice["remarks"]]
    if page.debits and not page.is_paid_by_another:
        terms, remarks = debit_terms(page.debits, issued, is_payable=shared["payable"])
        invoice["payment"] = [*terms, *invoice["payment"]]
        remarks += about_the_difference(page.debits, shared["bill"]["total"]) if steps else ()
        invoice["remarks"] = [*remarks, *invoice["remarks"]]
    if len(shared["taxes"]) > 1 and not uses("taxes"):
        by_rate = (_("{label}: {total}, of which tax {tax}", **each) for each in shared["taxes"])
        invoice["remarks"] = [*by_rate, *invoice["remarks"]]
    return invoice


def _readings(meter: Meter, labels: Mapping[str, str]) -> list[Record]:
    return [
        {"label": labels[key], "value": f"{getattr(meter, key):,f}"}
        for key in _readings_shown(meter)
        if getattr(meter, key) is not None
    ]


def _correction(shared: Record, earlier_total: int | None) -> Record:
    """Mark a corrected invoice in its month and its remarks, which any template shows."""
    if earlier_total is None:
        return {"correction": False}
    remark = _("This replaces the earlier invoice for {yen} yen.", yen=grouped(earlier_total))
    return {
        "correction": True,
        "month": _("{month}: CORRECTED (訂正)", month=shared["month"]),
        "remarks": [page_text(remark), *shared["remarks"]],
    }


def _facts(page: Page) -> dict[str, str]:
    """Return the plan, the period and how the usage was made, each under its label."""
    shared, period, holder = page.shared, page.period, page.request.holder
    facts = {}
    if holder.name and holder.mailing_name not in (None, holder.name):
        facts[_("Customer")] = printable(holder.name)
    if holder.address and holder.mailing_address:
        facts[_("Supplied at")] = printable(holder.address)
    if not shared["has_gas"]:
        return facts
    band = _("(band {band})", band=shared["band"]) if shared["band"] else ""
    facts[_("Plan")] = sentences(shared["plan"], band)
    if period.first and period.last:
        first, last = day_title(period.first), day_title(period.last)
        facts[_("Period")] = _("{first} - {last}", first=first, last=last)
    if period.days:
        days = N_("{days} days, prorated") if shared["prorated"] else N_("{days} days")
        facts[_("Days")] = _(days, days=period.days)
    if period.read_on:
        facts[_("Reading date")] = day_title(period.read_on)
    if shared["usage_working"] and not page.request.meters:
        facts[_("How the usage was made")] = shared["usage_working"]
    return facts


def _readings_shown(meter: Meter) -> Iterable[str]:
    """Return the readings that count. An unread meter's last reading is not this month's too."""
    if meter.removed_reading or meter.installed_reading:
        return _READINGS
    if meter.estimated and meter.current_reading in (0, meter.previous_reading):
        return ["previous_reading"]
    return READING_INPUTS


def _working(terms: Sequence[UsageTerm], usage: M3) -> str | None:
    return printable(page_text(usage_in_words(terms, usage))) if terms else None


def _yen(amount: int) -> str:
    return _("{yen} yen", yen=grouped(amount))


def _volume(usage: M3) -> str:
    return page_text(volume(Decimal(usage)))
