"""The steps for the gas itself: the basic charge, the volume charge and their subtotal."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from gasbill.engine.contract import Contract
from gasbill.engine.drafts import Share, Tab
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _, mention
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.lines import ROUNDING, Line, Phrase, Words, Worked, phrase, sum_of
from gasbill.model.names import called
from gasbill.model.numbers import ZERO
from gasbill.model.rounding import Rounding

BASIC, VOLUME = "basic_charge", "volume_charge"
_BASIC_LABEL, _VOLUME_LABEL = phrase(N_("Basic charge")), phrase(N_("Volume charge"))
_SPLIT_LABELS = [phrase(N_("Volume charge, old rates")), phrase(N_("Volume charge, new rates"))]
_RATE_LABEL = phrase(N_("Unit rate"))
_RATE_BY_USAGE = N_("{rate:money} x {usage} m3")
_DEMAND = {
    "flow": ("flow_charge", phrase(N_("Flow charge"))),
    "peak_month_usage": ("peak_month_charge", phrase(N_("Peak-month charge"))),
}
BASIC_KINDS = (BASIC, *(kind for kind, _label in _DEMAND.values()))


def basic_charge(tab: Tab) -> None:
    """Its parts stand as lines of their own, unless a rule applies to their sum."""
    tariff, days = tab.tariff, tab.billed_days
    parts = [
        Line(BASIC, _BASIC_LABEL, tab.shares[-1].band.basic_charge),
        *_demand_charges(tab, tab.shares[-1]),
    ]
    amount = monthly = sum_of(parts)
    working: list[Words] = []
    detail: list[Words] = []
    if parts[1:]:
        terms = [
            phrase("{label} {product}", label=part.label, product=part.working[0].phrases[0])
            for part in parts[1:]
        ]
        working.append(
            phrase(
                "{basic:money} + {terms: + } = {sum:money}",
                basic=parts[0].amount,
                terms=terms,
                sum=monthly,
            )
        )
    if tab.shares[1:]:
        amount = _split_by_days(tab, monthly, working, detail)
    if days:
        figures = {"basic": amount, "days": days, "month": tariff.proration.month_days}
        amount = tariff.rounding.proration.apply(amount * days, tariff.proration.month_days)
        detail.append(phrase("{basic:money} x {days}/{month}", **figures))
        working += (
            phrase("{basic:money} × {days} ÷ {month}", **figures),
            _gave(tariff.rounding.proration, amount),
        )
        tab.caveats += _proration_caveats(tab.contract)
    if rule := tariff.rounding.basic_charge:
        amount = rule.apply(amount)
        working.append(_gave(rule, amount))
    steps = [*_band_steps(tab), *([Worked(_BASIC_LABEL, working)] if working else [])]
    if detail or amount != monthly:
        tab.add(Line(BASIC, _BASIC_LABEL, amount, True, detail, steps))
    else:
        tab.add(
            parts[0]._replace(working=steps), *(part._replace(working=()) for part in parts[1:])
        )


def volume_charge(tab: Tab) -> None:
    labels = [_VOLUME_LABEL] if len(tab.shares) == 1 else _SPLIT_LABELS
    for share, label in zip(tab.shares, labels, strict=True):
        contract = share.contract
        # Blocks would start again in each share, so the whole usage is priced and then shared.
        is_weighted = contract.table.incremental and share.usage != tab.usage
        pieces = slices(share, tab.usage if is_weighted else share.usage)
        rates = Worked(_RATE_LABEL, [contract.rate_workings[row] for row, _usage in pieces])
        figures = [{"rate": contract.rates[row], "usage": usage} for row, usage in pieces]
        lines = [
            Line(VOLUME, label, each["rate"] * each["usage"], True, [Phrase(_RATE_BY_USAGE, each)])
            for each in figures
        ]
        products = [Phrase("{rate:money} × {usage}", each) for each in figures]
        if is_weighted or tab.tariff.rounding.volume_charge:
            lines = [_rounded_as_one(tab, lines, products, share.usage if is_weighted else None)]
            products = [phrase("{sum:money}", sum=lines[0].amount)]
        tab.add(lines[0]._replace(working=[rates, *lines[0].working]), *lines[1:])
        tab.terms += products


def _rounded_as_one(
    tab: Tab, lines: Sequence[Line], products: list[Phrase], part: Decimal | None
) -> Line:
    """`part` is the share of the usage that the lines are to be scaled to."""
    amount, rule = sum_of(lines), tab.tariff.rounding.volume_charge or tab.tariff.rounding.proration
    detail = [each for line in lines for each in line.detail]
    steps = [phrase("{products: + } = {sum:money}", products=products, sum=amount)]
    if part is None:
        amount = rule.apply(amount)
    else:
        detail.append(phrase("x {part}/{whole}", part=part, whole=tab.usage))
        steps.append(
            phrase("{sum:money} × {part} ÷ {whole}", sum=amount, part=part, whole=tab.usage)
        )
        amount = rule.apply(amount * part, tab.usage)
    label = lines[0].label
    return Line(VOLUME, label, amount, True, detail, [Worked(label, [*steps, _gave(rule, amount)])])


def subtotal(tab: Tab) -> None:
    unrounded, rule = tab.sum(), tab.tariff.rounding.subtotal
    rounded = rule.apply(unrounded)
    addition = phrase(
        "{basic:money} + {terms: + } = {sum:money}",
        basic=unrounded - tab.sum(VOLUME),
        terms=tab.terms,
        sum=unrounded,
    )
    working = Worked(phrase(N_("Subtotal")), [addition, rule.gave(rounded)])
    tab.add(Line(ROUNDING, phrase(N_("Rounding")), rounded - unrounded, True, (), [working]))


def slices(share: Share, usage: Decimal) -> list[tuple[int, Decimal]]:
    """Each row of the table with the usage that it prices: one band, or a run of blocks."""
    table = share.contract.table
    if not table.incremental:
        return [(share.row, usage)]
    limits = (band.up_to for band in table.bands if band.up_to is not None and band.up_to < usage)
    return list(enumerate(upper - lower for lower, upper in pairwise([ZERO, *limits, usage])))


def _gave(rule: Rounding, amount: Decimal) -> Phrase:
    return rule.gave(phrase("{sum:money}", sum=amount))


def _band_steps(tab: Tab) -> Iterator[Worked]:
    table, days = tab.contract.table, tab.billed_days
    if table.bands[1:] and not table.incremental:
        usage = phrase(N_("{usage} m3"), usage=tab.usage)
        if days:
            usage = phrase(
                "{usage} × {month} ÷ {days}",
                usage=usage,
                month=tab.tariff.proration.month_days,
                days=days,
            )
        falls = phrase(
            N_("{usage} falls in band {band}"), usage=usage, band=tab.shares[-1].band.name
        )
        yield Worked(phrase(N_("Band")), [falls])
    yield from tab.preamble


def _split_by_days(tab: Tab, new: Decimal, working: list[Words], detail: list[Words]) -> Decimal:
    """Two revisions' basic charges, each for its days of the period."""
    before, after = tab.shares
    old = before.band.basic_charge + sum_of(_demand_charges(tab, before))
    stated = tab.tariff.changeover and tab.tariff.changeover.basic_charge
    if old == new or stated == "new":
        return new
    if not stated:
        tab.caveats += assumed(
            _(
                "The old and new basic charges are assumed to be split by days. "
                "State changeover.basic_charge in the tariff to confirm it."
            )
        )
    old_days, new_days = before.days or 0, after.days or 0
    rule = tab.tariff.rounding.proration
    amount = rule.apply(old * old_days + new * new_days, old_days + new_days)
    figures = {
        "old": old,
        "new": new,
        "before": old_days,
        "after": new_days,
        "days": old_days + new_days,
    }
    detail.append(phrase("{old:money} x {before}/{days} + {new:money} x {after}/{days}", **figures))
    working += (
        phrase("({old:money} × {before} + {new:money} × {after}) ÷ {days}", **figures),
        _gave(rule, amount),
    )
    return amount


