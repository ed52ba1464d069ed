"""The options for the office's other books, and the file in which its options may stand."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple, TypeVar

from gasbill.cli.options import flag, option, refuse_without
from gasbill.i18n import N_
from gasbill.loading.catalog import Catalog
from gasbill.loading.layout_file import CUSTOMER_LIST, SALES_BOOK
from gasbill.model.month import parse_date
from gasbill.office.books.book_files import BookFiles, book_file

Group = TypeVar("Group", bound=NamedTuple)


class BookOptions(NamedTuple):
    """The options that name the books which an office keeps beside its readings."""

    customers: Annotated[
        str | None,
        option("--customers", "FILE", N_("The customer list: names, addresses, terms and moves.")),
    ] = None
    customers_sheet: Annotated[
        list[str] | None,
        option("--customers-sheet", "NAME", N_("The worksheet of the customer list. Repeatable.")),
    ] = None
    sales: Annotated[
        str | None, option("--sales", "FILE", N_("The sales book, whose lines go on the invoices."))
    ] = None
    sales_sheet: Annotated[
        list[str] | None,
        option("--sales-sheet", "NAME", N_("The worksheet of the sales book. Repeatable.")),
    ] = None
    books_from: Annotated[
        str | None,
        option("--books-from", "DATE", N_("Bill no sale from before this day, now or later.")),
    ] = None
    sum_meters: Annotated[
        bool, flag("--sum-meters", N_("Bill a customer's several meters as one."))
    ] = False

    def files(self, catalog: Catalog) -> BookFiles:
        """Return each book with its layout, and refuse an option that lacks its book."""
        refuse_without(("--customers", self.customers), ("--customers-sheet", self.customers_sheet))
        refuse_without(
            ("--sales", self.sales),
            ("--sales-sheet", self.sales_sheet),
            ("--books-from", self.books_from),
        )
        named = (
            (CUSTOMER_LIST, self.customers, self.customers_sheet),
            (SALES_BOOK, self.sales, self.sales_sheet),
        )
        customers, sales = (
            None if path is None else book_file(book, path, sheets or (), catalog)
            for book, path, sheets in named
        )
        first_day = None if self.books_from is None else parse_date(self.books_from)
        return BookFiles(customers, sales, first_day, self.sum_meters)


def standing_options(catalog: Catalog) -> Mapping[str, Any]:
    """Return the options that stand in the tariffs folder, each by its key."""
    return catalog.own.office.options if catalog.own.office else {}


def with_standing(group: Group, standing: Mapping[str, Any]) -> Group:
    """Fill in the options of a group that were not typed. A typed book has its own sheets."""

    def is_open(name: str) -> bool:
        return not (getattr(group, name) or getattr(group, name.removesuffix("_sheet")))

    return group._replace(
        **{name: standing[name] for name in group._fields if name in standing and is_open(name)}
    )
