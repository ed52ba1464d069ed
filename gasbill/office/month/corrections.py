"""Holding a month's new bills against the invoices that they replace."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from gasbill.engine.postings import LINE, Postings
from gasbill.i18n import N_, _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import MISSING_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.model.lines import DISCOUNT, FEE
from gasbill.office.journal.accounts import payer_of
from gasbill.office.journal.entries import CLOSING, METER, OPENING, Entry

# What an invoice says. If any of it changes, the customer needs a corrected one.
_TEXTS = (
    *("name", "address", "postcode", "payment_method", "plan", "first_day", "last_day"),
    *("mailing_name", "mailing_postcode", "mailing_address"),
)
_FIGURES = ("total", "billed_usage", "previous_reading", "current_reading")
# A month without a journal does not show these.
_PRICED = ("tax", "due_date")


class Change(NamedTuple):
    """A bill as it was invoiced, and as it is now. Either is None if there is no such bill."""

    old: Entry | None
    new: Entry | None

    @property
    def who(self) -> Who:
        entry = self.new or self.old
        assert entry
        return entry.who

    @property
    def yen(self) -> int:
        return (self.new.total if self.new else 0) - (self.old.total if self.old else 0)

    @property
    def differs(self) -> bool:
        """Whether the invoice is not the same as before."""
        old, new = self
        if not (old and new):
            return True
        texts = (*_TEXTS, *_PRICED) if old.text("tax") else _TEXTS
        return (
            any(old.text(name) != new.text(name) for name in texts)
            or any(old.figure(name) != new.figure(name) for name in _FIGURES)
            or (bool(old.text("tax")) and _amounts_shown(old) != _amounts_shown(new))
            or _parts_shown(old) != _parts_shown(new)
        )

    @property
    def label(self) -> str:
        return (
            _("Corrected") if self.old and self.new else _("Added") if self.new else _("Withdrawn")
        )


def _amounts_shown(bill: Entry) -> Postings:
    """Return the amounts of an invoice's lines. A journal's other accounts follow from those."""
    posted = bill.postings()
    return {each: posted[each] for each in posted if each.section in (LINE, DISCOUNT, FEE)}


def _parts_shown(bill: Entry) -> tuple[object, ...]:
    """Return what an invoice shows of its sales, meters, payer and debits, in any order."""
    meters = (
        (each.text("meter_number"), *map(each.figure, _FIGURES)) for each in bill.parts_of(METER)
    )
    # A room's debits stand on its statement, so another room's change is none of its own.
    debits = bill.debits() if payer_of(bill) == "" else bool(bill.debits())
    return Counter(bill.sales()), set(meters), bill.payer(), debits


def paired(old: Iterable[Entry], new: Sequence[Entry]) -> list[Change]:
    """Return each new bill with the invoice that it replaces, and then those that none does."""
    waiting: dict[object, list[Entry]] = defaultdict(list)
    for entry in old:
        waiting[_whose(entry)].append(entry)
    found: dict[int, Entry] = {}
    # Where a number has several bills, the likeliest pairs are made first.
    for is_pair in _is_unchanged, _is_of_the_same_tenant, _is_any:
        for index, entry in enumerate(new):
            candidates = waiting[_whose(entry)] if index not in found else []
            if earlier := next((each for each in candidates if is_pair(each, entry)), None):
                candidates.remove(earlier)
                found[index] = earlier
    changes = [Change(found.get(index), entry) for index, entry in enumerate(new)]
    return changes + [Change(entry, None) for entries in waiting.values() for entry in entries]


def _whose(entry: Entry) -> object:
    return entry.key if entry.key != "" else (entry.text("room"), entry.text("name"))


def _is_unchanged(old: Entry, new: Entry) -> bool:
    return not Change(old, new).differs


def _is_of_the_same_tenant(old: Entry, new: Entry) -> bool:
    moves = {OPENING, CLOSING}
    return moves & set(old.marks) == moves & set(new.marks)


def _is_any(_old: Entry, _new: Entry) -> bool:
    return True


def as_issued(change: Change, issued: str) -> Entry:
    """Return a new bill's entry with the invoice that its customer holds: a new one, or the old."""
    old, new = change
    assert new
    if old and not change.differs:
        return new.with_cells(issued=old.text("issued") or issued, corrects=old.text("corrects"))
    return new.with_cells(issued=issued, corrects=old.text("total") if old else "")


def withdrawals(changes: Iterable[Change], rejected: Collection[CustomerKey]) -> Iterator[Doubt]:
    """Doubt each invoice that a correction would take back, unless its row is `rejected`."""
    for old, new in changes:
        is_taken_back = old and not (new or old.is_for_a_balance_alone)
        if old and is_taken_back and old.key != "" and old.key not in rejected:
            template = (
                N_(
                    "Expected the bill for {m3} m3 that was invoiced in {month}, but its row is "
                    "gone or left out. Accepting this withdraws that invoice."
                )
                if old.is_gas_bill
                else N_(
                    "Expected the invoice of sales alone from {month}, but they are gone or on "
                    "another bill now. Accepting this withdraws that invoice."
                )
            )
            detail = _(template, m3=old.text("billed_usage"), month=old.month)
            yield Doubt(old.who, MISSING_CUSTOMER, detail, old.total, abs(old.total), has_row=False)
