"""Holding the unit rates and adjustments in a file against the tariff and the published prices."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from gasbill.calculator import Calculator
from gasbill.engine.basis import Basis
from gasbill.engine.contract import PlanRates
from gasbill.engine.drafts import GasCharge
from gasbill.engine.gas import compute_gas_charge
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.binding import positions_of
from gasbill.ledger.detect.findings.prices import is_the_tariffs_rate
from gasbill.ledger.detect.headers import never_judged
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import who_is_at
from gasbill.ledger.review.doubt_kinds import RATE_DIFFERS
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.vocabulary import subject_of
from gasbill.ledger.words import Subject
from gasbill.model.month import Month
from gasbill.model.quantities import UNIT_RATE
from gasbill.model.request import RATE_INPUTS, Supplied
from gasbill.sheets.sheet import RowBlock
from gasbill.text.figures import grouped

# A doubt's sentence, and the yen at stake.
_Finding = tuple[str, int]


class RateCheck:
    """Doubts each row whose rate is not the tariff's, unless the tariff's is only an estimate."""

    def __init__(self, calculator: Calculator, ledger: Ledger, *, with_unread: bool) -> None:
        """With `with_unread`, columns of unit rates that only pass through are checked too."""
        self._calculator, self._ledger, columns = calculator, ledger, ledger.columns
        self._is_read = columns.has(*RATE_INPUTS)
        titles = columns.titles
        settled = positions_of(ledger.layout.ignore, titles) | never_judged(titles)
        self._unread = [
            at
            for at in columns.unread()
            if with_unread and at not in settled and subject_of(titles[at]) is Subject.UNIT_RATE
        ]
        self._published = lru_cache(4096)(self._published_rates)
        self._check = lru_cache(20_000)(self._check_row)

    def doubts(self, block: RowBlock, bills: Sequence[Priced]) -> Iterator[Doubt]:
        if self._is_read or self._unread:
            bases = (bill.gas.basis for bill in bills)
            for index, found in enumerate(map(self._check, bases, *block.columns_at(self._unread))):
                if found:
                    who = who_is_at(index, block, self._ledger)
                    yield Doubt(who, RATE_DIFFERS, found[0], bills[index].total, found[1])

    def _check_row(self, basis: Basis, *cells: str) -> _Finding | None:
        month = basis.rates.adjustment.month
        right = self._published_charge(basis, month) if basis.usage else None
        if right is None:
            return None
        billed = compute_gas_charge(basis)
        if _rate_given(billed, billed) != _rate_given(billed, right):
            return self._differs(billed, right), int(abs(billed.subtotal - right.subtotal))
        for at, cell in zip(self._unread, cells, strict=True):
            with suppress(GasbillError):
                rate = self._ledger.reader.number(cell, UNIT_RATE)
                if rate and not is_the_tariffs_rate(rate, right):
                    detail = _(
                        "Expected the tariff's unit rate of {expected}, which was billed, but "
                        "found {found} under {title}.",
                        expected=grouped(right.last_rate, 2),
                        found=grouped(rate, 2),
                        title=quoted(self._ledger.columns.titles[at]),
                    )
                    return detail, int(abs(rate - right.last_rate) * basis.usage)
        return None

    def _differs(self, billed: GasCharge, right: GasCharge) -> str:
        adjustment = billed.basis.rates.adjustment
        month, found = adjustment.month, _rate_given(billed, billed)
        figures = {
            "month": month,
            "expected": grouped(_rate_given(billed, right), 2),
            "found": grouped(found, 2),
        }
        last = self._published_charge(billed.basis, month.shift(-1))
        if last and _rate_given(billed, last) == found:
            figures["found"] = _("{rate}, which is last month's", rate=figures["found"])
        if adjustment.supplied.unit_rate is None:
            return _(
                "Expected the adjustment of {expected} for {month:en}, but found {found}.",
                **figures,
            )
        return _(
            "Expected the unit rate of {expected} for {month:en}, but found {found}.", **figures
        )

    def _published_charge(self, basis: Basis, month: Month) -> GasCharge | None:
        """Return what the same gas costs in a month without the file's rates, if that is known."""
        rates = self._published(basis.rates, month)
        old_rates = basis.old_rates and self._published(basis.old_rates, month)
        with suppress(GasbillError):
            if rates and bool(old_rates) == bool(basis.old_rates):
                return compute_gas_charge(basis._replace(rates=rates, old_rates=old_rates))
        return None

    def _published_rates(self, rates: PlanRates, month: Month) -> PlanRates | None:
        adjustment = rates.adjustment
        # The row's own subsidy stays, since some customers rightly have none.
        supplied = adjustment.supplied if month == adjustment.month else Supplied()
        if self._is_read:
            supplied = Supplied(subsidy=supplied.subsidy)
        with suppress(GasbillError):
            published = self._calculator.rates_with(rates, month, supplied)
            if not published.adjustment.is_estimated:
                return published
        return None


def _rate_given(billed: GasCharge, charge: GasCharge) -> Decimal:
    """Return a charge's unit rate if that is what the file gave, and otherwise its adjustment."""
    amount = charge.basis.rates.adjustment.amount
    is_unit_rate = billed.basis.rates.adjustment.supplied.unit_rate is not None
    return charge.last_rate if is_unit_rate or amount is None else amount
