"""A payer's covering statement, which adds up the invoices of the rooms that they pay for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.model.month import parse_month
from gasbill.model.request import Customer
from gasbill.office.invoices.invoice_money import debit_terms
from gasbill.office.invoices.invoice_values import Envelope, Letterhead, Page, addressed_to
from gasbill.output.data import Record
from gasbill.output.wrapping import page_text
from gasbill.place import Place
from gasbill.reports.shared_wording import day_title, volume
from gasbill.text.figures import grouped
from gasbill.text.safety import printable
from gasbill.text.spelling import natural_order


class Covered(NamedTuple):
    """One invoice as a line of a statement. Sales alone have no usage."""

    holder: Customer
    usage: Decimal | None
    total: int
    # How much of the total is brought forward from earlier invoices.
    carried: int


class Statements:
    """Holds back each payer's invoices until all are known."""

    def __init__(self, letterhead: Letterhead) -> None:
        self._letterhead = letterhead
        self._pages: dict[CustomerKey, list[tuple[Page, Place]]] = defaultdict(list)
        # The invoices that were sent before, if the statements correct earlier ones.
        self._unchanged: dict[CustomerKey, list[Covered]] | None = None

    def add(self, page: Page, place: Place) -> None:
        assert page.payer
        self._pages[customer_key(page.payer.customer or "")].append((page, place))

    def correct(self, unchanged: Iterable[tuple[Customer | None, Covered]]) -> None:
        """Mark the statements as corrected, and have them cover some invoices that stay too."""
        self._unchanged = defaultdict(list)
        for payer, covered in unchanged:
            if payer:
                self._unchanged[customer_key(payer.customer or "")].append(covered)

    def envelopes(self) -> Iterator[tuple[Envelope, Customer, Place]]:
        """Hand over each payer's invoices. One who has only their own needs no statement."""
        pages_by_payer, self._pages = self._pages, defaultdict(list)
        for key, found in pages_by_payer.items():
            found.sort(key=lambda each: natural_order(each[0].request.holder.customer or ""))
            pages = [page for page, _place in found]
            covered = [*map(_covered, pages), *(self._unchanged or {}).get(key, ())]
            payer = pages[0].payer
            assert payer
            has_rooms = any(each.holder.customer != payer.customer for each in covered)
            statement = self._values(payer, covered, pages) if has_rooms else None
            pages = [each._replace(debits=()) for each in pages] if statement else pages
            yield Envelope(statement, pages), payer, found[0][1]

    def _values(self, payer: Customer, covered: list[Covered], pages: list[Page]) -> Record:
        letterhead, total = self._letterhead, sum(each.total for each in covered)
        first, issued = pages[0], pages[0].issue_date or self._letterhead.issue_date
        debits = list(dict.fromkeys(debit for page in pages for debit in page.debits))
        terms, about_debits = debit_terms(debits, issued, is_payable=total > 0)
        month = _("For {month:en}", month=parse_month(first.shared["bill"]["month"]))
        remarks = [
            _(
                "This adds up {count:,} invoices, each of which shows its own tax and any day "
                "to pay. It is not a further charge.",
                count=len(covered),
            )
        ]
        if carried := sum(each.carried for each in covered):
            remarks.append(
                _(
                    "Of the total, {yen} yen is brought forward from earlier invoices.",
                    yen=grouped(carried),
                )
            )
        if self._unchanged is not None:
            month = _("{month}: CORRECTED (訂正)", month=month)
            remarks.append(
                _("It has the whole month, in place of that month's earlier statements.")
            )
        note = letterhead.issuer.note_for(payer.payment_method) if total > 0 else None
        covered.sort(key=lambda each: natural_order(each.holder.customer or ""))
        return {
            **addressed_to(payer),
            "month": month,
            "issue_date": day_title(issued),
            "sample": letterhead.is_sample or first.shared["sample"],
            "amount_label": _("Your credit") if total < 0 else _("Amount due, with tax"),
            "amount": _("{yen} yen", yen=grouped(abs(total))),
            "total": _("{yen} yen", yen=grouped(total)),
            "note": note and printable(note),
            "lines": [
                addressed_to(holder)
                | {
                    "usage": None if usage is None else page_text(volume(usage)),
                    "amount": grouped(yen),
                }
                for holder, usage, yen, _carried in covered
            ],
            "payment": terms,
            "remarks": [*about_debits, *remarks],
        }


def _covered(page: Page) -> Covered:
    bill = page.shared["bill"]
    usage = Decimal(bill["usage"]) if page.request.has_gas else None
    return Covered(
        page.request.holder, usage, bill["total"], page.carried.carried if page.carried else 0
    )
