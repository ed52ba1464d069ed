"""Holding a sale against itself: its rate, its product, its tax and its words."""

import re
from decimal import Decimal
from functools import lru_cache

from gasbill.errors import quoted
from gasbill.i18n import _
from gasbill.inputs.sale_inputs import TaxWords, tax_words_in
from gasbill.ledger import words
from gasbill.ledger.opened import Ledger
from gasbill.model.lines import Taxation
from gasbill.model.numbers import ONE, ZERO
from gasbill.model.sales import REDUCED_RATE, Sale
from gasbill.office.books.book_rows import BookRow, fault_in
from gasbill.text.figures import digits, grouped
from gasbill.text.spelling import fold, narrow

KNOWN_RATES = (ZERO, REDUCED_RATE, Decimal("0.10"))


class SaleChecks:
    """Refuses the sales that cannot be billed as they stand."""

    def __init__(self, book: Ledger, usual: Taxation, price_basis: bool | None) -> None:
        """`price_basis` is whether the unit prices include tax, if their header says."""
        self._book, self._usual, self._price_basis = book, usual, price_basis
        self._unread = book.columns.unread()

    def check(self, sale: Sale, tax: Decimal | None, row: BookRow) -> None:
        """Refuse a row's sale if anything is wrong. `tax` is the row's own figure for that."""
        rate, is_included = taxation = self._usual.unless_stated(sale.tax_rate, sale.includes_tax)
        self._check_rate(sale)
        self._check_product(sale, taxation)
        if tax:
            self._check_tax(sale, tax, taxation)
        for cell in filter(None, (sale.item, *(row.cells[at] for at in self._unread))):
            said = _said_in_passing(cell)
            if said.rate not in (None, rate) or said.is_included not in (None, is_included):
                problem = _("The line says {cell}, but would not be billed so.", cell=quoted(cell))
                raise fault_in("amount", problem, _("Say that in a column 税区分."), self._book)
            if sale.yen > 0 and _is_taken_back(cell):
                problem = _("The line says {cell}, but would be charged.", cell=quoted(cell))
                remedy = _("Give what is taken back with a minus sign.")
                raise fault_in("amount", problem, remedy, self._book)

    def _check_rate(self, sale: Sale) -> None:
        if sale.tax_rate not in (None, *KNOWN_RATES, self._usual.rate):
            problem = _(
                "There is no tax of {percent}%.", percent=digits((sale.tax_rate or 0) * 100)
            )
            raise fault_in("tax_rate", problem, _("Check the rate."), self._book)
        if (
            sale.tax_rate is None
            and self._usual.rate != REDUCED_RATE
            and _may_bear_the_reduced_rate(sale.item)
        ):
            raise fault_in(
                "item",
                _("Food and drink are taxed at 8%, and the line gives no rate."),
                _("Write 8% or 10% in a column 税率."),
                self._book,
            )

    def _check_product(self, sale: Sale, taxation: Taxation) -> None:
        """Refuse a line whose amount is not its quantity times its price, to within a yen."""
        if sale.quantity is None or sale.unit_price is None:
            return
        product, yen, scale = sale.quantity * sale.unit_price, Decimal(sale.yen), ONE
        if yen < 0:  # a return's quantity may have the sign, or not
            product = -abs(product)
        gap = product - yen
        if self._price_basis not in (None, taxation.is_included):
            scale += taxation.rate
            gap = product * scale - yen if taxation.is_included else product - yen * scale
        if abs(gap) >= scale:
            problem = _(
                "{quantity} x {price} is {product}, but the amount is {yen}.",
                quantity=grouped(sale.quantity),
                price=grouped(sale.unit_price),
                product=grouped(sale.quantity * sale.unit_price),
                yen=grouped(sale.yen),
            )
            raise fault_in("amount", problem, _("Mend one of them."), self._book)

    def _check_tax(self, sale: Sale, tax: Decimal, taxation: Taxation) -> None:
        """Refuse a line whose own figure for tax shows that it is taxed in some other way.

        A figure that fits no way may be the tax of a whole slip, and says nothing.
        """

        def fits(way: Taxation) -> bool:
            whole = ONE + way.rate if way.is_included else ONE
            return abs(tax * whole - sale.yen * way.rate) < whole

        rates = taxation.rate, self._usual.rate, REDUCED_RATE
        ways = (Taxation(rate, each) for rate in rates for each in (True, False))
        if not fits(taxation) and (way := next(filter(fits, ways), None)):
            problem = _(
                "The tax of {yen} yen is not that of the rate and the basis that would be billed.",
                yen=grouped(tax),
            )
            remedy = _(
                "Write {words} in a column 税率, or say the basis in the amount's header.",
                words=quoted(f"{digits(way.rate * 100)}% {'税込' if way.is_included else '税抜'}"),
            )
            raise fault_in("tax", problem, remedy, self._book)


@lru_cache(4096)
def _said_in_passing(cell: str) -> TaxWords:
    """Return what an item or a remark says of tax. 税込 beside a price is about that price."""
    text = narrow(cell[:200])
    found, has_a_price = tax_words_in(text), re.search(r"\d{3}", text)
    return TaxWords(
        found.rate if re.search(words.RATE_OF_TAX, text) else None,
        found.is_included if re.search(words.TAX_BASIS, text) and not has_a_price else None,
    )


@lru_cache(4096)
def _may_bear_the_reduced_rate(item: str) -> bool:
    """Return whether an item is food or drink, or has the mark that invoices give to those."""
    return any(re.search(each, fold(item)) for each in (words.FOOD, words.MARKED_AS_REDUCED))


@lru_cache(4096)
def _is_taken_back(cell: str) -> bool:
    return bool(re.search(words.TAKEN_BACK, fold(cell[:200])))
