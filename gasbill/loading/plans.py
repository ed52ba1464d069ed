"""Reading a tariff's plans: seasons, bands, blocks and reuse of another plan's table."""

from collections import Counter
from decimal import Decimal
from itertools import pairwise

from gasbill.i18n import _, listing
from gasbill.loading.adjustment import read_caps
from gasbill.loading.fields import Field, identified, keyed
from gasbill.model.month import ALL_YEAR, Month, Season, parse_month, parse_season
from gasbill.model.names import Indexed, Text
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import AMOUNT, SIGNED_AMOUNT, UNIT_RATE, USAGE
from gasbill.model.tariff import AdjustmentRule, Band, Caps, Formula, Plan, Table
from gasbill.text.figures import digits

MAX_PLANS = 10_000
_LONGEST_CHAIN = 100
_CHARGES = ("basic_charge", "flow_charge", "peak_month_charge")
_BAND_KEYS = "name up_to adjusted accepted_gap"
_ABOUT = "name aliases customers condition price_cap"

Charges = dict[str, Decimal]


class PlanReader:
    """Reads a tariff's plans. One may reuse another's table, whichever is written first."""

    def __init__(self, plans: Field, rule: AdjustmentRule, first: Month) -> None:
        self._fields = identified(plans)
        if plans.is_mapping and not 0 < len(self._fields) <= MAX_PLANS:
            problem = _("A tariff has from 1 to {limit:,} plans.", limit=MAX_PLANS)
            plans.fault(problem, _("Add a plan, or split the file by utility."))
            self._fields = {}
        self._rule, self._first = rule, first
        self._rate_key = rate_key = "unit_rate" if rule == "unpublished" else "base_unit_rate"
        # Whether some finished rate is one figure, and so holds for one month.
        self.has_single_rate = False
        self._forms = ("bands", "blocks", rate_key, "same_as")
        self._table_keys = " ".join((*_CHARGES, *self._forms, "known_up_to"))
        self._tables: dict[str, tuple[Table, ...]] = {}
        # The plans that are waiting for another's table. Meeting one again means a circle.
        self._reading: list[str] = []

    def read(self) -> tuple[Plan, ...]:
        plans = [
            Plan(
                id=plan_id,
                name=field["name"].text() or Text(plan_id, plan_id),
                aliases=field["aliases"].strings(),
                business=field["customers"].choice(("household", "business")) == "business",
                condition=field["condition"].text(),
                tables=self._tables_of(plan_id),
                price_caps=self._caps(field["price_cap"]),
            )
            for plan_id, field in self._fields.items()
        ]
        return Indexed(_with_short_name(plans))

    def _caps(self, field: Field) -> Caps | None:
        if isinstance(self._rule, Formula):
            return read_caps(field, self._rule.base_price)
        if field:
            field.fault(_("price_cap needs an adjustment that has a formula."), _("Delete it."))
        return None

    def _tables_of(self, plan_id: str) -> tuple[Table, ...]:
        """Return a plan's tables, reading them the first time that they are asked for."""
        if plan_id not in self._tables:
            self._reading.append(plan_id)
            field = self._fields[plan_id].expect("", f"{_ABOUT} seasons {self._table_keys}")
            form = field.one_of("seasons", *self._forms) if field else None
            if form == "seasons":
                field.one_of("seasons", "known_up_to")
                tables = self._seasons(field["seasons"], _charges(field, {}))
            else:
                tables = self._table(field, form, ALL_YEAR, {})
            self._tables[self._reading.pop()] = tuple(tables)
        return self._tables[plan_id]

    def _seasons(self, seasons: Field, inherited: Charges) -> list[Table]:
        """Read a plan's seasons, which must cover each month exactly once."""
        tables = []
        covered: Counter[int] = Counter()
        entries = keyed(seasons, parse_season)
        for season, field in entries.items():
            if shared := [number for number in season.months if covered[number]]:
                problem = _("Seasons overlap in these months: {months}.", months=listing(shared))
                field.fault(problem, _("Put each month in exactly one season."))
            covered.update(season.months)
            form = field.expect("", self._table_keys).one_of(*self._forms) if field else None
            tables += self._table(field, form, season, inherited)
        missing = [number for number in ALL_YEAR.months if not covered[number]]
        if missing and seasons.is_mapping:
            problem = _("No season covers these months: {months}.", months=listing(missing))
            seasons.fault(problem, _("Put each month in exactly one season."))
        return tables

    def _table(
        self, field: Field, form: str | None, season: Season, inherited: Charges
    ) -> list[Table]:
        """Read one season's table. It may come out as several if it reuses a seasonal plan's."""
        if form is None:
            return []
        if form == "same_as":
            return self._reused(field, season)
        faults = len(field.source.faults)
        charges = _charges(field, inherited)
        if form != "bands" or field.has_misspelt("basic_charge"):
            charges = _with_basic_charge(field, charges)
        if form == self._rate_key:
            bands = [self._band(field, charges, None)]
        else:
            bands = self._rows(field[form], charges, blocks=form == "blocks")
        if (limit := field["known_up_to"].number(USAGE)) is not None and bands:
            bands[-1] = bands[-1]._replace(up_to=limit)
            if limit <= max((band.up_to or ZERO for band in bands[:-1]), default=ZERO):
                field["known_up_to"].fault(
                    _("known_up_to is not above the last up_to."),
                    _("Check both against the notice."),
                )
        if len(field.source.faults) > faults:
            field.source.unsound_lines.update(band.line for band in bands)
        return [Table(season, tuple(bands), form == "blocks", self._reading[-1])]

    def _reused(self, field: Field, season: Season) -> list[Table]:
        """Return the tables of the plan that `same_as` names, cut to this season."""
        for key in (*_CHARGES, "known_up_to"):
            if field[key]:
                field.one_of("same_as", key)
        target = field["same_as"].choice(self._fields)
        if target is None:
            return []
        if target in self._reading:
            circle = " -> ".join([*self._reading[self._reading.index(target) :], target])
            problem = _("Plans refer to each other in a circle: {circle}.", circle=circle)
            field["same_as"].fault(problem, _("Give one of them a table of its own."))
            return []
        if len(self._reading) > _LONGEST_CHAIN:
            problem = _("same_as leads through over {limit} plans.", limit=_LONGEST_CHAIN)
            field["same_as"].fault(problem, _("Name the plan that has the table itself."))
            return []
        return [
            table._replace(season=part)
            for table in self._tables_of(target)
            for part in table.season.overlap(season)
        ]

    def _rows(self, rows: Field, charges: Charges, *, blocks: bool) -> list[Band]:
        """Read a list of bands or blocks. Bands without a name are lettered from A."""
        items = rows.items()
        if not items and not rows.is_mapping:
            rows.fault(_("{key} is incomplete.", key=rows.key), _("Add at least one row."))
        bands: list[Band] = []
        names = set()
        for index, item in enumerate(items):
            item.expect(
                self._rate_key,
                "up_to adjusted" if blocks else " ".join((_BAND_KEYS, *_CHARGES)),
            )
            letter = chr(ord("A") + index) if index < 26 else str(index + 1)
            name = item["name"].text()
            default = None if blocks or len(items) == 1 else letter
            own = _with_basic_charge(item, _charges(item, charges))
            band = self._band(item, own, name.en if name else default)
            if band.name and band.name in names:
                item.fault(
                    _("{name} is given twice.", name=band.name), _("Give each band its own name.")
                )
            bands.append(band)
            names.add(band.name)
        _check_limits(items, bands)
        return bands

    def _band(self, row: Field, charges: Charges, name: str | None) -> Band:
        rate = row[self._rate_key]
        finished = self._rule == "unpublished"
        return Band(
            name=name,
            up_to=row["up_to"].number(USAGE),
            basic_charge=charges["basic_charge"],
            flow_charge=charges.get("flow_charge"),
            peak_month_charge=charges.get("peak_month_charge"),
            base_unit_rate=None if finished else rate.number(UNIT_RATE) or ZERO,
            finished_rates=self._finished_rates(rate) if finished else {},
            accepted_gap=row["accepted_gap"].number(SIGNED_AMOUNT),
            adjusted=row["adjusted"].flag(True),
            line=row.line,
        )

    def _finished_rates(self, field: Field) -> dict[Month, Decimal]:
        self.has_single_rate |= bool(field) and not field.is_mapping
        entries = keyed(field, parse_month) if field.is_mapping else {self._first: field}
        if not entries:
            field.fault(_("{key} is incomplete.", key=field.key), _("Add it, with its value."))
        return {month: entry.number(UNIT_RATE) or ZERO for month, entry in entries.items()}


