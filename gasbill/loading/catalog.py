"""The user's files laid over the bundled data, of which only what is asked for is read."""

import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from gasbill.errors import GasbillError, quoted
from gasbill.files import file_error, own_path
from gasbill.i18n import _, listing, sentences
from gasbill.loading.folder import Folder, Revision, read_files, yaml_files
from gasbill.loading.national import FigureKey
from gasbill.loading.nodes import MAX_MIB
from gasbill.message_kinds import Kind
from gasbill.model.month import Month, parse_month
from gasbill.model.names import display_name, find
from gasbill.model.national import PUBLISHED, Figure, NationalMonth
from gasbill.model.remark import Remarks, note
from gasbill.model.tariff import Formula, Tariff
from gasbill.text.spelling import fold, nearest, short_listing

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed, and beside it in a checkout.
BUNDLED = _PACKAGE / "tariffs" if (_PACKAGE / "tariffs").is_dir() else _PACKAGE.parent / "tariffs"
_NATIONAL = BUNDLED / "national"
_FALLBACK_UTILITY = "daito"


class Catalog:
    """Finds the tariff and the national figures for a month. The user's own win over bundled."""

    def __init__(self, own: Folder | None = None) -> None:
        self.own = own or read_files([])
        self._bundled_ids = sorted(
            path.name for path in BUNDLED.iterdir() if path.is_dir() and path != _NATIONAL
        )
        self.own_ids = list(dict.fromkeys(revision.tariff.id for revision in self.own.revisions))

    @classmethod
    def open(cls, path: str | None) -> "Catalog":
        """Open the user's file or folder, if there is one, and raise any faults in it."""
        return cls(None if path is None else read_files(own_files(path)).verified())

    @property
    def utilities(self) -> list[str]:
        return list(dict.fromkeys([*self.own_ids, *self._bundled_ids]))

    def utility(self, text: str | None) -> str:
        """Return the id of the utility that `text` names, or of the default one."""
        if text is None:
            return self.own_ids[0] if len(self.own_ids) == 1 else _FALLBACK_UTILITY
        if text.lower() in self.utilities:
            return text.lower()
        tariffs = [tariff for utility in self.utilities for tariff in self.revisions(utility)]
        if found := find(text, tariffs):
            return found.id
        raise _unknown_utility(text, tariffs, has_own=bool(self.own_ids))

    def bundled_files(self, utility: str) -> list[Path]:
        """Return a utility's bundled files in date order. Each is named after its first month."""
        return sorted((BUNDLED / utility).glob("*.yaml")) if utility in self._bundled_ids else []

    def revisions(self, utility: str) -> list[Tariff]:
        """Return all of a utility's revisions, with the user's own first."""
        bundled = (self._bundled_tariff(path) for path in self.bundled_files(utility))
        return [*self._own_tariffs(utility), *bundled]

    def tariff(self, utility: str, month: Month) -> Tariff:
        """Return the revision that covers a month, or refuse with the months that are covered."""
        for tariff in self._candidates(utility, month):
            if tariff.covers(month):
                return tariff
        raise GasbillError(
            _(
                "No {utility} tariff covers {month}.",
                utility=self.revisions(utility)[0].name,
                month=month,
            ),
            _(
                "The months covered are {months}. For another, give a tariff with {@tariffs}.",
                months=describe_spans(self.coverage(utility)),
            ),
            field="month",
        )

    def own_revision(self, tariff: Tariff) -> Revision | None:
        """Return the user's revision that a tariff came from, or None if it is a bundled one."""
        for revision in self.own.revisions:
            # A copy of a bundled revision has its id and month too, but plans of its own.
            if revision.tariff.plans is tariff.plans:
                return revision
        return None

    def file_of(self, tariff: Tariff) -> str:
        """Name the file that a revision came from."""
        if revision := self.own_revision(tariff):
            return str(revision.source.path)
        return _("bundled {name}", name=f"{tariff.id}/{tariff.first}.yaml")

    def notes_on(self, tariff: Tariff, month: Month) -> Remarks:
        """Return a note if the user's revision hides a later bundled one, or ends before it."""
        own = self._own_tariffs(tariff.id)
        if not own:
            return ()
        if any(tariff is each for each in own):
            later = [
                path
                for path in self.bundled_files(tariff.id)
                if str(tariff.first) < path.stem <= str(month)
            ]
            return tuple(
                note(
                    Kind.OTHER_REVISION,
                    "{path} hides the bundled revision from {first}.",
                    "If that one applies, end yours with until.",
                    path=self.file_of(tariff),
                    first=parse_month(path.stem),
                )
                for path in later[-1:]
            )
        ended = [each for each in own if tariff.first <= each.first <= month]
        return tuple(
            note(
                Kind.OTHER_REVISION,
                "{path} ended in {last}, so {month} falls back to the older bundled revision "
                "from {first}.",
                path=self.file_of(each),
                last=each.last,
                month=month,
                first=tariff.first,
            )
            for each in ended[-1:]
        )

    def coverage(self, utility: str) -> list[tuple[Month, Month | None]]:
        """Return the unbroken spans of months that a utility's revisions cover."""
        spans: list[tuple[Month, Month | None]] = []
        for tariff in sorted(self.revisions(utility), key=lambda tariff: tariff.first):
            first, last = spans[-1] if spans else (None, None)
            if first is None or (last and last.shift(1) < tariff.first):
                spans.append((tariff.first, tariff.last))
            else:  # it continues the span, which has no end if either has none
                spans[-1] = first, max(last, tariff.last) if last and tariff.last else None
        return spans

    def latest_month(self, utility: str) -> Month:
        """Return the latest month for which the utility's data is confirmed."""
        newest = [self._bundled_tariff(path) for path in self.bundled_files(utility)[-1:]]
        own = self._own_tariffs(utility)[-1:]
        hidden = any(
            mine.first < other.first and mine.covers(other.first)
            for mine in own
            for other in newest
        )
        return max(map(self._confirmed_through, own if hidden else [*own, *newest]))

    def national(self, month: Month) -> NationalMonth:
        """Return the prices, subsidy and tax rate of a reading month."""
        names = f"prices/{month.year}", f"subsidies/{month.year}", "subsidies/known-through", "tax"
        files = [_NATIONAL / f"{name}.yaml" for name in names]
        folders = [_bundled(path) for path in files if path.exists()]
        figures = self._overlay(folders)
        return NationalMonth(
            month=month,
            prices={
                key.feedstock: figure
                for key, figure in figures.items()
                if key.section == "prices" and key.month == month
            },
            subsidy=figures.get(FigureKey("subsidies", month)),
            subsidies_known_through=max(
                filter(None, (folder.subsidies_known_through for folder in (*folders, self.own)))
            ),
            tax_rates={key.month: figures[key] for key in figures if key.section == "tax_rates"},
        )

    def figures(self) -> dict[FigureKey, Figure]:
        """Return every national figure, for every month."""
        return self._overlay([_bundled(path) for path in yaml_files(_NATIONAL)])

    def _overlay(self, bundled: list[Folder]) -> dict[FigureKey, Figure]:
        """Lay the user's national figures over the bundled ones."""
        figures = {
            key: entry.figure for folder in bundled for key, entry in folder.national.items()
        }
        for key, (figure, *_place) in self.own.national.items():
            # A user's estimate gives way once a release brings the published figure.
            if (
                figure.evidence == PUBLISHED
                or key not in figures
                or figures[key].evidence != PUBLISHED
            ):
                figures[key] = _with_programme(figure, figures.get(key, figure))
        return figures

    def _confirmed_through(self, tariff: Tariff) -> Month:
        """Return the month through which a revision is confirmed, or has published figures."""
        rule = tariff.adjustment
        if tariff.confirmed_through:
            return min(tariff.confirmed_through, tariff.last or tariff.confirmed_through)
        if isinstance(rule, Formula):
            published = {
                key for key, figure in self.figures().items() if figure.evidence == PUBLISHED
            }
            months = [
                key.month
                for key in published
                if all(FigureKey("prices", key.month, name) in published for name in rule.series)
            ]
        else:
            months = list(tariff.listed_months)
        return max(filter(tariff.covers, months), default=tariff.last or tariff.first)

    def _candidates(self, utility: str, month: Month) -> Iterator[Tariff]:
        yield from self._own_tariffs(utility)
        begun = [path for path in self.bundled_files(utility) if path.stem <= str(month)]
        yield from map(self._bundled_tariff, begun[-1:])

    def _own_tariffs(self, utility: str) -> list[Tariff]:
        return [revision.tariff for revision in self.own.revisions if revision.tariff.id == utility]

    def _bundled_tariff(self, path: Path) -> Tariff:
        return _bundled(path).revisions[0].tariff


