"""What an invoice's template is given. The names are a contract, since offices write templates."""

from collections.abc import Iterable, Mapping

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.usage import usage_in_words
from gasbill.i18n import N_, _, listing, sentences
from gasbill.jobs.invoices import Page
from gasbill.model.caveat import kinds
from gasbill.model.issuer import Issuer
from gasbill.model.lines import BASIC_KINDS, TAX, VOLUME, Line
from gasbill.model.numbers import exact
from gasbill.model.offers import EQUIPMENT
from gasbill.model.request import READING_INPUTS, Meter
from gasbill.output.data import Record, plain
from gasbill.output.wrapping import page_text
from gasbill.text.figures import grouped
from gasbill.text.safety import printable
from gasbill.views.bill import line_amount, payment_terms
from gasbill.views.records import bill_record
from gasbill.views.words import day_title, percent, volume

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
}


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
        "usage": page_text(volume(bill.usage)),
        "usage_working": _usage_working(bill),
        "prorated": bill.prorated,
        "lines": [_line(line) for line in lines if line.taxed or line.kind == TAX],
        "untaxed_lines": list(map(_line, untaxed)),
        "parts": [] if contract.tariff.subsidised else _three_parts(bill),
        "total": _yen(bill.total),
        "tax_rate": _("Taxed at {percent}%", percent=percent(adjustment.tax_rate)),
        "taxed_total": _yen(bill.total - untaxed_total),
        "tax": _yen(bill.tax),
        "untaxed_total": _yen(untaxed_total) if untaxed else None,
        "subsidy_saved": _yen(saved) if saved else None,
        "payment": [{"label": label, "value": value} for label, value in payment_terms(bill)],
        "remarks": list(map(page_text, remarks)),
        "provisional": bool(bill.caveats),
        "bill": plain(
            bill_record(bill) | {"days": None, "caveats": kinds(bill.caveats), "notes": ()}
        ),
    }


def invoice_values(issuer: Issuer, pages: Iterable[Page]) -> Record:
    """Return everything that the template is given for one file of invoices."""
    sender = {key: value and printable(value) for key, value in issuer._asdict().items()}
    words = {key: _(template) for key, template in _WORDS.items()}
    labels = {name: _(template) for name, template in _READINGS.items()}
    return {
        "issuer": sender,
        "words": words,
        "invoices": [_invoice(issuer, page, labels) for page in pages],
    }


def _invoice(issuer: Issuer, page: Page, labels: Mapping[str, str]) -> Record:
    """Add a customer's own name, period and readings to the values of their bill."""
    shared, request, period = page
    number, name, address = (text and printable(text) for text in request.holder[:3])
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
    meter = request.meter
    return {
        **shared,
        "customer": number,
        "name": name,
        "addressee": name and _("To {name}", name=name),
        "address": address,
        "qualified": bool(issuer.registration_number and name),
        "facts": [{"label": label, "value": value} for label, value in facts.items()],
        "readings": [
            {"label": labels[key], "value": f"{getattr(meter, key):,f}"}
            for key in _readings_shown(meter)
            if getattr(meter, key) is not None
        ],
    }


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


def _line(line: Line) -> Record:
    detail = (
        page_text(part).replace(" x ", " × ")
        for part in line.detail
        if line.taxed or line.kind == TAX
    )
    return {
        "kind": line.kind,
        "label": printable(str(line.label)),
        "detail": listing(detail),
        "amount": line_amount(line),
    }


def _three_parts(bill: Bill) -> list[Record]:
    """Return the three parts that the law wants an LP bill to show, even one of 0 yen."""
    equipment = sum(fee.yen for fee in bill.contract.fees if fee.part == EQUIPMENT)
    parts = (
        (_("Basic charge"), bill.sum(*BASIC_KINDS)),
        (_("Volume charge"), bill.sum(VOLUME)),
        (_("Equipment charge"), equipment),
    )
    return [
        {"label": label, "value": _("{yen} yen", yen=grouped(amount, 2 if amount % 1 else 0))}
        for label, amount in parts
    ]
