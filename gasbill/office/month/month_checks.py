"""The checks that can stop a month, and whether a notice applies to it."""

from collections.abc import Collection

from gasbill.calculator import Calculator, needs_a_plan
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, listing
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.tally import Tally
from gasbill.loading.source import FaultyFiles
from gasbill.model.caveat import ESTIMATED_PRICE, kinds
from gasbill.model.month import Month
from gasbill.model.request import Request, Supplied, Terms
from gasbill.model.tariff import Tariff
from gasbill.reports.notice.notice_figures import Notice, prepare_notice
from gasbill.upkeep.check.tariff_check import check_files


def require_sound_tariffs(tariffs: str | None) -> None:
    """Refuse a folder in which `check` finds any error or warning."""
    if tariffs is not None and (faults := check_files(None, tariffs).faults):
        raise GasbillError(
            _("The tariffs do not pass their check, so nothing was written.")
            + f"\n{FaultyFiles(faults)}"
        )


def require_a_clear_utility(calculator: Calculator, ledger: Ledger) -> None:
    """Refuse to fall back on a bundled utility where the office has several of its own."""
    own = calculator.catalog.own_ids
    if len(own) > 1 and ledger.reader.options.utility is None and not ledger.columns.has("utility"):
        raise UsageError(
            _("The tariffs folder has several utilities: {names}.", names=listing(own)),
            _("Say which with {@utility}."),
        )


def obstacle_to(tally: Tally) -> GasbillError | None:
    """Return why a priced month must not be written, if anything is against it."""
    if ESTIMATED_PRICE in kinds(tally.caveats):
        return GasbillError(
            _("The bills rest on an estimated price, so nothing was written."),
            _("Record the published prices with 'gasbill prices add', and run this again."),
        )
    if tally.warnings:
        return GasbillError(
            _(
                "A warning stops the month, so nothing was written. Warnings: {count}.",
                count=len(tally.warnings),
            ),
            _("Do as each warning above says, and run this again."),
        )
    if not tally.whole.priced:
        return GasbillError(
            _("No row could be billed, so nothing was written."),
            _("Mend the rows above. 'gasbill layout' shows how the columns are read."),
        )
    return None


def month_notice(
    calculator: Calculator, ledger: Ledger, month: Month, tariffs: Collection[Tariff]
) -> Notice:
    """Return the notice that goes with a month's bills, or refuse with why none applies."""
    options = ledger.reader.options
    utilities = {tariff.id for tariff in tariffs}
    if len(utilities) > 1:
        raise GasbillError(_("The bills are of several utilities."))
    if ledger.columns.has(*Supplied._fields) or options.supplied.unit_rate is not None:
        raise GasbillError(_("The bills have rates of their own, which the tariff may not give."))
    request = Request(utilities.pop(), month, options.supplied, Terms(options.terms.plan))
    tariff = calculator.adjustment(request).tariff
    if options.terms.plan is None and needs_a_plan(tariff):
        raise GasbillError(
            _(
                "The tariff has {count:,} price tables, and no general one.",
                count=len(tariff.plans),
            ),
            _("'gasbill notice' with {@plan} writes one table's."),
        )
    return prepare_notice(calculator, request, optional_plans=False)
