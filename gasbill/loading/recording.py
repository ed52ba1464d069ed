"""Writing figures into a user's files, proved by reading the result back."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.editing import merge_into
from gasbill.loading.folder import Folder, Revision, read_sources
from gasbill.loading.national import FigureKey
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import Source
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.national import FEEDSTOCKS, Figure
from gasbill.model.tariff import ListedAdjustments
from gasbill.text.encoding import encoder
from gasbill.text.figures import digits

_NEW_FILE = "# Prices and subsidies by reading month, laid over the bundled ones.\nformat: 1\n"


def with_figures(own: Folder, default: Path, changes: Mapping[FigureKey, Figure]) -> list[Source]:
    """Return the files with their new text. A figure goes to the one that has it, or `default`."""
    if changes and any(revision.source.path == default for revision in own.revisions):
        raise GasbillError(
            _("{path} is a tariff, not a price file.", path=default),
            _("Give its folder as {@tariffs}."),
        )
    sources = {default: Source(default, _NEW_FILE)} | {
        source.path: source for source in own.sources
    }
    by_file: dict[Path, dict[FigureKey, Figure]] = defaultdict(dict)
    for key, figure in changes.items():
        by_file[own.national[key].source.path if key in own.national else default][key] = figure
    return [_edited(own, sources[path], figures) for path, figures in by_file.items()]


def list_for(rule: ListedAdjustments, month: Month) -> str:
    """Return the key of the list that takes a month's adjustment."""
    is_net = month in rule.net_by_month or (bool(rule.net_by_month) and not rule.by_month)
    return "net_by_month" if is_net else "by_month"


def with_adjustment(revision: Revision, month: Month, value: Decimal, *, accepted: bool) -> Source:
    """Return a tariff file with a month's adjustment written into its list."""
    source, rule = revision.source, revision.tariff.adjustment
    assert isinstance(rule, ListedAdjustments)
    key = list_for(rule, month)
    entry: Any = digits(value)
    if accepted or month in rule.accepted:
        entry = {"yen_per_m3": entry, "accepted": str(accepted).lower()}
    text = merge_into(source, {"adjustment": {key: {str(month): entry}}})
    reread = read_sources([Source(source.path, text)])
    rules = [each.tariff.adjustment for each in reread.revisions]
    found = [each.listed for each in rules if isinstance(each, ListedAdjustments)]
    if reread.faults or found != [{**rule.listed, month: value}]:
        raise _not_editable(source)
    return Source(source.path, text, source.encoding)


def _value_key(own: Folder, key: FigureKey) -> str:
    """Return the key for a figure's value. An own series may be in any unit, so it is `value`."""
    if not key.feedstock:
        return "yen_per_m3"
    if key in own.national:
        return own.national[key].value_key
    return "yen_per_tonne" if key.feedstock in FEEDSTOCKS else "value"


def _edited(own: Folder, source: Source, figures: Mapping[FigureKey, Figure]) -> Source:
    """Return a file with figures written in, after checking that nothing else in it changed."""
    expected = {key: entry.figure for key, entry in own.national.items() if entry.source is source}
    tree: dict[str, Any] = {}
    for key, figure in figures.items():
        old = expected.get(key, Figure(figure.value))
        entry = {
            _value_key(own, key): digits(figure.value),
            "evidence": figure.evidence,
        }
        cited = figure.source or old.source
        is_restated = (old.value, old.evidence) == (figure.value, figure.evidence)
        if old.source and not figure.source and not is_restated:
            # The old figure's source says nothing about a new one.
            cited = Text(_("not stated"), _("not stated"))
        if cited and cited != old.source:
            entry["source"] = cited.ja
        if figure.programme:
            entry["programme"] = figure.programme.ja
        if figure.url:
            entry["url"] = figure.url
        if figure.accepted or old.accepted:
            entry["accepted"] = str(figure.accepted).lower()
        expected[key] = figure._replace(
            source=cited, programme=figure.programme or old.programme, url=figure.url or old.url
        )
        months = tree.setdefault(key.section, {})
        months.setdefault(str(key.month), {}).update(
            {key.feedstock: entry} if key.feedstock else entry
        )
    text = merge_into(source, tree)
    reread = read_sources([Source(source.path, text)])
    found = {key: entry.figure for key, entry in reread.national.items()}
    if reread.faults or found != expected or len(text.encode()) > MAX_MIB << 20:
        raise _not_editable(source)
    return Source(source.path, text, source.encoding)


def _not_editable(source: Source) -> GasbillError:
    return GasbillError(
        _(
            "{path} cannot be edited without disturbing other entries, and is unchanged.",
            path=source.path,
        ),
        _("Write the figure into it in an editor."),
    )


def encoded(source: Source) -> bytes:
    """Return an edited file's bytes, in the encoding that it had."""
    try:
        return encoder(source.encoding)(source.text)
    except UnicodeEncodeError:  # the new text has a character that CP932 lacks
        return source.text.encode("utf-8-sig")
