"""The gas step for the volume charge: each m3 at its unit rate."""

from collections.abc import Sequence

from gasbill.engine.drafts import GasDraft
from gasbill.engine.shares import Share
from gasbill.i18n import N_
from gasbill.model.lines import VOLUME, Line, WorkingStep, sum_of, with_sen
from gasbill.model.phrase import Phrase, phrase

_LABELS = [phrase("Volume charge")]
_SPLIT_LABELS = [phrase("Volume charge, old rates"), phrase("Volume charge, new rates")]
_RATE_TITLE = phrase("Unit rate")


def add_volume_charge(draft: GasDraft) -> None:
    """Add a line for the band or for each block, in each revision's share of the usage."""
    labels = _LABELS if len(draft.shares) == 1 else _SPLIT_LABELS
    for share, label in zip(draft.shares, labels, strict=True):
        slices = share.slices()
        # The share's first line explains all of its rates.
        working = [WorkingStep(_RATE_TITLE, [share.rates.workings[row] for row, _usage in slices])]
        lines: list[Line] = []
        products = []
        for row, usage in slices:
            rate = share.rates.unit_rates[row]
            figures = {"rate": rate, "usage": usage}
            detail = [Phrase(N_("{rate:money} x {usage} m3"), figures)]
            lines.append(
                Line(VOLUME, label, rate * usage, detail=detail, working=() if lines else working)
            )
            products.append(Phrase("{rate:money} × {usage}", figures))
        if share.is_weighted or draft.tariff.rounding.volume_charge:
            lines = [_rounded_as_one(draft, share, lines, products)]
            products = [with_sen(lines[0].amount)]
        draft.lines += lines
        draft.volume_terms += products


def _rounded_as_one(
    draft: GasDraft, share: Share, lines: Sequence[Line], products: list[Phrase]
) -> Line:
    """Merge a share's lines into one, because a rounding or a weighting applies to their sum."""
    rounding = draft.tariff.rounding.volume_charge or draft.tariff.rounding.proration
    unrounded = sum_of(lines)
    amount = rounding.apply(share.weighted(unrounded, rounding))
    detail = [words for line in lines for words in line.detail]
    steps = [phrase("{products: + } = {sum:money}", products=products, sum=unrounded)]
    if share.is_weighted:
        figures = {"sum": unrounded, "part": share.usage, "whole": share.whole_usage}
        detail.append(Phrase("x {part}/{whole}", figures))
        steps.append(Phrase("{sum:money} × {part} ÷ {whole}", figures))
    steps.append(rounding.gave(with_sen(amount)))
    first = lines[0]
    working = [*first.working, WorkingStep(first.label, steps)]
    return first._replace(amount=amount, detail=detail, working=working)
