"""Proving tariff files: their faults, their band edges and their printed figures."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.catalog import BUNDLED, Catalog, describe_spans, own_files
from gasbill.loading.dated_offers import lacking_offers
from gasbill.loading.folder import Revision, read_files
from gasbill.loading.source import Fault
from gasbill.loading.typed_figures import filed_adjustment_slips, filed_figure_slips
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE
from gasbill.model.month import Month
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

    def bearing_on(self, month: Month) -> "CheckResult":
        """Return the result without the warnings that are only about other months."""
        return self._replace(faults=[fault for fault in self.faults if fault.bears_on(month)])

    @property
    def verdict(self) -> str:
        """The counts in words, as OK only if no month would be refused."""
        summary = _(
            "Files: {files}. Printed figures: {figures}. Errors: {errors}. Warnings: {warnings}.",
            **self.counts,
        )
        if not self.faults:
            return _("OK. {summary}", summary=summary)
        if self.fails(on_warnings=False):
            return summary
        spans = {fault.months for fault in self.faults}
        if None in spans:
            return sentences(
                summary, _("Until they are mended, 'gasbill run' refuses every month.")
            )
        months = describe_spans(sorted(filter(None, spans), key=lambda span: span[0]))
        refused = _("Until they are mended, 'gasbill run' refuses {months}.", months=months)
        return sentences(summary, refused)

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
    for lacking in lacking_offers(sound):
        revision, months, problem = lacking
        revision.source.remark(revision.line, str(problem), str(lacking.remedy), months=months)
    _check_typed_figures(calculator.catalog)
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


def findings_in(tariffs: str | None, month: Month) -> list[Remark]:
    """Return what `check` finds in the user's tariffs that bears on a month."""
    faults = [] if tariffs is None else check_files(None, tariffs).bearing_on(month).faults
    return [fault.as_remark() for fault in faults]


def _check_typed_figures(catalog: Catalog) -> None:
    """Warn of each price, subsidy and listed adjustment that looks like a slip."""
    months = {key.month for key in catalog.own.national}
    slips = [slip for month in months for slip in filed_figure_slips(catalog, month).values()]
    for tariff in (revision.tariff for revision in catalog.own.revisions):
        for month in filter(tariff.covers, tariff.listed_months):
            slips += filed_adjustment_slips(catalog, tariff, month)
    for (gap, cause), month, source, line, remedy in slips:
        advice = sentences(str(cause or ""), str(remedy))
        source.remark(line, str(gap), advice, months=(month, month))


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
    if month and abs(gap) <= leeway:  # the estimate may be at fault, and that is one month's
        revision.source.remark(figure.line, problem, remedy, months=(month, month))
    else:
        revision.source.remark(figure.line, problem, remedy, warning=False)
    return []


def _number(value: Decimal | int | date) -> Decimal:
    return Decimal(value.toordinal() if isinstance(value, date) else value)


def _shown(value: Decimal | int | date) -> str:
    return str(value) if isinstance(value, date) else grouped(value)
