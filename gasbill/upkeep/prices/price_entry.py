"""Recording prices and subsidies in the user's own folder."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.engine.lookups import average_import_price
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import locked, own_path, write_whole, writing
from gasbill.i18n import _, mention
from gasbill.loading.catalog import Catalog
from gasbill.loading.customs import read_imports
from gasbill.loading.folder import Revision, read_files, yaml_files
from gasbill.loading.national import FigureKey
from gasbill.loading.recording import with_adjustment, with_figures
from gasbill.model.caveat import ESTIMATED_PRICE, UNVERIFIED_FIGURE, Caveats, caveat
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.national import (
    ESTIMATED,
    FEEDSTOCKS,
    PUBLISHED,
    UNVERIFIED,
    Figure,
    feedstock_name,
)
from gasbill.model.numbers import exact
from gasbill.model.request import Request
from gasbill.model.tariff import Formula, ListedAdjustments
from gasbill.text.figures import grouped
from gasbill.text.spelling import suggest

# An adjustment near 0 may double or change its sign by a move of this many yen.
_ORDINARY_MOVE = 10


class FigureChange(NamedTuple):
    """A figure that the user gave, and what became of it."""

    key: FigureKey
    figure: Figure
    # "added", "replaced", "unchanged", or "kept-published" where an estimate gave way.
    status: str


class Recorded(NamedTuple):
    """What `prices add` or `prices import` did, and the files that it wrote."""

    outcomes: list[FigureChange]
    files: list[Path]
    # The list in the tariff that took a month's adjustment.
    listed: tuple[str, Month, Decimal] | None = None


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
    tariffs: str | None, request: Request, source: str | None, programme: str | None, replace: bool
) -> Recorded:
    """Record the request's prices, subsidy or adjustment in the user's folder, as published."""
    when, supplied = request.month, request.supplied
    assert when
    cited, programme_name = _as_typed(source), _as_typed(programme)
    figures = {
        FigureKey("prices", when, name): Figure(price, PUBLISHED, cited)
        for name, price in supplied.prices
    }
    if supplied.subsidy is not None:
        figures[FigureKey("subsidies", when)] = Figure(
            supplied.subsidy, PUBLISHED, cited, programme_name
        )
    elif programme_name:
        raise UsageError(
            _("{option} needs {other}.", option=mention("programme"), other=mention("subsidy"))
        )
    if not figures and supplied.adjustment is None:
        raise UsageError(
            _("There is nothing to record."), _("Give {@prices}, {@subsidy} or {@adjustment}.")
        )
    return _record(tariffs, figures, replace, request)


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
    return _record(tariffs, figures, False, Request())


def _record(
    tariffs: str | None, figures: Mapping[FigureKey, Figure], replace: bool, request: Request
) -> Recorded:
    """Write figures, and any adjustment in the request, into the user's files under a lock."""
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
            outcomes = _decide(Catalog(own), figures, replace)
            changes = {
                key: figure for key, figure, status in outcomes if status in ("added", "replaced")
            }
            contents = with_figures(own, path if is_file else folder / "prices.yaml", changes)
            listed = None
            if request.month and (value := request.supplied.adjustment) is not None:
                revision = _listing_revision(
                    Catalog(own), request.utility, request.month, value, replace
                )
                key, contents[revision.source.path] = with_adjustment(
                    revision, request.month, value
                )
                listed = key, request.month, value
            write_whole(contents)
    return Recorded(outcomes, list(contents), listed)


def _listing_revision(
    catalog: Catalog, utility: str | None, month: Month, value: Decimal, replace: bool
) -> Revision:
    """Return the user's own revision that is to list a month's adjustment, or refuse."""
    tariff = catalog.tariff(catalog.utility(utility), month)
    revision = next((each for each in catalog.own.revisions if each.tariff is tariff), None)
    rule = tariff.adjustment
    if revision is None or not isinstance(rule, ListedAdjustments):
        raise GasbillError(
            _(
                "No {utility} tariff of your own lists adjustments for {month}.",
                utility=tariff.name,
                month=month,
            ),
            _("Check {@utility}. For a tariff that has a formula, give {@prices}."),
        )
    if not replace:
        _refuse_a_likely_slip({**rule.by_month, **rule.net_by_month}, month, value)
    return revision


@exact
def _refuse_a_likely_slip(listed: Mapping[Month, Decimal], month: Month, value: Decimal) -> None:
    """Refuse an adjustment that corrects a listed one, or is far from the last one before it."""
    if month in listed:
        if listed[month] != value:
            raise _already_published(_("The adjustment"), month, listed[month])
        return
    when = max((each for each in listed if each < month), default=None)
    if when is None:
        return
    last = listed[when]
    low, high = sorted((last / 2, last * 2))
    if not low <= value <= high and abs(value - last) > _ORDINARY_MOVE:
        raise GasbillError(
            _(
                "{name} is given as {price} for {month}, but the figure for {when} is {known}.",
                name=_("The adjustment"),
                price=grouped(value),
                month=month,
                when=when,
                known=grouped(last),
            ),
            _("Check its digits. If it is right, give {@replace}."),
        )


def _already_published(name: str, month: Month, value: Decimal) -> GasbillError:
    return GasbillError(
        _(
            "{name} for {month} is already published as {value}.",
            name=name,
            month=month,
            value=grouped(value),
        ),
        _("Check the month, or give {@replace} to correct it."),
    )


def _decide(
    catalog: Catalog, figures: Mapping[FigureKey, Figure], replace: bool
) -> list[FigureChange]:
    """Settle what to do with each figure. One that looks mistaken is refused without `replace`."""
    known = catalog.figures()
    rules = (revision.tariff.adjustment for revision in catalog.own.revisions)
    feedstocks = [
        *FEEDSTOCKS,
        *(name for rule in rules if isinstance(rule, Formula) for name in rule.series),
    ]
    outcomes = []
    for key, new in sorted(figures.items()):
        if key.feedstock and key.feedstock not in feedstocks:
            raise GasbillError(
                _("No tariff uses the feedstock {name}.", name=quoted(key.feedstock)),
                suggest(key.feedstock, feedstocks),
            )
        old = known.get(key)
        status = _status(old, new) if old else "added"
        is_typed = key.feedstock and new.evidence == PUBLISHED and status != "unchanged"
        if (
            is_typed
            and not replace
            and (doubt := catalog.doubt_about(key.feedstock, key.month, new.value))
        ):
            raise GasbillError(str(doubt), _("Check its digits. If it is right, give {@replace}."))
        corrects = old and old.evidence == PUBLISHED and old.value != new.value
        if old and corrects and status == "replaced" and not replace:
            name = feedstock_name(key.feedstock) if key.feedstock else _("The subsidy")
            raise _already_published(name, key.month, old.value)
        if status == "unchanged" and new.evidence == PUBLISHED and key not in catalog.own.national:
            status = "added"  # the user's own record, although the bundled figure agrees
        outcomes.append(FigureChange(key, new, status))
    return outcomes


def _status(old: Figure, new: Figure) -> str:
    """Return what a new figure does to a known one. An estimate never replaces a published one."""
    if new.evidence != PUBLISHED:
        if old.evidence == PUBLISHED:
            return "kept-published"
        return "unchanged" if old.value == new.value else "replaced"
    restated = new._replace(
        source=new.source or old.source, programme=new.programme or old.programme
    )
    return "unchanged" if restated == old else "replaced"
