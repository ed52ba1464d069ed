"""A bill in the making. The steps of each stage add their lines to that stage's draft."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.basis import Basis
from gasbill.engine.contract import Contract
from gasbill.engine.shares import Share, whole_share
from gasbill.model.caveat import Caveats
from gasbill.model.lines import Line, Taxation, WorkingStep, sum_of
from gasbill.model.phrase import Phrase
from gasbill.model.remark import Remarks
from gasbill.model.sales import Sale
from gasbill.model.tariff import Band


class GasDraft:
    """What a gas step reads and adds to. It knows the basis, and nothing about the customer."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.tariff = basis.rates.adjustment.tariff
        # The last share is always the current revision's.
        self.shares = [whole_share(basis, basis.rates)]
        self.lines: list[Line] = []
        self.caveats = basis.rates.caveats[self.shares[0].row]
        self.notes: Remarks = ()
        # For the explanation: how the usage was shared, and the volume charge's products.
        self.sharing_steps: list[WorkingStep] = []
        self.volume_terms: list[Phrase] = []


class GasCharge(NamedTuple):
    """The charge for the gas itself, all of which bears tax. Bills with equal bases share one."""

    basis: Basis
    shares: tuple[Share, ...]
    band: Band
    # None where the usage has several rates: in blocks, or across a changeover.
    unit_rate: Decimal | None
    lines: tuple[Line, ...]
    volume_terms: tuple[Phrase, ...]
    subtotal: Decimal
    caveats: Caveats
    notes: Remarks

    @property
    def last_rate(self) -> Decimal:
        """The unit rate of the last m3, which in blocks is not that of the whole usage."""
        share = self.shares[-1]
        return share.rates.unit_rates[share.row]


class RateTotal(NamedTuple):
    """A bill's total at one rate of tax, with the tax included, and that tax."""

    rate: Decimal
    total: int
    tax: int


class BillDraft:
    """What a customer step reads and adds to. It starts from the finished gas charge."""

    def __init__(
        self, gas: GasCharge, contract: Contract, sales: tuple[Sale, ...], carried: int
    ) -> None:
        self.gas, self.contract, self.sales, self.carried = gas, contract, sales, carried
        self.adjustment = contract.rates.adjustment
        self.tariff = self.adjustment.tariff
        self.own_lines: list[Line] = []
        # The sum of the gas charge and the lines so far, and the part that is taxed as the gas is.
        self.total = self.taxed = gas.subtotal
        # The sums of the lines that are taxed in any other way.
        self.taxed_otherwise: dict[Taxation, int] = {}
        # Each rate's total. It stays empty where every line is taxed as the gas is.
        self.by_rate: tuple[RateTotal, ...] = ()
        self.caveats = gas.caveats
        self.notes = gas.notes
        self.discount = self.tax = 0
        # Each discount's id, with the yen of it that were more than the bill could take.
        self.unused: tuple[tuple[str, int], ...] = ()

    def add(self, line: Line) -> None:
        """Add a line, and keep the sums up to date."""
        self.own_lines.append(line)
        self.total += line.amount
        if line.taxation:
            so_far = self.taxed_otherwise.get(line.taxation, 0)
            self.taxed_otherwise[line.taxation] = so_far + int(line.amount)
        elif line.taxed:
            self.taxed += line.amount

    def taxed_without(self, *kinds: str) -> Decimal:
        """Return the part that is taxed as the gas is, less its lines of these kinds."""
        alike = (line for line in self.own_lines if line.taxed and not line.taxation)
        return self.taxed - sum_of(alike, *kinds)
