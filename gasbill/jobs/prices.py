"""Recording prices and subsidies in the user's own folder."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gasbill.engine.adjustment import average_import_price
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import locked, write_error, write_whole
from gasbill.i18n import _
from gasbill.jobs.inputs import parse_prices
from gasbill.loading.catalog import Catalog, own_path
from gasbill.loading.customs import read_imports
from gasbill.loading.editing import merge_into
from gasbill.loading.folder import Folder, read_files, read_sources, yaml_files
from gasbill.loading.national import Key
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import Source
from gasbill.model.caveat import ESTIMATED_PRICE, UNVERIFIED_FIGURE, Caveat, Caveats
from gasbill.model.month import Month, parse_month
from gasbill.model.names import Text, offer
from gasbill.model.national import ESTIMATED, FEEDSTOCKS, PUBLISHED, UNVERIFIED, Figure
from gasbill.model.numbers import digits, grouped
from gasbill.model.quantities import SUBSIDY
from gasbill.model.tariff import Formula

_NEW_FILE = "# Prices and subsidies by reading month, laid over the bundled ones.\nformat: 1\n"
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
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            own = read_files(yaml_files(path) if path.exists() else []).verified()
            outcomes = _decide(Catalog(own), figures, replace)
            changes = {
                key: figure for key, figure, status in outcomes if status in ("added", "replaced")
            }
            contents = _rewritten(own, path if is_file else folder / "prices.yaml", changes)
            write_whole(contents)
    except OSError as error:
        raise write_error(path, error) from None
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
        old = known.get(key)
        if key.feedstock and key.feedstock not in feedstocks:
            raise GasbillError(
                _("No tariff uses the feedstock {name}.", name=quoted(key.feedstock)),
                offer(key.feedstock, feedstocks),
            )
        status = "added" if old is None else "replaced"
        if old and old.evidence == PUBLISHED != new.evidence:
            status = "kept-published"
        elif old and old.evidence == PUBLISHED and old.value != new.value and not replace:
            raise GasbillError(
                _(
                    "{name} for {month} is already published as {value}.",
                    name=key.feedstock or "subsidy",
                    month=key.month,
                    value=grouped(old.value),
                ),
                _("Check the month, or give --replace to correct it."),
            )
        elif (
            old
            and old[:2] == new[:2]
            and (key in catalog.own.national or new.evidence != PUBLISHED)
        ):
            restated = (
                new.evidence == PUBLISHED
                and (new.source or old.source, new.programme or old.programme) != old[2:]
            )
            status = "replaced" if restated else "unchanged"
        outcomes.append(Outcome(key, new, status))
    return outcomes


def _rewritten(own: Folder, default: Path, changes: Mapping[Key, Figure]) -> dict[Path, bytes]:
    """Each figure goes to the file that already has it, or else to the default file."""
    if any(revision.source.path == default for revision in own.revisions):
        raise GasbillError(
            _("{path} is a tariff, not a price file.", path=default),
            _("Give its folder as --tariffs."),
        )
    sources = {default: Source(default, _NEW_FILE)} | {
        source.path: source for source in own.sources
    }
    by_file: dict[Path, dict[Key, Figure]] = defaultdict(dict)
    for key, figure in changes.items():
        by_file[own.national[key].source.path if key in own.national else default][key] = figure
    return {path: _edited(own, sources[path], figures) for path, figures in by_file.items()}


def _edited(own: Folder, source: Source, figures: Mapping[Key, Figure]) -> bytes:
    expected = {key: entry.figure for key, entry in own.national.items() if entry.source is source}
    tree: dict[str, Any] = {}
    for key, figure in figures.items():
        old = expected.get(key, Figure(figure.value))
        entry = {
            "yen_per_tonne" if key.feedstock else "yen_per_m3": digits(figure.value),
            "evidence": figure.evidence,
        }
        # The old figure's source says nothing about a new one.
        cited = figure.source or (
            old.source if old[:2] == figure[:2] else old.source and "not stated"
        )
        entry |= {"source": cited} if cited else {}
        entry |= {"programme": figure.programme.ja} if figure.programme else {}
        expected[key] = figure._replace(source=cited, programme=figure.programme or old.programme)
        months = tree.setdefault(key.section, {})
        months.setdefault(str(key.month), {}).update(
            {key.feedstock: entry} if key.feedstock else entry
        )
    text = merge_into(source, tree)
    reread = read_sources([Source(source.path, text)])
    found = {key: entry.figure for key, entry in reread.national.items()}
    if reread.faults or found != expected or len(text.encode()) > MAX_MIB << 20:
        raise GasbillError(
            _(
                "{path} cannot be edited without disturbing other entries, and is unchanged.",
                path=source.path,
            ),
            _("Write the figure into it in an editor."),
        )
    try:
        return text.encode(source.encoding)
    except UnicodeEncodeError:  # the new text has a character that CP932 lacks
        return text.encode("utf-8-sig")
