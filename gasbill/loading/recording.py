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


def with_figures(
    own: Folder, default: Path, changes: Mapping[FigureKey, Figure]
) -> dict[Path, bytes]:
    """Return the files' new contents. A figure goes to the file that has it, or to `default`."""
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
    return {path: _edited(own, sources[path], figures) for path, figures in by_file.items()}


def with_adjustment(revision: Revision, month: Month, value: Decimal) -> tuple[str, bytes]:
    """Return which list takes a month's adjustment, and the tariff file with it written there."""
    source, rule = revision.source, revision.tariff.adjustment
    assert isinstance(rule, ListedAdjustments)
    is_net = month in rule.net_by_month or (bool(rule.net_by_month) and not rule.by_month)
    key = "net_by_month" if is_net else "by_month"
    text = merge_into(source, {"adjustment": {key: {str(month): digits(value)}}})
    reread = read_sources([Source(source.path, text)])
    expected = rule._replace(**{key: {**getattr(rule, key), month: value}})
    if reread.faults or [each.tariff.adjustment for each in reread.revisions] != [expected]:
        raise _not_editable(source)
    return key, _encoded(source, text)


def _value_key(own: Folder, key: FigureKey) -> str:
    """Return the key for a figure's value. An own series may be in any unit, so it is `value`."""
    if not key.feedstock:
        return "yen_per_m3"
    if key in own.national:
        return own.national[key].value_key
    return "yen_per_tonne" if key.feedstock in FEEDSTOCKS else "value"


def _edited(own: Folder, source: Source, figures: Mapping[FigureKey, Figure]) -> bytes:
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
        expected[key] = figure._replace(source=cited, programme=figure.programme or old.programme)
        months = tree.setdefault(key.section, {})
        months.setdefault(str(key.month), {}).update(
            {key.feedstock: entry} if key.feedstock else entry
        )
    text = merge_into(source, tree)
    reread = read_sources([Source(source.path, text)])
    found = {key: entry.figure for key, entry in reread.national.items()}
    if reread.faults or found != expected or len(text.encode()) > MAX_MIB << 20:
        raise _not_editable(source)
    return _encoded(source, text)


def _not_editable(source: Source) -> GasbillError:
    return GasbillError(
        _(
            "{path} cannot be edited without disturbing other entries, and is unchanged.",
            path=source.path,
        ),
        _("Write the figure into it in an editor."),
    )


def _encoded(source: Source, text: str) -> bytes:
    try:
        return encoder(source.encoding)(text)
    except UnicodeEncodeError:  # the new text has a character that CP932 lacks
        return text.encode("utf-8-sig")
