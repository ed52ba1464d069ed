"""The first stage of a bill: from a basis to the charge for the gas itself."""

from collections.abc import Sequence

from gasbill.engine.basic_charge import add_basic_charge
from gasbill.engine.basis import Basis
from gasbill.engine.changeover import split_at_changeover
from gasbill.engine.drafts import GasCharge, GasDraft
from gasbill.engine.volume_charge import add_volume_charge
from gasbill.model.lines import (
    BASIC_KINDS,
    ROUNDING,
    VOLUME,
    Line,
    WorkingStep,
    rounding_line,
    signed_term,
    sum_of,
)
from gasbill.model.numbers import exact
from gasbill.model.phrase import phrase


def round_subtotal(draft: GasDraft) -> None:
    """Round the sum of the lines so far, by adding a line for the difference."""
    unrounded, rounding = sum_of(draft.lines), draft.tariff.rounding.subtotal
    rounded = rounding.apply(unrounded) if rounding else unrounded
    draft.lines.append(rounding_line(rounded - unrounded))


GAS_STEPS = (split_at_changeover, add_basic_charge, add_volume_charge, round_subtotal)


@exact
def compute_gas_charge(basis: Basis) -> GasCharge:
    """Run the gas steps. The result depends on the basis alone, so it is safe to cache."""
    draft = GasDraft(basis)
    for step in GAS_STEPS:
        step(draft)
    unit_rates = {share.rates.unit_rates[share.row] for share in draft.shares}
    has_one_rate = len(unit_rates) == 1 and not basis.rates.table.incremental
    return GasCharge(
        basis=basis,
        shares=tuple(draft.shares),
        band=draft.shares[-1].band,
        unit_rate=unit_rates.pop() if has_one_rate else None,
        lines=tuple(draft.lines),
        volume_terms=tuple(draft.volume_terms),
        subtotal=sum_of(draft.lines),
        caveats=draft.caveats,
        notes=draft.notes,
    )


def explain_gas_charge(gas: GasCharge) -> list[WorkingStep]:
    """Return the working of each line in turn. The rounding's is how the subtotal adds up."""
    steps: list[WorkingStep] = []
    for index, line in enumerate(gas.lines):
        steps += line.working
        if line.kind == ROUNDING:
            steps.append(_explain_subtotal(gas, gas.lines[:index], line))
    return steps


def _explain_subtotal(gas: GasCharge, lines: Sequence[Line], difference: Line) -> WorkingStep:
    other_terms = [
        phrase(" {term}", term=signed_term(line, places=2))
        for line in lines
        if line.kind not in (*BASIC_KINDS, VOLUME)
    ]
    addition = phrase(
        "{basic:money} + {volume: + }{others} = {sum:money}",
        basic=sum_of(lines, *BASIC_KINDS),
        volume=list(gas.volume_terms),
        others=other_terms,
        sum=sum_of(lines),
    )
    rounding = gas.basis.rates.adjustment.tariff.rounding.subtotal
    rounded = [rounding.gave(sum_of([*lines, difference]))] if rounding else []
    return WorkingStep(phrase("Subtotal"), [addition, *rounded])