def _with_programme(own: Figure, bundled: Figure) -> Figure:
    """Give the user's subsidy the bundled programme's name and address, unless it names another."""
    if own.programme not in (None, bundled.programme):
        return own
    return own._replace(programme=bundled.programme, url=own.url or bundled.url)


def _unknown_utility(text: str, tariffs: list[Tariff], *, has_own: bool) -> GasbillError:
    """Return the refusal for a utility that has no tariff, with the way to add one."""
    owners = {
        _distinctive(spelling): display_name(tariff)
        for tariff in tariffs
        for spelling in (tariff.id, *tariff.name, *tariff.aliases)
    }
    # Stricter than for other names, since most near misses are other utilities and not slips.
    if close := nearest(_distinctive(text), filter(None, owners), cutoff=0.75):
        problem = sentences(
            _("Unknown utility {name}.", name=quoted(text)),
            _("Did you mean {guess}?", guess=quoted(owners[close])),
        )
    elif has_own:
        problem = _("The utility {name} is not bundled, nor in your tariffs.", name=quoted(text))
    else:
        problem = _("The utility {name} is not bundled.", name=quoted(text))
    remedy = _(
        "To add a utility, run 'gasbill init DIR', copy its rate table into the new file, and "
        "give that folder as {@tariffs}. Those known are {names}.",
        names=short_listing(list(dict.fromkeys(map(display_name, tariffs)))),
    )
    return GasbillError(problem, remedy, field="utility")


