"""What the books add to one ledger's bills as they are priced: further meters, and sales."""

from collections.abc import Mapping, Sequence

from gasbill.ledger.customer_numbers import customer_key, customer_keys
from gasbill.ledger.opened import Ledger, RowId
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.ledger_review import LedgerReview
from gasbill.ledger.run.outcomes import Rejected
from gasbill.ledger.run.whole_requests import WholeRequest
from gasbill.model.request import Request
from gasbill.model.sales import Sale
from gasbill.office.books.open_books import Books
from gasbill.office.books.summed_meters import SummedMeters
from gasbill.sheets.sheet import RowBlock


class LedgerAdditions:
    """The `WholeRequests` of one ledger. Price its `ledger`, in which meters stand together."""

    def __init__(
        self, books: Books, review: LedgerReview, audited: int | None, *, is_last: bool
    ) -> None:
        """The last ledger of a run also bills the customers who have only sales."""
        self._books, self._review, self._is_last = books, review, is_last
        self.ledger: Ledger = review.ledger
        self._summed: Mapping[RowId, tuple[RowId, WholeRequest]] = {}
        # The sales of each bill that has several meters, by its first row.
        self._sales: dict[RowId, tuple[Sale, ...]] = {}
        if books.files.sums_meters and self.ledger.columns.has("meter_number"):
            meters = SummedMeters(review.review.calculator, self.ledger, audited)
            self.ledger = meters.ledger
            self._summed = meters.requests
            review.reader.summed = {row: first for row, (first, _whole) in self._summed.items()}

    def of(self, block: RowBlock, rejects: Sequence[Rejected]) -> dict[int, WholeRequest]:
        books, found = self._books, {}
        if not (books.due or self._summed):
            return {}
        books.rejected.update(customer_key(each.problem.place.customer or "") for each in rejects)
        keys = customer_keys(self.ledger.columns.cells("customer", block))
        for index, span in enumerate(self._review.reader.facts.spans(block)):
            sales = books.sales_for(keys[index], span or Span())
            first_row, whole = self._summed.get((block.sheet, block.lines[index]), (None, None))
            if first_row:
                sales = self._sales.setdefault(first_row, sales)
            elif sales:
                whole = WholeRequest(*self.ledger.reader.request(block.row(index)))
            if whole:
                request = whole.request._replace(sales=(*whole.request.sales, *sales))
                found[index] = whole._replace(request=request)
        return found

    def without_gas(self) -> Sequence[Request]:
        """Return the bills of sales alone. A part has none, unless it is for that one customer."""
        only = self.ledger.customer
        if not self._is_last or (self._review.review.options.is_part and only is None):
            return ()
        return list(self._books.without_gas(None if only is None else customer_key(only)))
