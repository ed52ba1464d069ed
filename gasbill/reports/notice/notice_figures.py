"""Gathering what a utility's monthly notice to customers says."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from gasbill.calculator import AdjustmentChange, Calculator, needs_a_plan, with_standard_usage
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.rate_change import Move, rate_moves
from gasbill.engine.rates import band_caveats
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.numbers import ZERO
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, merge, note, warning
from gasbill.model.request import Request, Supplied
from gasbill.model.tariff import Plan
from gasbill.reports.offer_terms import Offer, current_offers
from gasbill.reports.plan_tables import PlanTables, plan_tables
from gasbill.reports.rate_grid import revised_rows

PlanChoice = Literal["general", "optional", "all"]


class Letter(NamedTuple):
    """The figures of one letter, which is about one plan or several."""

    adjustment: AdjustmentChange
    # The plan whose table comes first, and which the standard household is on.
    main: Plan | None
    tables: PlanTables
    # Whether it lists the discounts and fees that a customer must ask for, too.
    has_all_offers: bool
    # How the unit rates moved, for each plan whose rates of last month are known.
    moves: dict[str, list[Move]]
    # The standard household's bills, where the tariff or the user gives a usage.
    bill: Bill | None
    previous_bill: Bill | None
    # The neighbouring months' tariff, tax and subsidy, which are known even without their prices.
    last_terms: Adjustment | None
    next_terms: Adjustment | None

    def offers_in(self, terms: Adjustment, plans: Sequence[Plan]) -> list[Offer]:
        """Return the discounts and fees of the kind that it lists, in some month's terms."""
        offers = current_offers(terms, plans)
        return [each for each in offers if self.has_all_offers or each.availability.automatic]

    @property
    def offers(self) -> list[Offer]:
        return self.offers_in(self.adjustment.current, self.tables.plans)

    @property
    def all_moves(self) -> list[Move]:
        return [move for of_a_plan in self.moves.values() for move in of_a_plan]

    @property
    def caveats(self) -> Caveats:
        current = self.adjustment.current
        parts = self.adjustment, self.tables.rates, self.bill, self.previous_bill
        return merge(
            *(part.caveats for part in parts if part),
            self._old_charge_caveats(),
            *(current.tariff.caveats_about("discount", discount=each.id) for each in self.offers),
        )

    def _old_charge_caveats(self) -> Iterator[Remark]:
        """Yield the caveats on last month's basic charges, where the tables show those."""
        for plan in self.tables.plans:
            for table in plan.tables:
                for new, was in revised_rows(plan, table, self.tables.old):
                    if self.last_terms and new.basic_charge != was.basic_charge:
                        yield from band_caveats(self.last_terms, plan, table, was, ["basic_charge"])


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
    months = _Months(calculator, request)
    if tariff.subsidised or choice == "general":
        letters = [months.letter(main, plans, has_all_offers=choice != "general")]
    else:  # a dealer's customers each know their own table only
        letters = [months.letter(plan, [plan], has_all_offers=True) for plan in plans]
    remarks = list(_remarks(calculator, request, letters))
    return Notice(letters, calculator.catalog.own.issuer, remarks)


class _Months:
    """The month of a notice with the one before and the one after, which its letters share."""

    def __init__(self, calculator: Calculator, request: Request) -> None:
        self._calculator, self._request = calculator, request
        # Before any plan's own price cap.
        self._adjustment = calculator.adjustment_change(request.updated(plan=None))
        tariff, month = self._adjustment.current.tariff, self._adjustment.current.month
        self._last_terms = self._adjustment.previous or self._terms_in(month.shift(-1))
        # A bundled revision is not the office's to announce.
        coming = self._terms_in(month.shift(1))
        is_bundled = (
            coming
            and coming.tariff.first != tariff.first
            and not calculator.catalog.own_revision(coming.tariff)
        )
        self._next_terms = None if is_bundled else coming

    def _terms_in(self, month: Month) -> Adjustment | None:
        """Return a month's tariff, tax and subsidy. With a unit rate given, it needs no prices."""
        request = Request(self._adjustment.current.tariff.id, month, Supplied(unit_rate=ZERO))
        try:
            return self._calculator.adjustment(request)
        except GasbillError:
            return None

    def letter(
        self, general: Plan | None, plans: Sequence[Plan], *, has_all_offers: bool
    ) -> Letter:
        """Gather a letter about some plans. The `general` one need not be among them."""
        main = general if plans[0] is general else None
        current, previous, _change, _caveats = adjustment = self._adjustment
        if main or all(plan.price_caps == plans[0].price_caps for plan in plans):
            adjustment = self._calculator.adjustment_change(self._request.updated(plan=plans[0].id))
        old = self._last_terms.tariff if self._last_terms else current.tariff
        is_comparable = (
            old.first != current.tariff.first and old.tax_included == current.tariff.tax_included
        )
        bill, previous_bill = self._standard_bills(main)
        return Letter(
            adjustment=adjustment,
            main=main,
            tables=plan_tables(current, previous, plans, general, old if is_comparable else None),
            has_all_offers=has_all_offers,
            moves={
                plan.id: each for plan in plans if (each := rate_moves(current, previous, plan))
            },
            bill=bill,
            previous_bill=previous_bill,
            last_terms=self._last_terms,
            next_terms=self._next_terms,
        )

    def _standard_bills(self, plan: Plan | None) -> tuple[Bill | None, Bill | None]:
        """Price the standard household for this month and the last, as far as that can be done."""
        request, (current, previous, *_rest) = self._request, self._adjustment
        usage = with_standard_usage(request, current.tariff).meter.usage
        if usage is None or plan is None:
            return None, None
        if request.meter.usage is None and (plan.business or plan.required_inputs):
            return None, None
        bill = self._calculator.standard_bill(request.updated(plan=plan.id, usage=usage))
        with suppress(GasbillError):  # the plan may be new this month
            if previous:
                last_month = Request(current.tariff.id, previous.month).updated(
                    plan=plan.id, usage=usage
                )
                return bill, self._calculator.standard_bill(last_month)
        return bill, None


def _remarks(calculator: Calculator, request: Request, letters: list[Letter]) -> Iterator[Remark]:
    """Yield what the office should know about the notice."""
    current, previous = letters[0].adjustment.current, letters[0].adjustment.previous
    yield from current.notes
    yield from (each for each in (previous.notes if previous else ()) if each.is_warning)
    if previous is None and letters[0].last_terms:
        yield note(
            Kind.LEFT_OUT,
            "Last month's unit rates are not known or cannot be compared, and are left out.",
        )
    if request.utility is None and len(calculator.catalog.own_ids) > 1:
        yield warning(
            Kind.DEFAULT_USED,
            "The tariffs folder has several utilities, and this notice is for {utility}.",
            "Say which with {@utility}.",
            utility=current.tariff.name,
        )
    if letters[0].main is None and request.meter.usage is not None:
        yield note(Kind.UNUSED_INPUT, "A notice of optional plans has no standard household.")
    elif (
        letters[0].main
        and not letters[0].main.business
        and not any(letter.bill for letter in letters)
    ):
        advice = phrase("Give {@usage}, or standard_usage in the tariff.")
        yield note(Kind.LEFT_OUT, "The standard household is left out.", advice)
    for letter in letters:
        yield from letter.caveats
