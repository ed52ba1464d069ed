"""Gathering what a utility's monthly notice to customers says."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from gasbill.calculator import AdjustmentChange, Calculator, needs_a_plan, with_standard_usage
from gasbill.engine.bill import Bill
from gasbill.engine.rate_change import Move, rate_moves
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.issuer import Issuer
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, merge, note, warning
from gasbill.model.request import Request
from gasbill.model.tariff import Plan, Tariff
from gasbill.reports.notice.revision import old_charge_caveats, revises
from gasbill.reports.offer_terms import Offer, current_offers
from gasbill.reports.plan_tables import PlanTables, plan_tables

PlanChoice = Literal["general", "optional", "all"]


class Letter(NamedTuple):
    """The figures of one letter, which is about one plan or several."""

    adjustment: AdjustmentChange
    # The plan whose table comes first, and which the standard household is on.
    main: Plan | None
    tables: PlanTables
    # The discounts and fees that it lists.
    offers: list[Offer]
    # How the unit rates moved, for each plan whose rates of last month are known.
    moves: dict[str, list[Move]]
    # The standard household's bills, where the tariff or the user gives a usage.
    bill: Bill | None
    previous_bill: Bill | None
    is_revised_next_month: bool

    @property
    def caveats(self) -> Caveats:
        current, previous = self.adjustment.current, self.adjustment.previous
        parts = self.adjustment, self.tables.rates, self.bill, self.previous_bill
        return merge(
            *(part.caveats for part in parts if part),
            old_charge_caveats(self.tables, previous),
            *(current.tariff.caveats_about("discount", discount=each.id) for each in self.offers),
        )


class Notice(NamedTuple):
    """A month's notice: one letter, or an LP dealer's letter for each table."""

    letters: list[Letter]
    issuer: Issuer | None
    remarks: list[Remark]


def prepare_notice(calculator: Calculator, request: Request, choice: PlanChoice) -> Notice:
    """Work out the rates and the standard household's bills, for this month and the last."""
    request = request._replace(month=calculator.month(request))
    tariff = calculator.adjustment(request).tariff
    main = None
    if choice == "general" or request.terms.plan or not needs_a_plan(tariff):
        main = calculator.plan(tariff, request.terms.plan, calculator.month(request))
    others = [] if choice == "general" else [plan for plan in tariff.plans if plan is not main]
    plans = others if choice == "optional" or main is None else [main, *others]
    if not plans:
        raise GasbillError(
            _("The {utility} tariff has no optional plan.", utility=tariff.name),
            _("Leave out {@plans}."),
        )
    if tariff.subsidised or choice == "general":
        letters = [_letter(calculator, request, main, plans, has_all_offers=choice != "general")]
    else:  # a dealer's customers each know their own table only
        letters = [
            _letter(calculator, request, plan, [plan], has_all_offers=True) for plan in plans
        ]
    remarks = list(_remarks(calculator, request, letters))
    return Notice(letters, calculator.catalog.own.issuer, remarks)


def _letter(
    calculator: Calculator,
    request: Request,
    general: Plan | None,
    plans: Sequence[Plan],
    *,
    has_all_offers: bool,
) -> Letter:
    """Gather a letter about some plans. The `general` one need not be among them."""
    main = general if plans[0] is general else None
    adjustment = calculator.adjustment_change(request.updated(plan=main and main.id))
    # The tables start from the tariff's own cap, since each plan lays its own over that.
    current, previous, *_rest = calculator.adjustment_change(request.updated(plan=None))
    tables = plan_tables(current, previous, plans, general)
    offers = [
        offer
        for offer in current_offers(current, plans)
        if has_all_offers or offer.availability.automatic
    ]
    moves = {plan.id: each for plan in plans if (each := rate_moves(current, previous, plan))}
    bill, previous_bill = _standard_bills(calculator, request, adjustment, main)
    coming = _next_months_tariff(calculator, adjustment)
    is_coming = coming is not None and revises(coming, current.tariff, plans)
    return Letter(adjustment, main, tables, offers, moves, bill, previous_bill, is_coming)


def _standard_bills(
    calculator: Calculator, request: Request, adjustment: AdjustmentChange, plan: Plan | None
) -> tuple[Bill | None, Bill | None]:
    """Price the standard household for this month and the last, as far as that can be done."""
    tariff = adjustment.current.tariff
    usage = with_standard_usage(request, tariff).meter.usage
    if usage is None or plan is None or (plan.required_inputs and request.meter.usage is None):
        return None, None
    bill = calculator.bill(request.updated(plan=plan.id, usage=usage))
    with suppress(GasbillError):  # the plan may be new this month
        if adjustment.previous:
            last_month = Request(tariff.id, adjustment.previous.month)
            return bill, calculator.bill(last_month.updated(plan=plan.id, usage=usage))
    return bill, None


def _next_months_tariff(calculator: Calculator, adjustment: AdjustmentChange) -> Tariff | None:
    """Return the office's own revision that begins next month, if there is one."""
    wanted = adjustment.current.tariff.id, adjustment.current.month.shift(1)
    own = (revision.tariff for revision in calculator.catalog.own.revisions)
    return next((tariff for tariff in own if (tariff.id, tariff.first) == wanted), None)


def _remarks(calculator: Calculator, request: Request, letters: list[Letter]) -> Iterator[Remark]:
    """Yield what the office should know about the notice."""
    current, previous = letters[0].adjustment.current, letters[0].adjustment.previous
    yield from current.notes
    yield from (each for each in (previous.notes if previous else ()) if each.is_warning)
    if request.utility is None and len(calculator.catalog.own_ids) > 1:
        yield warning(
            Kind.DEFAULT_USED,
            "The tariffs folder has several utilities, and this notice is for {utility}.",
            "Say which with {@utility}.",
            utility=current.tariff.name,
        )
    if letters[0].main is None and request.meter.usage is not None:
        yield note(Kind.UNUSED_INPUT, "A notice of optional plans has no standard household.")
    elif letters[0].main and not any(letter.bill for letter in letters):
        advice = phrase("Give {@usage}, or standard_usage in the tariff.")
        yield note(Kind.LEFT_OUT, "The standard household is left out.", advice)
    for letter in letters:
        yield from letter.caveats