def _distinctive(name: str) -> str:
    """Return a utility's name without the words that many have, so 京葉ガス is unlike 東京ガス."""
    return re.sub(r"株式会社|\(株\)|都市ガス|ガス|瓦斯|電力|エナジー|gas|energy", "", fold(name))


@cache
def _bundled(path: Path) -> Folder:
    """Read one of the bundled files, which never change."""
    return read_files([path]).verified()


def own_files(path: str) -> list[Path]:
    """Return the YAML files at a path that the user gave, and refuse if there are none."""
    files = yaml_files(own_path(path))
    if not files:
        raise GasbillError(
            _("{path} holds no .yaml file.", path=path), _("Check the path, or run 'gasbill init'.")
        )
    return files


def describe_spans(spans: list[tuple[Month, Month | None]]) -> str:
    """Word spans of months, such as "2019-03 to 2019-04, 2024-11 onward"."""

    def describe(first: Month, last: Month | None) -> str:
        if last is None:
            return _("{first} onward", first=first)
        return str(first) if first == last else _("{first} to {last}", first=first, last=last)

    return listing(describe(*span) for span in spans)


def fingerprint(path: str) -> tuple[tuple[Path, bytes], ...]:
    """Return the user's files with their bytes, since a time of change may miss a quick edit."""
    found = []
    for file in own_files(path):
        try:
            with file.open("rb", buffering=0) as stream:
                size = os.fstat(stream.fileno()).st_size
                found.append((file, stream.read(min(size, MAX_MIB << 20) + 1)))
        except OSError as error:
            raise file_error(file, error) from None
    return tuple(found)
