"""Recording prices and subsidies in the user's own folder."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.engine.lookups import average_import_price
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import own_path, write_whole, writing
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.customs import read_imports
from gasbill.loading.folder import Revision, read_files, read_sources, yaml_files
from gasbill.loading.national import FigureKey, parse_url
from gasbill.loading.recording import encoded, list_for, with_adjustment, with_figures
from gasbill.loading.source import Source
from gasbill.locks import locked
from gasbill.model.caveat import ESTIMATED_PRICE, UNVERIFIED_FIGURE, Caveats, caveat
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.national import (
    ESTIMATED,
    FEEDSTOCKS,
    PUBLISHED,
    UNVERIFIED,
    Figure,
)
from gasbill.model.request import Request
from gasbill.model.tariff import Formula, ListedAdjustments
from gasbill.text.spelling import suggest
from gasbill.upkeep.prices.price_effect import effect_on_the_bill
from gasbill.upkeep.prices.price_guard import Guard


class Citation(NamedTuple):
    """Where typed figures were published, and a subsidy's programme with its web address."""

    source: str | None
    programme: str | None
    url: str | None


class FigureChange(NamedTuple):
    """A figure that the user gave, what was known before, and what became of it."""

    key: FigureKey
    figure: Figure
    old: Figure | None
    # "added", "replaced", "unchanged", or "kept-published" where an estimate gave way.
    status: str


class AdjustmentEntry(NamedTuple):
    """A month's adjustment, the revision and the list that take it, and any earlier value."""

    revision: Revision
    key: str
    month: Month
    value: Decimal
    old: Decimal | None


class Recorded(NamedTuple):
    """What `prices add` or `prices import` did, and the files that it wrote."""

    outcomes: list[FigureChange]
    files: list[Path]
    listed: AdjustmentEntry | None = None
    # What the figures do to the standard bill, in words.
    effect: str = ""


def list_figures(
    catalog: Catalog, first: Month | None, last: Month | None
) -> tuple[dict[FigureKey, Figure], Caveats]:
    """Return the prices and subsidies of a run of months, and a caveat for each unsure kind."""
    known = catalog.figures()
    figures = {
        key: known[key]
        for key in sorted(known, key=lambda key: key.month)
        if key.section != "tax_rates"
        and (first is None or first <= key.month)
        and (last is None or key.month <= last)
    }
    if not figures:
        raise GasbillError(
            _("No price or subsidy is listed for those months."),
            _("Record them with 'gasbill prices add'."),
        )
    evidence = {figure.evidence for figure in figures.values()}
    caveats = {
        ESTIMATED: caveat(
            ESTIMATED_PRICE, "A figure marked estimated was not seen in a gas notice."
        ),
        UNVERIFIED: caveat(
            UNVERIFIED_FIGURE, "A figure marked unverified is from a secondary source."
        ),
    }
    return figures, tuple(caveats[kind] for kind in caveats if kind in evidence)


def add_figures(
    tariffs: str | None, request: Request, citation: Citation, replace: bool
) -> Recorded:
    """Record the request's prices, subsidy or adjustment in the user's folder, as published.

    A figure that looks like a slip is refused. With `replace` it is marked as accepted instead.
    """
    month, supplied = request.month, request.supplied
    assert month
    source = _as_typed(citation.source)
    figures = {
        FigureKey("prices", month, name): Figure(price, PUBLISHED, source)
        for name, price in supplied.prices
    }
    if supplied.subsidy is not None:
        url = None if citation.url is None else parse_url(citation.url)
        figures[FigureKey("subsidies", month)] = Figure(
            supplied.subsidy, PUBLISHED, source, _as_typed(citation.programme), url
        )
    if not figures and supplied.adjustment is None:
        raise UsageError(
            _("There is nothing to record."), _("Give {@prices}, {@subsidy} or {@adjustment}.")
        )
    with _opened(tariffs) as (catalog, price_file):
        _refuse_unknown_feedstocks(catalog, dict(supplied.prices))
        guard = Guard(catalog, month)
        outcomes = _outcomes(catalog, guard.marked(figures))
        edited = _with_outcomes(catalog, price_file, outcomes)
        listed = None
        if supplied.adjustment is not None:
            listed = _adjustment_entry(catalog, request.utility, month, supplied.adjustment)
            accepted = guard.must_accept_adjustment(listed.revision.tariff, listed.value)
            edited.append(with_adjustment(listed.revision, month, listed.value, accepted=accepted))
        effect = effect_on_the_bill(catalog, _as_edited(catalog, edited), request.utility, month)
        if not replace:
            guard.refuse_slips(effect)
        return Recorded(outcomes, _write(edited), listed, effect)


