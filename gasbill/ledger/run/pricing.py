"""Pricing one row the plain way: its cells become a request, and the calculator bills that."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.postings import postings
from gasbill.errors import GasbillError
from gasbill.i18n import N_
from gasbill.ledger.cells import PRICED_INPUTS, Cells, RowReader
from gasbill.ledger.run.outcomes import BillSource, Priced
from gasbill.model.caveat import refuse_caveats
from gasbill.model.month import Month
from gasbill.model.quantities import WHOLE_YEN
from gasbill.model.remark import Remarks
from gasbill.model.tariff import Tariff

BILLED_AMOUNT = WHOLE_YEN._replace(
    label=N_("The billed amount"), example="6392", minimum=-WHOLE_YEN.maximum
)


class BillOptions(NamedTuple):
    """What a command wants done with each bill."""

    # Turns a bill, and any difference from the audited amount, into what the command writes.
    present: Callable[[Bill, int | None], Any]
    # The position of the column that holds the amount which the office billed.
    audit_column: int | None = None
    strict: bool = False
    # Without this, `present` gets bills that have no `days`, so that more rows can share one.
    shows_days: bool = False
    # Whether each bill's subsidy and postings are worked out, which only a summary needs.
    has_summary: bool = False
    # Whether what `present` returns is so large that only a few should be kept.
    is_bulky: bool = False


class RowPricer:
    """Prices rows one at a time, with no cache. Its result is what any faster way must equal."""

    def __init__(self, calculator: Calculator, reader: RowReader, options: BillOptions) -> None:
        self.calculator, self.reader, self.options = calculator, reader, options
        # Each revision that priced a bill, by its utility and first month.
        self.tariffs: dict[tuple[str, Month], Tariff] = {}
        # Each reading month that has been billed so far.
        self.months: set[Month] = set()

    def price(self, row: Cells) -> Priced:
        """Return a row's bill, or raise the reason why it has none."""
        request, notes = self.reader.request(row, PRICED_INPUTS)
        return self.as_priced(self.calculator.bill(request), notes, row)

    def as_priced(self, bill: Bill, row_notes: Remarks, row: Cells) -> Priced:
        """Audit and present a bill. Of the row, only the audited cell is read."""
        options, rates = self.options, bill.contract.rates
        if options.strict:
            refuse_caveats(bill.caveats)
        difference = None
        if options.audit_column is not None:
            difference = self._billed_amount(row, options.audit_column) - bill.total
        subsidy = total_before_subsidy(bill) - bill.total if options.has_summary else 0
        tariff, month = rates.adjustment.tariff, rates.adjustment.month
        if not bill.has_gas:  # its own copy of the tariff lacks the discounts and fees
            catalog = self.calculator.catalog
            tariff = catalog.tariff(catalog.utility(tariff.id), month)
        self.tariffs[tariff.id, tariff.first] = tariff
        self.months.add(month)
        notes = bill.notes + row_notes
        return Priced(
            shown=options.present(bill, difference),
            source=BillSource(tariff.id, tariff.first, month, rates.plan.id, bill.caveats, notes),
            gas=bill.gas,
            usage=bill.usage,
            total=bill.total,
            tax=bill.tax,
            discount=bill.discount,
            subsidy=subsidy,
            difference=difference or 0,
            postings=postings(bill) if options.has_summary else None,
        )

    def _billed_amount(self, row: Cells, column: int) -> int:
        try:
            return int(self.reader.number(row[column], BILLED_AMOUNT))
        except GasbillError as error:
            error.position = column
            raise
