"""The user's files laid over the bundled data, of which only what is asked for is read."""

import os
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path

from gasbill.errors import GasbillError, quoted
from gasbill.files import file_error, own_path
from gasbill.i18n import _, listing
from gasbill.loading.folder import Folder, read_files, yaml_files
from gasbill.loading.national import Key
from gasbill.loading.nodes import MAX_MIB
from gasbill.model.month import Month, parse_month
from gasbill.model.names import find, suggest_named
from gasbill.model.national import PUBLISHED, Figure, NationalMonth, feedstock_name
from gasbill.model.numbers import exact
from gasbill.model.tariff import Formula, Tariff
from gasbill.text.figures import grouped

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed, and beside it in a checkout.
BUNDLED = _PACKAGE / "tariffs" if (_PACKAGE / "tariffs").is_dir() else _PACKAGE.parent / "tariffs"
_NATIONAL = BUNDLED / "national"
_FALLBACK_UTILITY = "daito"


class Catalog:
    def __init__(self, own: Folder | None = None) -> None:
        self.own = own or read_files([])

        self._bundled_ids = sorted(
            p.name for p in BUNDLED.iterdir() if p.is_dir() and p != _NATIONAL
        )
        self._own_ids = list(dict.fromkeys(revision.tariff.id for revision in self.own.revisions))

    @classmethod
    def open(cls, path: str | None) -> "Catalog":
        return cls(None if path is None else read_files(own_files(path)).verified())

    @property
    def utilities(self) -> list[str]:
        return list(dict.fromkeys([*self._own_ids, *self._bundled_ids]))

    def utility(self, text: str | None) -> str:
        """The id of the utility that `text` names, or of the default one."""
        if text is None:
            return self._own_ids[0] if len(self._own_ids) == 1 else _FALLBACK_UTILITY
        if text.lower() in self.utilities:
            return text.lower()
        tariffs = [tariff for utility in self.utilities for tariff in self.revisions(utility)]
        if found := find(text, tariffs):
            return found.id
        raise GasbillError(
            _("Unknown utility {name}.", name=quoted(text)),
            suggest_named(text, tariffs),
            field="utility",
        )

    def bundled_files(self, utility: str) -> list[Path]:
        """Each is named after its first month, so that one can be picked without reading all."""
        return sorted((BUNDLED / utility).glob("*.yaml")) if utility in self._bundled_ids else []

    def revisions(self, utility: str) -> list[Tariff]:
        bundled = (self._bundled_tariff(path) for path in self.bundled_files(utility))
        return [*self._own_tariffs(utility), *bundled]

    def tariff(self, utility: str, month: Month) -> Tariff:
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

    def file_of(self, tariff: Tariff) -> str:
        for revision in self.own.revisions:
            if (revision.tariff.id, revision.tariff.first) == (tariff.id, tariff.first):
                return str(revision.source.path)
        return _("bundled {name}", name=f"{tariff.id}/{tariff.first}.yaml")

    def notes_on(self, tariff: Tariff, month: Month) -> tuple[str, ...]:
        """Where the user's files and the bundled ones meet in a way that may be unintended."""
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
                _(
                    "{path} hides the bundled revision from {first}. "
                    "If that one applies, end yours with until.",
                    path=self.file_of(tariff),
                    first=parse_month(path.stem),
                )
                for path in later[-1:]
            )
        ended = [each for each in own if tariff.first <= each.first <= month]
        return tuple(
            _(
                "{path} ended in {last}, so {month} falls back to the older bundled revision from "
                "{first}.",
                path=self.file_of(each),
                last=each.last,
                month=month,
                first=tariff.first,
            )
            for each in ended[-1:]
        )

    @exact
    def doubt_about(self, name: str, month: Month, price: Decimal) -> str | None:
        """Why a price looks mistyped: it is under half or over twice the nearest known one."""
        for when in month, month.shift(-1):
            known = self.national(when).prices.get(name)
            if known and known.value > 0 and not known.value / 2 <= price <= known.value * 2:
                return _(
                    "{name} is given as {price} for {month}, but the figure for {when} is {known}.",
                    name=feedstock_name(name),
                    price=grouped(price),
                    month=month,
                    when=when,
                    known=grouped(known.value),
                )
        return None

    def coverage(self, utility: str) -> list[tuple[Month, Month | None]]:
        spans: list[tuple[Month, Month | None]] = []
        for tariff in sorted(self.revisions(utility), key=lambda tariff: tariff.first):
            first, last = spans[-1] if spans else (tariff.first, tariff.last)
            if not spans or (last and last.shift(1) < tariff.first):
                spans.append((tariff.first, tariff.last))
            else:
                spans[-1] = first, last and tariff.last and max(last, tariff.last)
        return spans

    def latest_month(self, utility: str) -> Month:
        """The latest month that the utility's data vouches for."""
        newest = [self._bundled_tariff(path) for path in self.bundled_files(utility)[-1:]]
        own = self._own_tariffs(utility)[-1:]
        hidden = any(
            mine.first < other.first and mine.covers(other.first)
            for mine in own
            for other in newest
        )
        return max(map(self._vouched_through, own if hidden else [*own, *newest]))

    def national(self, month: Month) -> NationalMonth:
        files = [
            _NATIONAL / name for name in ("subsidies.yaml", "tax.yaml", f"prices/{month.year}.yaml")
        ]
        folders = [_bundled(path) for path in files if path.exists()]
        figures = self._overlay(folders)
        taxes = [key for key in figures if key.section == "tax_rates" and key.month <= month]
        return NationalMonth(
            month=month,
            prices={key.feedstock: figures[key] for key in figures if key[:2] == ("prices", month)},
            subsidy=figures.get(Key("subsidies", month)),
            subsidies_known_through=max(
                filter(None, (folder.subsidies_known_through for folder in (*folders, self.own)))
            ),
            tax_rate=figures[max(taxes)] if taxes else None,
        )

    def figures(self) -> dict[Key, Figure]:
        """Every national figure, for every month."""
        return self._overlay([_bundled(path) for path in yaml_files(_NATIONAL)])

    def _overlay(self, bundled: list[Folder]) -> dict[Key, Figure]:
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
                programme = figure.programme or figures.get(key, figure).programme
                figures[key] = figure._replace(programme=programme)
        return figures

    def _vouched_through(self, tariff: Tariff) -> Month:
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
                if all(Key("prices", key.month, name) in published for name in rule.series)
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


@cache
def _bundled(path: Path) -> Folder:
    """Read one of the bundled files, which never change."""
    return read_files([path]).verified()


def own_files(path: str) -> list[Path]:
    files = yaml_files(own_path(path))
    if not files:
        raise GasbillError(
            _("{path} holds no .yaml file.", path=path), _("Check the path, or run 'gasbill init'.")
        )
    return files


def describe_spans(spans: list[tuple[Month, Month | None]]) -> str:
    def describe(first: Month, last: Month | None) -> str:
        if last is None:
            return _("{first} onward", first=first)
        return str(first) if first == last else _("{first} to {last}", first=first, last=last)

    return listing(describe(*span) for span in spans)


def fingerprint(path: str) -> tuple[tuple[Path, bytes], ...]:
    """The user's files with their bytes. A time of change may not show a quick edit."""
    found = []
    for file in own_files(path):
        try:
            with file.open("rb", buffering=0) as stream:
                size = os.fstat(stream.fileno()).st_size
                found.append((file, stream.read(min(size, MAX_MIB << 20) + 1)))
        except OSError as error:
            raise file_error(file, error) from None
    return tuple(found)
