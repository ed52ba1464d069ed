"""The first stage of a bill: from a basis to the charge for the gas itself."""

from gasbill.engine.basic_charge import add_basic_charge
from gasbill.engine.basis import Basis
from gasbill.engine.changeover import split_at_changeover
from gasbill.engine.drafts import GasCharge, GasDraft
from gasbill.engine.volume_charge import add_volume_charge
from gasbill.i18n import N_
from gasbill.model.caveat import merge
from gasbill.model.lines import (
    BASIC_KINDS,
    ROUNDING,
    VOLUME,
    Line,
    WorkingStep,
    phrase,
    signed_term,
    sum_of,
)
from gasbill.model.numbers import exact

_SUBTOTAL_TITLE, _ROUNDING_LABEL = phrase(N_("Subtotal")), phrase(N_("Rounding"))


def round_subtotal(draft: GasDraft) -> None:
    """Round the sum of the lines so far, by a line for the difference, and explain the sum."""
    unrounded, rounding = sum_of(draft.lines), draft.tariff.rounding.subtotal
    rounded = rounding.apply(unrounded)
    other_terms = [
        phrase(" {term}", term=signed_term(line, places=2))
        for line in draft.lines
        if line.kind != VOLUME and line.kind not in BASIC_KINDS
    ]
    addition = phrase(
        "{basic:money} + {volume: + }{others} = {sum:money}",
        basic=sum_of(draft.lines, *BASIC_KINDS),
        volume=draft.volume_terms,
        others=other_terms,
        sum=unrounded,
    )
    working = WorkingStep(_SUBTOTAL_TITLE, [addition, rounding.gave(rounded)])
    draft.lines.append(Line(ROUNDING, _ROUNDING_LABEL, rounded - unrounded, working=[working]))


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
        subtotal=sum_of(draft.lines),
        caveats=merge(draft.caveats),
        notes=draft.notes,
    )