def _as_typed(text: str | None) -> Text | None:
    """Return a text on one line, the same in both languages."""
    line = " ".join((text or "").split())
    if not line.isprintable():
        raise GasbillError(
            _("{text} is not readable text.", text=quoted(line)),
            _("Check the encoding of the terminal or script."),
        )
    return Text(line, line) if line else None


def import_estimates(tariffs: str | None, file: str, first: Month) -> Recorded:
    """Record estimated prices from the customs file, for reading months from `first` on."""
    source = _as_typed(_("computed from Ministry of Finance trade statistics"))
    figures = {}
    for feedstock, imports in read_imports(own_path(file)).items():
        for month in (imported.shift(3) for imported in imports):
            if month >= first and all(part in imports for part in month.price_window):
                average = average_import_price(imports[part] for part in month.price_window)
                figures[FigureKey("prices", month, feedstock)] = Figure(average, ESTIMATED, source)
    if not figures:
        raise GasbillError(
            _(
                "{path} has no three months in a row for readings from {month}.",
                path=file,
                month=first,
            ),
            _("Check the file and {@from}."),
        )
    with _opened(tariffs) as (catalog, price_file):
        outcomes = _outcomes(catalog, figures)
        return Recorded(outcomes, _write(_with_outcomes(catalog, price_file, outcomes)))


@contextmanager
def _opened(tariffs: str | None) -> Iterator[tuple[Catalog, Path]]:
    """Lock the user's folder, and give its catalog and the file that takes new figures."""
    if tariffs is None:
        raise UsageError(
            _("There is no folder to record it in."),
            _("Give {@tariffs} DIR, or set GASBILL_TARIFFS."),
        )
    path = own_path(tariffs)
    is_file = path.is_file() or path.suffix.lower() in (".yaml", ".yml")
    folder = path.parent if is_file else path
    with writing(path):
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            own = read_files(yaml_files(path) if path.exists() else []).verified()
            yield Catalog(own), path if is_file else folder / "prices.yaml"


def _with_outcomes(
    catalog: Catalog, price_file: Path, outcomes: list[FigureChange]
) -> list[Source]:
    changes = {each.key: each.figure for each in outcomes if each.status in ("added", "replaced")}
    return with_figures(catalog.own, price_file, changes)


def _as_edited(catalog: Catalog, edited: list[Source]) -> Catalog:
    """Return the catalog as it will be once the edited files are written."""
    texts = {each.path: each.text for each in (*catalog.own.sources, *edited)}
    return Catalog(read_sources([Source(path, text) for path, text in texts.items()]))


def _write(edited: list[Source]) -> list[Path]:
    write_whole({each.path: encoded(each) for each in edited})
    return [each.path for each in edited]


def _adjustment_entry(
    catalog: Catalog, utility: str | None, month: Month, value: Decimal
) -> AdjustmentEntry:
    """Find the user's own revision that is to list a month's adjustment, or refuse."""
    tariff = catalog.tariff(catalog.utility(utility), month)
    revision, rule = catalog.own_revision(tariff), tariff.adjustment
    if revision is None or not isinstance(rule, ListedAdjustments):
        raise GasbillError(
            _(
                "No {utility} tariff of your own lists adjustments for {month}.",
                utility=tariff.name,
                month=month,
            ),
            _("Check {@utility}. For a tariff that has a formula, give {@prices}."),
        )
    return AdjustmentEntry(revision, list_for(rule, month), month, value, rule.listed.get(month))


def _refuse_unknown_feedstocks(catalog: Catalog, names: Iterable[str]) -> None:
    rules = (revision.tariff.adjustment for revision in catalog.own.revisions)
    feedstocks = [
        *FEEDSTOCKS,
        *(name for rule in rules if isinstance(rule, Formula) for name in rule.series),
    ]
    for name in names:
        if name not in feedstocks:
            raise GasbillError(
                _("No tariff uses the feedstock {name}.", name=quoted(name)),
                suggest(name, feedstocks),
            )


def _outcomes(catalog: Catalog, figures: Mapping[FigureKey, Figure]) -> list[FigureChange]:
    """Settle what to do with each figure."""
    known = catalog.figures()
    outcomes = []
    for key, new in sorted(figures.items()):
        old = known.get(key)
        status = _status(old, new) if old else "added"
        if status == "unchanged" and new.evidence == PUBLISHED and key not in catalog.own.national:
            status = "added"  # the user's own record, although the bundled figure agrees
        outcomes.append(FigureChange(key, new, old, status))
    return outcomes


def _status(old: Figure, new: Figure) -> str:
    """Return what a new figure does to a known one. An estimate never replaces a published one."""
    if new.evidence != PUBLISHED:
        if old.evidence == PUBLISHED:
            return "kept-published"
        return "unchanged" if old.value == new.value else "replaced"
    restated = new._replace(
        source=new.source or old.source,
        programme=new.programme or old.programme,
        url=new.url or old.url,
    )
    return "unchanged" if restated == old else "replaced"
