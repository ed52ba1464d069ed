"""Recording prices and subsidies in the user's own folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from gasbill.engine.national import average_import_price
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import locked, write_whole, writing
from gasbill.i18n import _
from gasbill.jobs.inputs import parse_prices
from gasbill.loading.catalog import Catalog, own_path
from gasbill.loading.customs import read_imports
from gasbill.loading.folder import read_files, yaml_files
from gasbill.loading.national import Key
from gasbill.loading.recording import with_figures
from gasbill.model.caveat import ESTIMATED_PRICE, UNVERIFIED_FIGURE, Caveat, Caveats
from gasbill.model.month import Month, parse_month
from gasbill.model.names import Text, offer
from gasbill.model.national import ESTIMATED, FEEDSTOCKS, PUBLISHED, UNVERIFIED, Figure
from gasbill.model.numbers import grouped
from gasbill.model.quantities import SUBSIDY
from gasbill.model.tariff import Formula

_IMPORT_SOURCE = "computed from Ministry of Finance trade statistics"


class Outcome(NamedTuple):
    key: Key
    figure: Figure
    # "added", "replaced", "unchanged", or "kept-published" where an estimate gave way.
    status: str


class Recorded(NamedTuple):
    outcomes: list[Outcome]
    files: list[Path]


def list_figures(
    catalog: Catalog, first: Month | None, last: Month | None
) -> tuple[dict[Key, Figure], Caveats]:
    known = catalog.figures()
    figures = {
        key: known[key]
        for key in sorted(known, key=lambda key: key.month)
        if key.section != "tax_rates" and (first or key.month) <= key.month <= (last or key.month)
    }
    if not figures:
        raise GasbillError(
            _("No price or subsidy is listed for those months."),
            _("Record them with 'gasbill prices add'."),
        )
    evidence = {figure.evidence for figure in figures.values()}
    caveats = {
        ESTIMATED: Caveat(
            ESTIMATED_PRICE, _("A figure marked estimated was not seen in a gas notice.")
        ),
        UNVERIFIED: Caveat(
            UNVERIFIED_FIGURE, _("A figure marked unverified is from a secondary source.")
        ),
    }
    return figures, tuple(caveats[kind] for kind in caveats if kind in evidence)


def add_figures(
    tariffs: str | None,
    month: str,
    prices: str | None,
    subsidy: str | None,
    source: str | None,
    programme: str | None,
    replace: bool,
) -> Recorded:
    when = parse_month(month)
    source, programme = _one_line(source), _one_line(programme)
    figures = {
        Key("prices", when, name): Figure(price, PUBLISHED, source)
        for name, price in parse_prices(prices).items()
    }
    if subsidy is not None:
        name = Text(programme, programme) if programme else None
        figures[Key("subsidies", when)] = Figure(SUBSIDY.parse(subsidy), PUBLISHED, source, name)
    elif programme:
        raise UsageError(_("{option} needs {other}.", option="--programme", other="--subsidy"))
    if not figures:
        raise UsageError(_("There is nothing to record."), _("Give --price or --subsidy."))
    return _record(tariffs, figures, replace)


def _one_line(text: str | None) -> str | None:
    line = " ".join((text or "").split())
    if not line.isprintable():
        raise GasbillError(
            _("{text} is not readable text.", text=quoted(line)),
            _("Check the encoding of the terminal or script."),
        )
    return line or None


def import_estimates(tariffs: str | None, file: str, first: Month) -> Recorded:
    figures = {}
    for feedstock, imports in read_imports(own_path(file)).items():
        for month in (imported.shift(3) for imported in imports):
            if month >= first and all(part in imports for part in month.price_window):
                average = average_import_price(imports[part] for part in month.price_window)
                figures[Key("prices", month, feedstock)] = Figure(
                    average, ESTIMATED, _IMPORT_SOURCE
                )
    if not figures:
        raise GasbillError(
            _(
                "{path} has no three months in a row for readings from {month}.",
                path=file,
                month=first,
            ),
            _("Check the file and --from."),
        )
    return _record(tariffs, figures, replace=False)


def _record(tariffs: str | None, figures: Mapping[Key, Figure], replace: bool) -> Recorded:
    if tariffs is None:
        raise UsageError(
            _("There is no folder to record it in."),
            _("Give --tariffs DIR, or set GASBILL_TARIFFS."),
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
            write_whole(contents)
    return Recorded(outcomes, list(contents))


def _decide(catalog: Catalog, figures: Mapping[Key, Figure], replace: bool) -> list[Outcome]:
    known = catalog.figures()
    rules = (revision.tariff.adjustment for revision in catalog.own.revisions)
    feedstocks = [
        *FEEDSTOCKS,
        *(name for rule in rules if isinstance(rule, Formula) for name in rule.weights),
    ]
    outcomes = []
    for key, new in sorted(figures.items()):
        if key.feedstock and key.feedstock not in feedstocks:
            raise GasbillError(
                _("No tariff uses the feedstock {name}.", name=quoted(key.feedstock)),
                offer(key.feedstock, feedstocks),
            )
        old = known.get(key)
        status = _status(old, new) if old else "added"
        corrects = old and old.evidence == PUBLISHED and old.value != new.value
        if old and corrects and status == "replaced" and not replace:
            raise GasbillError(
                _(
                    "{name} for {month} is already published as {value}.",
                    name=key.feedstock or "subsidy",
                    month=key.month,
                    value=grouped(old.value),
                ),
                _("Check the month, or give --replace to correct it."),
            )
        if status == "unchanged" and new.evidence == PUBLISHED and key not in catalog.own.national:
            status = "added"  # the user's own record, although the bundled figure agrees
        outcomes.append(Outcome(key, new, status))
    return outcomes


def _status(old: Figure, new: Figure) -> str:
    if new.evidence != PUBLISHED:
        if old.evidence == PUBLISHED:
            return "kept-published"
        return "unchanged" if old.value == new.value else "replaced"
    restated = new._replace(
        source=new.source or old.source, programme=new.programme or old.programme
    )
    return "unchanged" if restated == old else "replaced"
