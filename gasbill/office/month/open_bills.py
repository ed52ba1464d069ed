"""A run's bills once they are priced, while a balance and a debit can still be put on them."""

from collections.abc import Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.inputs.parsers import claims_text, parse_claims
from gasbill.ledger.run.tally import Tally
from gasbill.office.journal.balances import Carried
from gasbill.office.journal.entries import AnnouncedDebit, Entry
from gasbill.office.journal.posting import with_amounts
from gasbill.office.month.ledger_rows import LedgerRows, NewBill


class OpenBill(NamedTuple):
    """One of a run's bills, by its place in its ledger, so that it can still be changed."""

    rows: LedgerRows
    tally: Tally
    at: int

    @property
    def bill(self) -> NewBill:
        return self.rows.bills[self.at]

    @property
    def entry(self) -> Entry:
        return self.bill.entry

    def carry(self, carried: Carried | None, calculator: Calculator) -> None:
        """Have the bill bring this balance forward, or none, in place of any that its row gave."""
        request, entry, names = self.bill.request, self.entry, self.rows.ledger.names
        fees = tuple(each for each in request.terms.fees if not names.is_a_balance(each))
        wanted = request.updated(fees=fees, carried=carried.carried if carried else 0)
        if wanted != request:
            self.tally_up(-1)
            one_off = parse_claims(entry.text("one_off_amounts"))
            entry = with_amounts(entry, calculator.bill(wanted)).with_cells(
                fees=claims_text(fees),
                one_off_amounts=claims_text(
                    [each for each in one_off if not names.is_a_balance(each)]
                ),
            )
            self.rows.bills[self.at] = self.bill._replace(entry=entry, request=wanted)
            self.tally_up(+1)
        if carried:
            self.add_cells(**{name: str(yen) for name, yen in carried._asdict().items()})

    def announce(self, debits: Sequence[AnnouncedDebit]) -> None:
        """Have the invoice tell of some debits."""
        if debits:
            self.add_cells(debits=";".join(map(str, debits)))

    def add_cells(self, **cells: str) -> None:
        self.rows.bills[self.at] = self.bill._replace(entry=self.entry.with_cells(**cells))

    def tally_up(self, sign: int) -> None:
        """Add the bill to its ledger's totals, or with -1 take it out of them."""
        sums = self.entry.sums()
        for each in self.tally.whole, self.tally.groups[self.entry.text("group")]:
            each.merge(sums, sign)
