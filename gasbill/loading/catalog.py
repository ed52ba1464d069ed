"""The user's files laid over the bundled data, of which only what is asked for is read."""

from collections.abc import Iterator
from pathlib import Path

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.loading.folder import Folder, read_files, yaml_files
from gasbill.loading.national import Key
from gasbill.model.month import Month
from gasbill.model.names import find, offer_named
from gasbill.model.national import PUBLISHED, Figure, NationalMonth
from gasbill.model.tariff import Formula, ListedAdjustments, Tariff

_PACKAGE = Path(__file__).parent.parent
# Inside the package once installed, and beside it in a checkout.
BUNDLED = _PACKAGE / "tariffs" if (_PACKAGE / "tariffs").is_dir() else _PACKAGE.parent / "tariffs"
_NATIONAL = BUNDLED / "national"
_FALLBACK_UTILITY = "daito"


class Catalog:
    def __init__(self, own: Folder | None = None) -> None:
        self.own = own or read_files([])
        self._read: dict[Path, Folder] = {}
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
            offer_named(text, tariffs),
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
                "The months covered are {months}. For another, give a tariff with --tariffs.",
                months=describe_spans(self.coverage(utility)),
            ),
            field="month",
        )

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
        return max(map(self._vouched_through, [*self._own_tariffs(utility)[-1:], *newest]))

    def national(self, month: Month) -> NationalMonth:
        files = [
            _NATIONAL / name for name in ("subsidies.yaml", "tax.yaml", f"prices/{month.year}.yaml")
        ]
        folders = [self._bundled(path) for path in files if path.exists()]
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
        return self._overlay([self._bundled(path) for path in yaml_files(_NATIONAL)])

    def _overlay(self, bundled: list[Folder]) -> dict[Key, Figure]:
        figures = {
            key: entry.figure for folder in bundled for key, entry in folder.national.items()
        }
        for key, (figure, _source, _line) in self.own.national.items():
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
                if all(Key("prices", key.month, name) in published for name in rule.weights)
            ]
        else:
            months = list(rule.by_month) if isinstance(rule, ListedAdjustments) else []
        return max(filter(tariff.covers, months), default=tariff.last or tariff.first)

    def _candidates(self, utility: str, month: Month) -> Iterator[Tariff]:
        yield from self._own_tariffs(utility)
        begun = [path for path in self.bundled_files(utility) if path.stem <= str(month)]
        yield from map(self._bundled_tariff, begun[-1:])

    def _own_tariffs(self, utility: str) -> list[Tariff]:
        return [revision.tariff for revision in self.own.revisions if revision.tariff.id == utility]

    def _bundled_tariff(self, path: Path) -> Tariff:
        return self._bundled(path).revisions[0].tariff

    def _bundled(self, path: Path) -> Folder:
        if path not in self._read:
            self._read[path] = read_files([path]).verified()
        return self._read[path]


def own_path(path: str) -> Path:
    if not path.strip():
        raise GasbillError(_("The path is empty."), _("Name a file or folder."))
    return Path(path).expanduser()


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
