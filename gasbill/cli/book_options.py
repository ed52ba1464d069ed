"""The options for the office's other books, and the file in which its options may stand."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple, TypeVar

from gasbill.cli.options import flag, option, refuse_without
from gasbill.files import own_path, same_file
from gasbill.i18n import N_, _
from gasbill.ledger.read.input_file import InputFile, require_distinct
from gasbill.loading.catalog import Catalog
from gasbill.loading.layout_file import CUSTOMER_LIST, PAYMENTS_BOOK, SALES_BOOK
from gasbill.model.month import parse_date
from gasbill.office.books.bank_files import is_a_bank_file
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
        option(
            "--books-from",
            "DATE",
            N_("Post no sale or payment from before this day, now or later."),
        ),
    ] = None
    sum_meters: Annotated[
        bool, flag("--sum-meters", N_("Bill a customer's several meters as one."))
    ] = False

    def files(self, catalog: Catalog, money: "MoneyOptions | None" = None) -> BookFiles:
        """Return each book with its layout, and refuse an option that lacks its book."""
        refuse_without(("--customers", self.customers), ("--customers-sheet", self.customers_sheet))
        refuse_without(("--sales", self.sales), ("--sales-sheet", self.sales_sheet))
        payments, answers = money.files(catalog) if money else ((), ())
        if not payments:
            needed = _("--sales or --payments") if money else "--sales"
            refuse_without((needed, self.sales), ("--books-from", self.books_from))
        named = (
            (CUSTOMER_LIST, self.customers, self.customers_sheet),
            (SALES_BOOK, self.sales, self.sales_sheet),
        )
        customers, sales = (
            None if path is None else book_file(book, path, sheets or (), catalog)
            for book, path, sheets in named
        )
        first_day = None if self.books_from is None else parse_date(self.books_from)
        return BookFiles(customers, sales, first_day, self.sum_meters, payments, answers)


class MoneyOptions(NamedTuple):
    """The options by which `run` keeps the balances, and asks the bank for them."""

    payments: Annotated[
        list[str] | None,
        option("--payments", "FILE", N_("A payments book, or the bank's answer. Repeatable.")),
    ] = None
    payments_sheet: Annotated[
        list[str] | None,
        option("--payments-sheet", "NAME", N_("The worksheet of the payments book. Repeatable.")),
    ] = None
    debit_date: Annotated[
        str | None,
        option("--debit-date", "DATE", N_("Write the bank's file for direct debits on this day.")),
    ] = None
    close_debit: Annotated[
        list[str] | None,
        option(
            "--close-debit", "FILE", N_("A request that was never sent, or that gets no answer.")
        ),
    ] = None

    def files(self, catalog: Catalog) -> tuple[tuple[InputFile, ...], tuple[InputFile, ...]]:
        """Return the books and the bank's answers. What is typed is added to the standing books."""
        typed, standing = self.payments or [], standing_options(catalog)
        answers = [each for each in typed if is_a_bank_file(each)]
        paths = [each for each in typed if each not in answers]
        require_distinct(list(map(InputFile, paths)))
        sheets = dict.fromkeys(standing.get("payments", ()), standing.get("payments_sheet", ()))
        for path in paths or list(sheets):
            known = (each for each in sheets if same_file(own_path(each), own_path(path)))
            name = next(known, path)
            sheets[name] = self.payments_sheet or sheets.get(name, ())
        refuse_without(("--payments", sheets or None), ("--payments-sheet", self.payments_sheet))
        return (
            tuple(book_file(PAYMENTS_BOOK, *each, catalog) for each in sheets.items()),
            tuple(InputFile(each, book=PAYMENTS_BOOK) for each in answers),
        )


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
