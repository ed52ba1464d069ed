"""Columns that are headed with a month, such as 2月指針, so that each month reads others."""

from collections.abc import Sequence
from operator import attrgetter

from gasbill.ledger.columns import Binding
from gasbill.ledger.detect.by_shape import by_headers_and_shapes
from gasbill.ledger.detect.title_month import names_a_month
from gasbill.ledger.read.book import Book
from gasbill.ledger.tariff_names import TariffNames
from gasbill.loading.layout_file import Layout, Reference
from gasbill.model.month import Month


def headed_with_a_month(titles: Sequence[str]) -> set[int]:
    """Return the positions of the columns whose headers name a month."""
    return {at for at, title in enumerate(titles) if names_a_month(title)}


def chosen_by_month(book: Book, names: TariffNames, month: Month | None) -> set[Binding]:
    """Return the columns, of those that are headed with a month, that are read in this one."""
    monthly = headed_with_a_month(book.titles)
    bindings = by_headers_and_shapes(book, {}, names, month).columns.bindings if monthly else ()
    return {each for each in bindings if each.position in monthly}


def with_months_columns(
    layout: Layout, book: Book, names: TariffNames, month: Month | None
) -> Layout:
    """Extend a layout with `months_in_headers` to this month's columns, and watch the others."""
    if not layout.months_in_headers:
        return layout
    chosen = sorted(chosen_by_month(book, names, month), key=attrgetter("position"))
    read = {each.key: [Reference(each.position + 1)] for each in chosen}
    watch = [*layout.watch, *(Reference(at + 1) for at in headed_with_a_month(book.titles))]
    return layout._replace(columns={**read, **layout.columns}, watch=watch, months_in_headers=False)
