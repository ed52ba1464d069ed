"""How the adjustment and a bill are worked out, in words for customers and from the tariff."""

from collections.abc import Iterator, Sequence

from gasbill.engine.adjustment import Adjustment, for_plan
from gasbill.engine.formula import conversion
from gasbill.i18n import _, listing, sentences
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import exact
from gasbill.model.period import Payment
from gasbill.model.tariff import Formula, Plan, Tariff
from gasbill.reports.shared_wording import tax_word
from gasbill.text.figures import digits, grouped


def adjustment_scheme(adjustment: Adjustment, plans: Sequence[Plan]) -> Iterator[str]:
    """Yield what the scheme is for, and as much of this tariff's formula as is known."""
    yield _(
        "The cost of imported fuel moves with exchange rates and oil prices, and unit rates "
        "follow it each month. For the same usage, a bill rises when fuel is dearer and falls "
        "when it is cheaper."
    )
    formula = adjustment.tariff.adjustment
    if not isinstance(formula, Formula):
        return
    if adjustment.tariff.imported_feedstocks:
        yield _(
            "The average price comes from the import prices of {feedstocks} in the Ministry of "
            "Finance's trade statistics, over the three months from five to three months before "
            "the reading.",
            feedstocks=listing(map(feedstock_name, formula.weights)),
        )
    yield sentences(_rate(adjustment, formula), _threshold(formula))
    if adjustment.working:
        yield sentences(*_caps(adjustment, plans))


@exact
def _rate(adjustment: Adjustment, formula: Formula) -> str:
    base = grouped(formula.base_price)
    if formula.gas_yield:
        return _(
            "The difference between the average price and the base price of {base} yen/t is "
            "converted at {gas_yield} m3 of gas for each kg.",
            base=base,
            gas_yield=digits(formula.gas_yield),
        )
    factor, _per_100_yen = conversion(adjustment.tariff, formula, adjustment.tax_rate)
    return _(
        "For each 100 yen by which the average price differs from the base price of {base} yen/t, "
        "unit rates move by {rate} yen/m3, {basis}.",
        base=base,
        rate=digits(factor),
        basis=tax_word(adjustment),
    )


def _threshold(formula: Formula) -> str:
    if not formula.threshold:
        return ""
    return _("A difference of under {yen} yen/t is not passed on.", yen=grouped(formula.threshold))


def _caps(adjustment: Adjustment, plans: Sequence[Plan]) -> Iterator[str]:
    """Yield the price cap or that there is none, naming the plans if they differ in it."""
    by_cap: dict[str, list[Plan]] = {}
    for plan in plans:
        working = for_plan(adjustment, plan).working
        by_cap.setdefault(grouped(working.cap) if working and working.cap else "", []).append(plan)
    for cap, on in by_cap.items():
        rule = (
            _("An average price above the cap of {yen} yen/t counts as the cap.", yen=cap)
            if cap
            else _("There is no cap on the average price.")
        )
        names = listing(plan.name for plan in on)
        yield rule if len(by_cap) == 1 else _("{name}: {terms}", name=names, terms=rule)


def bill_formula(tariff: Tariff, plans: Sequence[Plan]) -> Iterator[str]:
    """Yield how a bill is made of the table's figures, and the terms of payment."""
    tables = [table for plan in plans for table in plan.tables]
    formula = _("Gas bill = basic charge + unit rate × usage")
    if not tariff.tax_included:
        formula = _("{formula} + consumption tax", formula=formula)
    rounding = tariff.rounding.subtotal or tariff.rounding.tax
    yield _("{formula} ({rounding})", formula=formula, rounding=rounding.rule())
    stepped = [table for table in tables if len(table.bands) > 1]
    if any(not table.incremental for table in stepped):
        yield _("The month's usage picks one band, whose rate applies to all of it.")
    if any(table.incremental for table in stepped):
        yield _("In a table of blocks, each rate applies to the part of the usage in its block.")
    needed = {name for table in tables for name in table.required_inputs}
    if "flow" in needed:
        yield _("A flow charge × the contracted flow is added to the basic charge.")
    if "peak_month_usage" in needed:
        yield _("A peak-month charge × the contracted peak-month usage is added to it too.")
    if tariff.payment:
        yield from payment_terms(tariff.payment)


def payment_terms(payment: Payment) -> Iterator[str]:
    if payment.early_days and payment.late_percent is not None:
        yield _(
            "These rates hold if you pay within {days} days of the reading. After that, the "
            "charge is {percent}% more.",
            days=payment.early_days,
            percent=digits(payment.late_percent),
        )
    if payment.due_days:
        yield _("Payment is due {days} days after the reading.", days=payment.due_days)
    if payment.due_day:
        day, later = payment.due_day
        month = (
            _("the month of the reading")
            if later == 0
            else _("the month after the reading")
            if later == 1
            else _("the month {count} months after the reading", count=later)
        )
        named_day = _("the last day") if day == 31 else _("day {number}", number=day)
        yield _("Payment is due on {day} of {when}.", day=named_day, when=month)
    if payment.percent_per_day is not None:
        yield sentences(
            _(
                "After the due date, interest is {percent}% a day.",
                percent=digits(payment.percent_per_day),
            ),
            _("None is charged if you pay within {days} days of it.", days=payment.grace_days)
            if payment.grace_days
            else "",
        )