def _charges(field: Field, inherited: Charges) -> Charges:
    """Read the charges written here, over those inherited from the plan or the season."""
    return inherited | {
        key: field[key].number(AMOUNT) or ZERO for key in _CHARGES if field.has(key) and field[key]
    }


def _with_basic_charge(field: Field, charges: Charges) -> Charges:
    """Require a basic charge. A missing one counts as 0, so that later faults are found too."""
    if (
        "basic_charge" not in charges
        and field.is_mapping
        and not field.has_misspelt("basic_charge")
    ):
        field["basic_charge"].require()
    return {"basic_charge": ZERO} | charges


def _check_limits(items: list[Field], bands: list[Band]) -> None:
    """Require a rising `up_to` on every row but the last, which must have none."""
    for item in items[:-1]:
        if item.is_mapping and not item["up_to"] and not item.has_misspelt("up_to"):
            item.fault(_("Only the last row may be without up_to."), _("Add it, with its value."))
    if items and items[-1]["up_to"]:
        items[-1]["up_to"].fault(
            _("The last row has up_to, so a larger usage would have no price."),
            _("Remove up_to from it, or add a row without one."),
        )
    limits = [
        (item, band.up_to)
        for item, band in zip(items, bands, strict=True)
        if band.up_to is not None
    ]
    for (_item, lower), (item, upper) in pairwise(limits):
        if upper <= lower:
            item["up_to"].fault(
                _(
                    "Rows are out of order: up_to {upper} follows {lower}.",
                    upper=digits(upper),
                    lower=digits(lower),
                ),
                _("List the rows from the smallest usage to the largest."),
            )


def _with_short_name(plans: list[Plan]) -> list[Plan]:
    """Let 一般 stand for the one plan named 一般料金, as in most ledgers, unless it is taken."""
    general = [plan for plan in plans if plan.name.ja == "一般料金"]
    if len(general) != 1 or any("一般" in (each.id, *each.name, *each.aliases) for each in plans):
        return plans
    known = general[0]._replace(aliases=(*general[0].aliases, "一般"))
    return [known if plan is general[0] else plan for plan in plans]
