"""Reading the sales book into lines, each of which is a sale or has a problem."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import Any

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.sale_inputs import TaxWords, tax_words_in
from gasbill.ledger import words
from gasbill.ledger.book_kinds import book_input
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.loading.layout_file import SALES_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.lines import Taxation
from gasbill.model.numbers import exact
from gasbill.model.remark import Remark, warning
from gasbill.model.request import Request
from gasbill.model.sales import Sale
from gasbill.office.books.book_files import open_other_book, remarks_about
from gasbill.office.books.book_lines import BookLine, BookOfEntries
from gasbill.office.books.book_rows import (
    BookRow,
    book_rows,
    day_in,
    fault_in,
    fields_in,
    require_sound_cells,
)
from gasbill.office.books.sale_checks import KNOWN_RATES, SaleChecks
from gasbill.text.spelling import fold

SaleLine = BookLine[Sale]


@exact
def read_sales(
    calculator: Calculator, file: InputFile, options: Request, usual: Taxation
) -> BookOfEntries[Sale]:
    """Read a sales book. `usual` is how the gas is taxed, and so any sale that does not say."""
    with open_other_book(calculator, file, options) as book:
        if book is None:
            return BookOfEntries(SALES_BOOK, (file,), [], [])
        reader, texts = _LineReader(book, usual), list[BookRow]()
        lines = list(filter(None, map(reader.line, book_rows(book, texts.append))))
        remarks = [how_it_was_read(book), *remarks_about(book), *reader.about_the_basis(texts)]
        return BookOfEntries(SALES_BOOK, (file,), lines, remarks)


class _LineReader:
    """Makes each row a sale, or says why it is none."""

    def __init__(self, book: Ledger, usual: Taxation) -> None:
        self._book, self._usual = book, usual
        columns = book.columns
        self._unread = columns.unread()
        self._figures = columns.positions("item", "amount", "quantity")
        self._item, self._amount = columns.of("item")[0], columns.of("amount")[0]
        self._amounts_above: list[int] = []
        self._price_basis = tax_words_in(columns.title("unit_price") or "").is_included
        self._checks = SaleChecks(book, usual, self._price_basis)
        self._rate = tax_words_in(columns.title("amount") or "").rate
        self._bases = {
            each.sheet.name: self._stated_basis([each.sheet.name or "", *map(" ".join, each.above)])
            for each in book.book.sheets
        }

    def _stated_basis(self, titles: list[str]) -> bool | None:
        """Return whether the amounts include tax, if their header or the sheet's title says."""
        columns = self._book.columns
        header = tax_words_in(columns.title("amount") or "").is_included
        others = (columns.titles[at] for at in self._unread)
        amounts = [title for title in others if book_input(SALES_BOOK, title) == "amount"]
        # A plain 金額 beside 税込金額 is the amount before tax.
        has_gross = any(tax_words_in(title).is_included for title in amounts)
        found = [header, False if has_gross else None, tax_words_in(" ".join(titles)).is_included]
        return next((each for each in (*found, self._price_basis) if each is not None), None)

    def about_the_basis(self, texts: Iterable[BookRow]) -> Iterator[Remark]:
        """Warn of a line of text under the table that gives another basis than is billed."""
        for row in texts:
            text = " ".join(row.cells).strip()
            billed = self._usual.unless_stated(None, self._bases.get(row.who.sheet))
            if tax_words_in(text).is_included not in (None, billed.is_included):
                yield warning(
                    Kind.UNUSUAL_ROWS,
                    "{place}: The amounts are not billed as {text} says.",
                    "Write 税込 or 税抜 in the amount's header, or delete that line.",
                    place=row.who.place._replace(customer=None),
                    text=quoted(text),
                )

    def line(self, row: BookRow) -> SaleLine | None:
        """Return a row as a line, or None for one that only waits to be filled."""
        book, sale = self._book, None
        if not row.error and all(row.cells[at].strip() in ("", "0") for at in self._figures):
            return None
        try:
            require_sound_cells(row, book)
            if re.search(words.SUBTOTAL_ITEM, fold(row.cells[self._item.position][:200])):
                self._require_a_sum_of_those_above(row)
                return None
            self._amounts_above.append(self._yen(row))
            fields = fields_in(row, book)
            sale = self._sale(fields, row)
            self._checks.check(sale, fields.get("tax"), row)
        except GasbillError as error:
            return BookLine(
                row.who,
                day_in("sale_date", row, book),
                sale,
                row.problem(book, error),
                row.is_left_out,
            )
        return BookLine(row.who, sale.day, sale, None, row.is_left_out)

    def _yen(self, row: BookRow) -> int:
        return self._book.reader.parse(self._amount, row.cells[self._amount.position]) or 0

    def _require_a_sum_of_those_above(self, row: BookRow) -> None:
        if self._yen(row) not in accumulate(reversed(self._amounts_above)):
            problem = _("The line reads like a total, but those above it do not add up to it.")
            raise fault_in("item", problem, _("Mend it, or delete it."), self._book)

    def _sale(self, fields: Mapping[str, Any], row: BookRow) -> Sale:
        said = [fields.get("tax_rate"), fields.get("tax_kind"), _said_by_item(fields["item"])]
        rates = {each.rate for each in said if each} - {None}
        bases = {each.is_included for each in said if each} - {None}
        if len(rates) > 1 or len(bases) > 1:
            raise GasbillError(_("The line says two things about its tax."), _("Mend one of them."))
        return Sale(
            fields["item"],
            fields["amount"],
            fields["sale_date"],
            fields.get("quantity"),
            fields.get("unit"),
            fields.get("unit_price"),
            rates.pop() if rates else self._rate,
            bases.pop() if bases else self._bases.get(row.who.sheet),
        )


@lru_cache(4096)
def _said_by_item(item: str) -> TaxWords:
    """Return what an item such as 宅配水(8%) says of its tax. 灯油 5%引 gives no rate."""
    bracket = re.search(r"[(（]([^()（）]*)[)）]$", item)
    found = tax_words_in(bracket[1]) if bracket and not re.search("引|off", bracket[1]) else None
    return found if found and found.rate in (None, *KNOWN_RATES) else TaxWords()
