"""Reading a tariff's discounts and fees."""

from collections.abc import Sequence

from gasbill.i18n import _
from gasbill.loading.fields import Field, identified
from gasbill.model.month import ALL_YEAR, parse_season
from gasbill.model.names import Text
from gasbill.model.numbers import ZERO, exact
from gasbill.model.quantities import AMOUNT, PERCENT, WHOLE_YEN
from gasbill.model.tariff import DISCOUNT_BASES, DiscountRules, Extra

_COMMON = "name aliases plans months automatic condition"


def read_fees(fees: Field, plans: Sequence[str]) -> tuple[Extra, ...]:
    return tuple(
        _extra(fee_id, field.expect("yen", _COMMON), plans)
        for fee_id, field in identified(fees).items()
    )


@exact
def read_discounts(discounts: Field, plans: Sequence[str]) -> tuple[Extra, ...]:
    fields = identified(discounts)
    percents = {key: field["percent"].number(PERCENT) for key, field in fields.items()}
    combinable = [key for key in fields if fields[key]["percent"]]
    found = []
    for key, field in fields.items():
        field.expect("", f"{_COMMON} percent max_percent yen combines cap excludes")
        form = field.one_of("percent", "max_percent", "yen", "combines")
        parts = field["combines"].choices(combinable)
        extra = _extra(key, field, plans)._replace(
            percent=sum((percents[part] or ZERO for part in parts), ZERO) or percents[key],
            max_percent=field["max_percent"].number(PERCENT),
            cap=field["cap"].integer(WHOLE_YEN),
            combines=parts,
            excludes=field["excludes"].choices(list(fields)),
        )
        if form == "yen":
            field.one_of("yen", "cap")
        if form == "max_percent" and extra.automatic:
            field.one_of("max_percent", "automatic")
        if form == "percent" and extra.percent and extra.percent * 10 < 1:
            field["percent"].fault(
                _("percent is too small to be meant as a percentage."),
                _("Write 3% as 3, not 0.03."),
            )
        found.append(extra)
    return tuple(found)


def read_discount_rules(rules: Field) -> DiscountRules:
    rules.expect("", "base cap cap_per_percent at_zero_usage")
    default = DiscountRules()
    return DiscountRules(
        base=rules["base"].choice(DISCOUNT_BASES) or default.base,
        cap=rules["cap"].integer(WHOLE_YEN),
        cap_per_percent=rules["cap_per_percent"].number(AMOUNT),
        at_zero_usage=rules["at_zero_usage"].flag(default.at_zero_usage),
    )


def _extra(extra_id: str, field: Field, plans: Sequence[str]) -> Extra:
    if field["plans"] and not field["plans"].items():
        field["plans"].fault(
            _("{key} is incomplete.", key="plans"), _("Name a plan, or remove the key.")
        )
    return Extra(
        id=extra_id,
        name=field["name"].text() or Text(extra_id, extra_id),
        aliases=field["aliases"].strings(),
        plans=field["plans"].choices(plans),
        automatic=field["automatic"].flag(False),
        season=field["months"].read(parse_season) or ALL_YEAR,
        condition=field["condition"].text(),
        yen=field["yen"].integer(WHOLE_YEN) or 0,
    )
