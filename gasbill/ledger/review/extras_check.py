"""Doubting a multiplier or a second meter that has vanished, and an amount that has stayed."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import _
from gasbill.ledger.review.doubt_kinds import PLAN_CHANGED, REPEATED_AMOUNT, DoubtKind
from gasbill.ledger.review.extras import Extras
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.tariff_names import TariffNames
from gasbill.model.names import display_name
from gasbill.model.request import Meter
from gasbill.text.figures import digits, grouped


class Finding(NamedTuple):
    """A doubt about a row, before it is known whose the row is."""

    kind: DoubtKind
    detail: str
    at_stake: Decimal | int
    facts: str = ""


def compare_extras(
    last: Extras, now: Extras, meter: Meter, bill: Priced, names: TariffNames
) -> Iterator[Finding]:
    """Hold a bill's extras against those of the supply's last bill."""
    rate, has_readings = bill.gas.last_rate, meter.previous_reading is not None
    if has_readings and last.multiplier and now.multiplier != last.multiplier:
        found = now.multiplier or Decimal(1)
        detail = _(
            "Expected the multiplier {expected} as on the last bill, but found {found}.",
            expected=digits(last.multiplier),
            found=digits(found),
        )
        yield Finding(PLAN_CHANGED, detail, bill.usage * rate * (last.multiplier - found) // found)
    if has_readings and last.second_meter and now.second_meter is None and not meter.estimated:
        detail = _(
            "Expected another meter's usage, like the {last} m3 on the last bill, but found none.",
            last=grouped(last.second_meter),
        )
        yield Finding(PLAN_CHANGED, detail, last.second_meter * rate)
    for claim in now.amounts:
        if claim.size and claim in last.amounts:
            offer = names.offer(claim.name, "fees") or names.offer(claim.name, "discounts")
            detail = _(
                "Expected {name} to be billed once, but found the last bill's {yen} yen again.",
                name=display_name(offer) if offer else claim.name,
                yen=grouped(claim.size),
            )
            yield Finding(REPEATED_AMOUNT, detail, claim.size, f"{claim.name} {digits(claim.size)}")
