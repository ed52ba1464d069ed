"""Checking a command's options against a ledger, before any row is priced."""

from gasbill.calculator import Calculator, month_is_default, needs_a_plan
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.ledger.columns import shown_title
from gasbill.ledger.opened import Ledger
from gasbill.ledger.vocabulary import input_for_header
from gasbill.model.period import Period
from gasbill.model.request import Supplied


def check_options(calculator: Calculator, ledger: Ledger, *, claims: bool = True) -> None:
    """Refuse a bad option once, before it can fail on every row."""
    columns, options = ledger.columns, ledger.reader.options
    if not columns.has("month", "end", "reading_date") and month_is_default(options):
        raise _no_month(ledger)
    calculator.catalog.utility(options.utility)
    if columns.has("utility", "month", *Supplied._fields) or month_is_default(options):
        return
    adjustment = calculator.adjustment(options)
    if claims and not columns.has("plan"):
        if options.terms.plan is None and needs_a_plan(adjustment.tariff):
            raise GasbillError(
                _("The file has no column of plans, and the tariff has several."),
                _("Name it with {@column} plan=HEADER, or give {@plan} if all rows have one plan."),
            )
        timing = calculator.billed_timing(Timing(adjustment.tariff, adjustment.month, Period()))
        calculator.contract(timing, options.supplied, options.terms)


def _no_month(ledger: Ledger) -> UsageError:
    titles = ledger.columns.titles
    for at in ledger.columns.unread():
        if input_for_header(titles[at])[0] == "reading_date":
            return UsageError(
                _(
                    "The month cannot be told from the dates in the column {title}.",
                    title=shown_title(titles, at),
                ),
                _("Give {@month}, by which a date without its year is read."),
            )
    return UsageError(
        _("The file has no month column."),
        _("Give {@month}, or name the column with {@column} month=HEADER."),
    )
