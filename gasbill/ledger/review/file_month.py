"""Finding which month a ledger is for, before last month's file can be chosen."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.period import reading_month
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.ledger.columns import Columns
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger, naming_the_file
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.facts import RowFacts, Span, main_month
from gasbill.ledger.review.last_month_file import allowing_one_reading
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.selection import CUSTOMERS_LEFT_OUT
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.request import Request


class LedgerMonth(NamedTuple):
    """A ledger's month, and what else a first look at it shows."""

    month: Month
    # The options to price with. Unless the file has a month column they state the month, so that a
    # row that was read in another month is rejected.
    options: Request
    columns: Columns
    # The customers whose rows are to be billed, with the period of each row.
    customers: dict[CustomerKey, list[Span]]
    # Those whose rows the office leaves out.
    skipped: set[CustomerKey]


@exact
def month_of_file(calculator: Calculator, file: InputFile, options: Request) -> LedgerMonth:
    """Return the month that the options state, or else that most rows are for."""

    def look(ledger: Ledger) -> LedgerMonth:
        check_options(calculator, ledger, claims=False)
        billed: dict[CustomerKey, list[Span]] = defaultdict(list)
        skipped: set[CustomerKey] = set()
        for kind, key, span in _rows(calculator, ledger):
            if kind in MAY_BE_BILLED:
                billed[key].append(span)
            elif kind in CUSTOMERS_LEFT_OUT:
                skipped.add(key)
        rows = _rows_by_month([span for spans in billed.values() for span in spans])
        has_column = ledger.columns.has("month")
        month = reading_month(options.dates, options.month) or main_month(rows)
        with naming_the_file(file):
            _refuse_rejects(ledger)
            if month is None:
                raise GasbillError(_("No row says which month it is for."), _("Give {@month}."))
            if has_column:
                _refuse_other_months(ledger, rows, month)
        dated = options if has_column else options._replace(month=month)
        billed.pop("", None)
        return LedgerMonth(month, dated, ledger.columns, dict(billed), skipped - {""})

    return in_one_pass(calculator, file, options, look, complete=allowing_one_reading)


def _rows(calculator: Calculator, ledger: Ledger) -> Iterator[tuple[str | None, CustomerKey, Span]]:
    """Yield each row's kind, customer and period."""
    facts = RowFacts(calculator, ledger)
    for block, _long_rows, kinds in ledger.blocks:
        keys = customer_keys(ledger.columns.cells("customer", block))
        for index, span in enumerate(facts.spans(block)):
            yield kinds.get(index), keys[index], span or Span()


def _rows_by_month(spans: Sequence[Span]) -> Counter[Month | None]:
    """Count the rows by month. Closings may be last month's, so they count only if all are."""
    dated = [each for each in spans if each.month]
    return Counter(each.month for each in [each for each in dated if not each.is_closed] or dated)


def _refuse_rejects(ledger: Ledger) -> None:
    if ledger.is_of_rejects:
        raise GasbillError(
            _("This is a file of rejected rows, which are only a part of their month."),
            _("Mend those rows in the ledger itself, and run the whole of it again."),
        )


def _refuse_other_months(ledger: Ledger, rows: Counter[Month | None], month: Month) -> None:
    others = [
        _("{name} (rows: {count:,})", name=other, count=count)
        for other, count in rows.most_common(6)
        if other != month
    ]
    if others:
        raise GasbillError(
            _(
                "The run is for {month}, but the column {title} has other months: {others}.",
                month=month,
                title=quoted(ledger.columns.title("month") or ""),
                others=listing(others),
            ),
            _("Mend those cells, or choose one month's rows with {@only}."),
        )
