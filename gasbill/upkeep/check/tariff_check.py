"""Proving tariff files: their faults, their band edges and their printed figures."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.catalog import BUNDLED, Catalog, own_files
from gasbill.loading.folder import Revision, read_files
from gasbill.loading.source import Fault
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE
from gasbill.model.numbers import exact
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, note
from gasbill.model.tariff import Band, PrintedFigure
from gasbill.output.data import Record
from gasbill.place import Place
from gasbill.reports.records import envelope
from gasbill.text.figures import digits, grouped, signed
from gasbill.upkeep.check.proving import find_rules, holds_with_own_estimates, recompute

# Rates rounded to 0.01 yen can part two bands by 0.01 per m3. Twice that, and 2 yen, is allowed.
_SLACK_PER_M3 = Decimal("0.02")
_SLACK = 2
# Each search prices a figure some forty times, and later misses seldom have another cause.
_MAX_SEARCHES = 30


class CheckResult(NamedTuple):
    """How many files and printed figures were checked, and what was found."""

    files: int
    figures: int
    faults: list[Fault]
    notes: list[Remark]

    @property
    def counts(self) -> dict[str, int]:
        warnings = sum(fault.warning for fault in self.faults)
        errors = len(self.faults) - warnings
        return {
            "files": self.files,
            "figures": self.figures,
            "errors": errors,
            "warnings": warnings,
        }

    def fails(self, *, on_warnings: bool) -> bool:
        return any(on_warnings or not fault.warning for fault in self.faults)

    @property
    def kind_of_failure(self) -> Kind:
        return Kind.REFUSED if self.fails(on_warnings=False) else Kind.STOPPED_BY_WARNING

    def as_record(self) -> Record:
        rows = [
            {
                "file": fault.path,
                "line": fault.line,
                "level": "warning" if fault.warning else "error",
                "problem": fault.problem,
                "remedy": fault.remedy,
            }
            for fault in self.faults
        ]
        return envelope(None, None, self.counts | {"rows": rows})


def check_files(path: str | None, tariffs: str | None) -> CheckResult:
    """Check the files at `path`, which may draw on the national figures in `tariffs`."""
    target = next(place for place in (path, tariffs, str(BUNDLED)) if place is not None)
    folder = read_files(own_files(target))
    beside = read_files(own_files(tariffs)).national if tariffs not in (None, target) else {}
    sound = [revision for revision in folder.revisions if not revision.source.faults]
    usable = folder._replace(revisions=sound, national=beside | folder.national)
    calculator = Calculator(Catalog(usable))
    for revision in folder.revisions:
        check_band_edges(revision)
    notes: list[Remark] = []
    for revision in sound:
        for figure in revision.tariff.printed:
            try:
                notes += _check_figure(calculator, revision, figure)
            except GasbillError as error:
                revision.source.fault(figure.line, error.problem, error.remedy)
    unproven = [revision.source.path for revision in sound if not revision.tariff.printed]
    notes += [
        note(
            Kind.PRINTED_FIGURES,
            "{path} has no printed figures, so nothing in it was proven.",
            "Copy a few from a notice.",
            path=path,
            place=Place(str(path)),
        )
        for path in unproven
    ]
    faults = {fault for source in folder.sources for fault in (*source.faults, *source.remarks)}
    return CheckResult(
        len(folder.sources),
        sum(len(revision.tariff.printed) for revision in sound),
        sorted(faults),
        notes,
    )


@exact
def check_band_edges(revision: Revision) -> None:
    """Warn where two bands give different bills at their edge, which usually means a typo."""
    tables = [
        table for plan in revision.tariff.plans for table in plan.tables if not table.incremental
    ]
    for lower, upper in (pair for table in tables for pair in pairwise(table.bands)):
        edge = lower.up_to
        same_demand = (lower.flow_charge, lower.peak_month_charge) == (
            upper.flow_charge,
            upper.peak_month_charge,
        )
        if edge is None or not same_demand or upper.line in revision.source.unsound_lines:
            continue
        for low_rate, high_rate in _rate_pairs(lower, upper):
            below, above = (
                lower.basic_charge + low_rate * edge,
                upper.basic_charge + high_rate * edge,
            )
            if abs(above - below - (upper.accepted_gap or 0)) <= _SLACK + _SLACK_PER_M3 * edge:
                continue
            problem = _(
                "Bands {lower} and {upper} disagree at {edge} m3: {below} and {above} yen, a gap "
                "of {gap}.",
                lower=lower.name,
                upper=upper.name,
                edge=grouped(edge),
                below=grouped(below, 2),
                above=grouped(above, 2),
                gap=signed(above - below, 2),
            )
            remedy = _(
                "Look for a mistyped digit here and on line {line}. "
                "If the gap is real, add 'accepted_gap: {gap}' to this row.",
                line=lower.line,
                gap=digits(above - below, 2),
            )
            revision.source.remark(upper.line, problem, remedy)


def _rate_pairs(lower: Band, upper: Band) -> list[tuple[Decimal, Decimal]]:
    """Return two bands' rates side by side: their base rates, or each month's finished ones."""
    if lower.base_unit_rate is not None and upper.base_unit_rate is not None:
        return [(lower.base_unit_rate, upper.base_unit_rate)]
    return [
        (rate, upper.finished_rates[month])
        for month, rate in lower.finished_rates.items()
        if month in upper.finished_rates
    ]


@exact
def _check_figure(
    calculator: Calculator, revision: Revision, figure: PrintedFigure
) -> list[Remark]:
    """Recompute a printed figure. Record a miss on its source, and return any mere note."""
    month = figure.request.month
    if month and not revision.tariff.covers(month):
        raise GasbillError(
            _("This file does not cover {month}.", month=month),
            _("Move the figure to the file for that month."),
        )
    actual, leeway, caveats = recompute(calculator, figure)
    label = f"{figure.key} {figure.band}" if figure.band else figure.key
    if actual is None:
        raise GasbillError(
            _("{figure} cannot be computed for {month}.", figure=label, month=month),
            _("Add the inputs under given, or remove the figure."),
        )
    if actual == figure.value:
        return []
    gap = _number(actual) - _number(figure.value)
    problem = _(
        "{figure} for {month}: expected {expected}, actual {actual}, gap {gap}.",
        figure=label,
        month=month,
        expected=_shown(figure.value),
        actual=_shown(actual),
        gap=signed(gap),
    )
    if abs(gap) <= leeway and holds_with_own_estimates(calculator, figure):
        # A file that passed goes on passing when a release brings newer prices.
        reason = phrase(
            "It comes out with the folder's own estimated prices, which published ones have since "
            "replaced."
        )
        place = Place(str(revision.source.path), line=figure.line)
        return [
            note(Kind.PRINTED_FIGURES, as_written(problem), reason, place=place).headed_by(place)
        ]
    searched = len(revision.source.faults) + len(revision.source.remarks) < _MAX_SEARCHES
    remedy = sentences(
        *(find_rules(calculator, revision, figure) if searched else ()),
        _("Check this figure, and the rates and rules behind it, against the notice."),
        *(str(each) for each in caveats if each.kind == ESTIMATED_PRICE),
    )
    revision.source.remark(figure.line, problem, remedy, warning=abs(gap) <= leeway)
    return []


def _number(value: Decimal | int | date) -> Decimal:
    return Decimal(value.toordinal() if isinstance(value, date) else value)


def _shown(value: Decimal | int | date) -> str:
    return str(value) if isinstance(value, date) else grouped(value)
