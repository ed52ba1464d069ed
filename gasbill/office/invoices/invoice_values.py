"""What an invoice's template is given. The names are a contract, since offices write templates."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.contract import Contract
from gasbill.engine.meter import M3
from gasbill.engine.usage import usage_in_words
from gasbill.i18n import N_, _, sentences
from gasbill.model.caveat import kinds
from gasbill.model.issuer import Issuer
from gasbill.model.lines import TAX
from gasbill.model.numbers import exact
from gasbill.model.period import Period
from gasbill.model.request import READING_INPUTS, Meter, Request
from gasbill.office.invoices.addressing import addressee, postcode_line
from gasbill.office.invoices.invoice_lines import line_groups, line_values, three_parts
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


@exact
def shared_values(bill: Bill) -> Record:
    """Return the template's values that depend on the bill alone, so equal bills share them."""
    contract, adjustment = bill.contract, bill.contract.adjustment
    lines = [line for line in bill.lines if line.is_shown]
    untaxed = [line for line in lines if not line.taxed and line.kind != TAX]
    untaxed_total = int(sum(line.amount for line in untaxed))
    saved = total_before_subsidy(bill) - bill.total
    remarks = [] if contract.tariff.tax_included else [_("Charges are shown before tax.")]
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
        "month": _("{month:en} readings", month=adjustment.month),
        "plan": printable(str(contract.plan.name)),
        "band": bill.band.name and printable(bill.band.name),
        "usage": _volume(bill.usage),
        "usage_working": _usage_working(bill),
        "prorated": bill.prorated,
        "estimated": bill.is_estimate,
        "lines": [line_values(line) for line in lines if line.taxed or line.kind == TAX],
        "untaxed_lines": list(map(line_values, untaxed)),
        "parts": [] if contract.tariff.subsidised else three_parts(bill),
        "groups": line_groups(bill),
        "adjustment": _adjustment(contract),
        **_headline(bill),
        "total": _yen(bill.total),
        "tax_rate": _("Taxed at {percent}%", percent=percent(adjustment.tax_rate)),
        "taxed_total": _yen(bill.total - untaxed_total),
        "tax": _yen(bill.tax),
        "untaxed_total": _yen(untaxed_total) if untaxed else None,
        "subsidy_saved": _yen(saved) if saved else None,
        "payment": [{"label": label, "value": value} for label, value in payment_terms(bill)],
        "remarks": list(map(page_text, remarks)),
        "provisional": bool(bill.caveats),
        "sample": is_starter(contract.tariff),
        "bill": plain(
            bill_record(bill) | {"days": None, "caveats": kinds(bill.caveats), "notes": ()}
        ),
    }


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


def invoice_values(letterhead: Letterhead, pages: Iterable[Page], *, page_marks: bool) -> Record:
    """Return everything that the template is given for one file of invoices."""
    issuer = letterhead.issuer
    sender = {key: (text := getattr(issuer, key)) and printable(text) for key in _ISSUERS_TEXTS}
    words = {key: _(template) for key, template in _WORDS.items()}
    labels = {name: _(template) for name, template in _READINGS.items()}
    invoices = [_invoice(letterhead, page, labels) for page in pages]
    return {
        "issuer": sender
        | {"postcode": _postcode(issuer.postcode), "window": issuer.window._asdict()},
        "issue_date": day_title(letterhead.issue_date),
        "words": words,
        "invoices": invoices,
        "page_marks": page_marks,
    }


def _postcode(code: str | None) -> str | None:
    return code and printable(postcode_line(code))


def _invoice(letterhead: Letterhead, page: Page, labels: Mapping[str, str]) -> Record:
    """Add a customer's own name, period and readings to the values of their bill."""
    shared, request, _period, last_usage, corrects, issue_date = page
    issuer, holder, meter = letterhead.issuer, request.holder, request.meter
    number, name, address, postcode, payment_method = (text and printable(text) for text in holder)
    note = issuer.note_for(holder.payment_method) if shared["payable"] else None
    is_sample = letterhead.is_sample or shared["sample"]
    return {
        **shared,
        **_correction(shared, corrects),
        "issue_date": day_title(issue_date or letterhead.issue_date),
        "customer": number,
        "name": name,
        "addressee": name and addressee(name),
        "address": address,
        "postcode": _postcode(postcode),
        "payment_method": payment_method,
        "note": note and printable(note),
        "qualified": bool(issuer.registration_number and name),
        "sample": is_sample,
        "provisional": is_sample or shared["provisional"],
        "previous_usage": None if last_usage is None else _volume(last_usage),
        "facts": [{"label": label, "value": value} for label, value in _facts(page).items()],
        "readings": [
            {"label": labels[key], "value": f"{getattr(meter, key):,f}"}
            for key in _readings_shown(meter)
            if getattr(meter, key) is not None
        ],
    }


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
    shared, period = page.shared, page.period
    band = _("(band {band})", band=shared["band"]) if shared["band"] else ""
    facts = {_("Plan"): sentences(shared["plan"], band)}
    if period.first and period.last:
        first, last = day_title(period.first), day_title(period.last)
        facts[_("Period")] = _("{first} - {last}", first=first, last=last)
    if period.days:
        days = N_("{days} days, prorated") if shared["prorated"] else N_("{days} days")
        facts[_("Days")] = _(days, days=period.days)
    if period.read_on:
        facts[_("Reading date")] = day_title(period.read_on)
    if shared["usage_working"]:
        facts[_("How the usage was made")] = shared["usage_working"]
    return facts


def _readings_shown(meter: Meter) -> Iterable[str]:
    """Return the readings that count. An unread meter's last reading is not this month's too."""
    if meter.removed_reading or meter.installed_reading:
        return _READINGS
    if meter.estimated and meter.current_reading in (0, meter.previous_reading):
        return ["previous_reading"]
    return READING_INPUTS


def _usage_working(bill: Bill) -> str | None:
    return page_text(usage_in_words(bill.usage_terms, bill.usage)) if bill.usage_terms else None


def _yen(amount: int) -> str:
    return _("{yen} yen", yen=grouped(amount))


def _volume(usage: M3) -> str:
    return page_text(volume(Decimal(usage)))