def _demand_charges(tab: Tab, share: Share) -> Iterator[Line]:
    """The flow and peak-month charges. A quantity that only this month ignores gets a note."""
    for name, (kind, label) in _DEMAND.items():
        quantity, rate = getattr(tab.contract.terms, name), getattr(share.band, kind)
        if rate is not None and quantity is not None:
            figures = {"rate": rate, "usage": quantity}
            working = Worked(label, [phrase("{rate:money} × {usage}", **figures)])
            yield Line(
                kind,
                label,
                rate * quantity,
                True,
                [Phrase(_RATE_BY_USAGE, figures)],
                [working],
            )
        elif rate is not None or (quantity and share.contract is tab.contract):
            names = {"plan": called(tab.contract.plan), "option": mention(name)}
            if rate is not None:
                raise GasbillError(
                    _("The plan {plan} needs {option}.", **names),
                    _("Give the quantity in the contract, in m3."),
                    field=name,
                )
            if name not in tab.contract.plan.required_inputs:
                raise GasbillError(
                    _("The plan {plan} does not use {option}.", **names),
                    _("Leave it out."),
                    field=name,
                )
            tab.notes += (_("The plan {plan} does not charge for {option} this month.", **names),)


def _proration_caveats(contract: Contract) -> Caveats:
    caveats = contract.tariff.caveats_about("proration", contract.plan.id)
    if "proration" not in contract.tariff.assumed:
        return caveats
    return caveats + assumed(
        _(
            "The utility's rule for proration was not seen, so the common one is used. "
            "Its terms of supply can confirm it."
        )
    )
