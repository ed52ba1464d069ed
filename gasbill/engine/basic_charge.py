"""The gas step for the basic charge, with its flow and peak-month parts and its proration."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.drafts import GasDraft
from gasbill.engine.shares import Share
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _, mention
from gasbill.message_kinds import Kind
from gasbill.model.caveat import assumed
from gasbill.model.lines import (
    BASIC,
    FLOW_CHARGE,
    PEAK_MONTH_CHARGE,
    Line,
    WorkingStep,
    sum_of,
    with_sen,
)
from gasbill.model.names import display_name
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.remark import note

_LABEL, _BAND_TITLE = phrase("Basic charge"), phrase("Band")
_DEMAND_LABELS = {
    FLOW_CHARGE: phrase("Flow charge"),
    PEAK_MONTH_CHARGE: phrase("Peak-month charge"),
}


class _Amount:
    """The basic charge as each rule changes it, with the words for the bill and its explanation."""

    def __init__(self, yen: Decimal) -> None:
        self.yen = yen
        self.detail: list[Phrase] = []
        self.working: list[Phrase] = []


def add_basic_charge(draft: GasDraft) -> None:
    """Add the basic charge. Its parts are lines of their own, unless a rule changes their sum."""
    share = draft.shares[-1]
    fixed, demand = share.band.basic_charge, _demand_charges(draft, share)
    monthly = fixed + sum_of(demand) if demand else fixed
    amount = _Amount(monthly)
    if demand:
        amount.working.append(_addition(fixed, demand, monthly))
    if len(draft.shares) > 1:
        _split_by_days(draft, amount)
    if (days := draft.basis.period.charged_days(draft.tariff.proration.month_days)) is not None:
        _prorate(draft, amount, days)
    if rounding := draft.tariff.rounding.basic_charge:
        amount.yen = rounding.apply(amount.yen)
        amount.working.append(rounding.gave(with_sen(amount.yen)))

    steps = _band_steps(draft) + draft.sharing_steps
    if amount.working:
        steps.append(WorkingStep(_LABEL, amount.working))
    if amount.detail or amount.yen != monthly:
        draft.lines.append(Line(BASIC, _LABEL, amount.yen, detail=amount.detail, working=steps))
    else:
        draft.lines.append(Line(BASIC, _LABEL, fixed, working=steps))
        draft.lines += [line._replace(working=()) for line in demand]


def _addition(fixed: Decimal, demand: Sequence[Line], total: Decimal) -> Phrase:
    terms = [
        phrase("{label} {product}", label=line.label, product=line.working[0].phrases[0])
        for line in demand
    ]
    return phrase("{basic:money} + {terms: + } = {sum:money}", basic=fixed, terms=terms, sum=total)


def _split_by_days(draft: GasDraft, amount: _Amount) -> None:
    """Charge each revision's basic charge for its own days of the period."""
    old_share, changeover = draft.shares[0], draft.tariff.changeover
    assert changeover
    assert draft.basis.period.days_by_revision
    old, new = old_share.band.basic_charge + sum_of(_demand_charges(draft, old_share)), amount.yen
    if old == new or changeover.basic_charge == "new":
        return
    if changeover.basic_charge is None:
        draft.caveats += assumed(
            "The old and new basic charges are assumed to be split by days.",
            "State changeover.basic_charge in the tariff to confirm it.",
        )
    before, after = draft.basis.period.days_by_revision
    rounding = draft.tariff.rounding.proration
    amount.yen = rounding.apply(old * before + new * after, before + after)
    figures = {"old": old, "new": new, "before": before, "after": after, "days": before + after}
    amount.detail.append(
        Phrase("{old:money} x {before}/{days} + {new:money} x {after}/{days}", figures)
    )
    amount.working += (
        Phrase("({old:money} × {before} + {new:money} × {after}) ÷ {days}", figures),
        rounding.gave(with_sen(amount.yen)),
    )


def _prorate(draft: GasDraft, amount: _Amount, days: int) -> None:
    """Scale a month's basic charge to the days of a short or long period, or of a stoppage."""
    tariff, suspended = draft.tariff, draft.basis.period.suspended_days
    month_days, rounding = tariff.proration.month_days, tariff.rounding.proration
    figures = {"basic": amount.yen, "days": days, "month": month_days}
    amount.yen = rounding.apply(amount.yen * days, month_days)
    amount.detail.append(Phrase("{basic:money} x {days}/{month}", figures))
    if suspended:
        amount.detail.append(phrase("supply stopped for {days} days", days=suspended))
        supplied = N_("{month} - {stopped} days stopped = {days} days")
        amount.working.append(Phrase(supplied, figures | {"stopped": suspended}))
    amount.working += (
        Phrase("{basic:money} × {days} ÷ {month}", figures),
        rounding.gave(with_sen(amount.yen)),
    )
    draft.caveats += tariff.caveats_about("proration", draft.basis.rates.plan.id)
    if "proration" in tariff.assumed:
        draft.caveats += assumed(
            "The utility's rule for proration was not seen, so the common one is used.",
            "Its terms of supply can confirm it.",
        )


def _band_steps(draft: GasDraft) -> list[WorkingStep]:
    """Explain how the band was picked, if the table has more than one."""
    table, month_days = draft.basis.rates.table, draft.tariff.proration.month_days
    if table.incremental or len(table.bands) == 1:
        return []
    usage = phrase("{usage} m3", usage=draft.basis.usage)
    if days := draft.basis.period.charged_days(month_days):
        usage = phrase("{usage} × {month} ÷ {days}", usage=usage, month=month_days, days=days)
    falls = phrase("{usage} falls in band {band}", usage=usage, band=draft.shares[-1].band.name)
    return [WorkingStep(_BAND_TITLE, [falls])]


def _demand_charges(draft: GasDraft, share: Share) -> list[Line]:
    """Return the flow and peak-month charges of a share's band, for the contracted quantities."""
    basis, band, lines = draft.basis, share.band, []
    for name, kind, quantity, rate in (
        ("flow", FLOW_CHARGE, basis.flow, band.flow_charge),
        ("peak_month_usage", PEAK_MONTH_CHARGE, basis.peak_month_usage, band.peak_month_charge),
    ):
        if rate is None:
            if quantity and share.rates is basis.rates:
                _account_for_unused(draft, name)
        elif quantity is None:
            raise GasbillError(
                _(
                    "The plan {plan} needs {option}.",
                    plan=display_name(basis.rates.plan),
                    option=mention(name),
                ),
                _("Give the quantity in the contract, in m3."),
                field=name,
            )
        else:
            label, figures = _DEMAND_LABELS[kind], {"rate": rate, "usage": quantity}
            detail = Phrase(N_("{rate:money} x {usage} m3"), figures)
            working = WorkingStep(label, [Phrase("{rate:money} × {usage}", figures)])
            lines.append(Line(kind, label, rate * quantity, detail=[detail], working=[working]))
    return lines


def _account_for_unused(draft: GasDraft, name: str) -> None:
    """Refuse a quantity that the plan never charges for, or note that only this month does not."""
    plan = draft.basis.rates.plan
    names = {"plan": display_name(plan), "option": mention(name)}
    if name not in plan.required_inputs:
        raise GasbillError(
            _("The plan {plan} does not use {option}.", **names), _("Leave it out."), field=name
        )
    fact = phrase("The plan {plan} does not charge for {option} this month.", **names)
    draft.notes += (note(Kind.UNUSED_INPUT, fact),)
