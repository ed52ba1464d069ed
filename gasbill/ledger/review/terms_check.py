"""Doubting a change in a customer's plan, discounts or own prices."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from gasbill.calculator import Calculator
from gasbill.engine.meter import M3
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _, listing
from gasbill.ledger.review.facts import StandingTerms
from gasbill.ledger.review.stretches import Stretch
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.tariff_names import TariffNames
from gasbill.model.names import display_name, titled
from gasbill.model.request import Claim, Meter, Request, Terms
from gasbill.text.figures import digits, grouped

_OWN_PRICES = {
    "own_basic_charge": (N_("an own basic charge of {yen} yen"), N_("no own basic charge")),
    "own_unit_rate": (N_("an own unit rate of {yen} yen"), N_("no own unit rate")),
}


class TermsCheck:
    """Compares those of a customer's terms that the history shows."""

    def __init__(self, calculator: Calculator, names: TariffNames, shown: Collection[str]) -> None:
        self._calculator, self._names = calculator, names
        self._shown = [name for name in StandingTerms._fields if name in shown]
        self._total = lru_cache(4096)(self._compute_total)
        self.change = lru_cache(4096)(self._describe_change)

    def _describe_change(self, last: StandingTerms | None, now: StandingTerms | None) -> str | None:
        """Return a doubt's sentence if the terms have changed."""
        if last is None or now is None:
            return None
        changed = [name for name in self._shown if getattr(last, name) != getattr(now, name)]
        if not changed:
            return None
        expected, found = (listing(self._worded(terms, changed)) for terms in (last, now))
        return _(
            "Expected {expected} as last month, but found {found}.", expected=expected, found=found
        )

    def at_stake(self, last: StandingTerms, now: StandingTerms, bill: Priced) -> int:
        """Return what the change does to a bill, or its whole total if that cannot be told."""
        last = now._replace(**{name: getattr(last, name) for name in self._shown})
        before, after = (self._total_on(terms, bill.usage, bill) for terms in (last, now))
        return abs(bill.total if before is None or after is None else after - before)

    def total_like(self, bill: Priced, stretch: Stretch) -> int | None:
        """Return what an earlier usage would cost at a bill's rates."""
        terms, usage = stretch.terms, stretch.usage or 0
        return None if terms is None else self._total_on(terms, usage, bill)

    def _total_on(self, terms: StandingTerms, usage: M3, like: Priced) -> int | None:
        """Return the total for a whole month on some terms, at another bill's rates."""
        basis = like.gas.basis
        quantities = Terms(flow=basis.flow, peak_month_usage=basis.peak_month_usage)
        request = Request(
            like.source.utility,
            like.source.month,
            basis.rates.adjustment.supplied,
            quantities._replace(**terms._asdict()),
            meter=Meter(Decimal(usage)),
        )
        return self._total(request)

    def _compute_total(self, request: Request) -> int | None:
        with suppress(GasbillError):
            return self._calculator.bill(request).total
        return None

    def _worded(self, terms: StandingTerms, names: list[str]) -> Iterator[str]:
        if "plan" in names:
            plan = self._names.plan(terms.plan or "")
            yield _("the plan {plan}", plan=titled(plan) if plan else terms.plan)
        if "discounts" in names:
            discounts = " + ".join(map(self._discount, terms.discounts))
            yield _("the discount {names}", names=discounts) if discounts else _("no discount")
        for name, (some, none) in _OWN_PRICES.items():
            if name in names:
                yen = getattr(terms, name)
                yield _(none) if yen is None else _(some, yen=grouped(yen))

    def _discount(self, claim: Claim) -> str:
        offer = self._names.offer(claim.name, "discounts")
        name = display_name(offer) if offer else claim.name
        return name if claim.size is None else f"{name} {digits(claim.size)}%"
