"""Reading the figures that a tariff lists for `check` to recompute."""

from collections.abc import Iterator

from gasbill.errors import GasbillError
from gasbill.inputs.table import PRICING_INPUTS, parse_request
from gasbill.loading.fields import Field
from gasbill.model.month import parse_date, parse_season
from gasbill.model.quantities import SIGNED_AMOUNT
from gasbill.model.tariff import PrintedFigure

ADJUSTMENT_FIGURES = (
    "average_price price_change adjustment subsidy net_adjustment change_from_previous_month"
)
BILL_FIGURES = (
    "basic_charge unit_rate volume_charge discount discount_unused fee total tax total_before_tax "
    "total_before_subsidy late_total late_charge due_date early_until"
)
_DATES = ("due_date", "early_until")
GIVEN = [name for name in PRICING_INPUTS if name not in ("utility", "month")]
GIVEN += ["postcode", "payment_method"]


def read_printed(entry: Field, utility: str) -> Iterator[PrintedFigure]:
    """Yield each figure of one entry under `printed`, with the request that should give it."""
    keys = f"{ADJUSTMENT_FIGURES} {BILL_FIGURES}"
    entry.expect("month", f"given unit_rates {keys}")
    month = entry["month"].month()
    given = {
        field.key: _text(field)
        for field in entry["given"].expect("", " ".join([*GIVEN, "season"])).entries()
    }
    fields = [(key, None, entry[key]) for key in keys.split()]
    rates = [("unit_rates", field.key, field.require()) for field in entry["unit_rates"].entries()]
    figures = [
        (
            key,
            band,
            field.read(parse_date) if key in _DATES else field.number(SIGNED_AMOUNT),
            field.line,
        )
        for key, band, field in [*fields, *rates]
    ]
    try:
        season = parse_season(given["season"]) if "season" in given else None
        request = parse_request({name: given.get(name) for name in GIVEN})
    except GasbillError as error:  # it spoils a check, and no bill
        entry.source.remark(entry["given"].line, error.problem, error.remedy, warning=False)
        return
    for key, band, value, line in figures:
        if month and value is not None:
            yield PrintedFigure(
                request._replace(utility=utility, month=month), season, key, band, value, line
            )


def _text(field: Field) -> str:
    """Return an input as the command line would take it."""
    if field.is_mapping:
        return ";".join(f"{entry.key}={entry.string()}" for entry in field.entries())
    return ";".join(field.strings())
