"""Finding the header row, and which of its columns hold a bill's inputs."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.jobs.inputs import Inputs
from gasbill.model.names import fold, nearest, offer

HEADER_ROWS = 30
MAX_COLUMNS = 1000

_SYNONYMS = {
    "utility": "ガス会社 事業者 ガス事業者",
    "month": "reading_month 検針月 検針年月 検針分 年月 対象月 対象年月",
    "prices": "price 原料価格",
    "average_price": "平均原料価格",
    "adjustment": "調整額 単位料金調整額 原料費調整額",
    "subsidy": "支援額 支援単価",
    "plan": "契約種別 契約 契約種類 契約名 プラン 料金プラン 契約プラン 料金メニュー",
    "discounts": "discount 割引 割引種別 割引名 割引制度 適用割引",
    "fees": "fee 手数料種別",
    "days": "日数 使用日数",
    "period": "期間区分 検針区分",
    "start": "start_date 開始日 使用開始日",
    "end": "end_date 終了日 使用終了日",
    "usage": "gas_usage 使用量 ガス使用量 今回使用量 当月使用量 今月使用量 検針使用量",
    "previous_reading": "前回指針 前回指示数 前月指針 前回検針値",
    "current_reading": "今回指針 今回指示数 当月指針 今月指針 今回検針値",
    "meter_digits": "メーター桁数 桁数",
    "flow": "流量 契約流量 契約最大時間流量 契約使用可能量",
    "peak_month_usage": "最大需要月使用量 契約最大需要月使用量",
}
_INPUTS = {fold(word): name for name in _SYNONYMS for word in (name, *_SYNONYMS[name].split())}
# Ordinary headers that are spelt much like an input and are not one.
_BYSTANDERS = {
    fold(word)
    for word in [
        "割引額",
        "検針日",
        "契約番号",
        "契約者",
        "契約者名",
        "契約日",
        "年月日",
        "state",
        "account",
    ]
}
_UNIT = re.compile(r"[(\[]?(m3(/h|/月)?|円(/m3|/t)?|yen)[)\]]?$|\(日\)$")


class Score(NamedTuple):
    """How much a row looks like the header."""

    has_usage: bool
    inputs: int
    cells: int


class Columns(NamedTuple):
    header: list[str]
    line: int
    # The position of each input that the file holds.
    inputs: dict[str, int]

    def position(self, title: str) -> int:
        found = [n for n, cell in enumerate(self.header) if fold(cell) == fold(title)]
        if not found:
            raise GasbillError(
                _("There is no column {name}.", name=quoted(title)), offer(title, self.header)
            )
        if len(found) > 1:
            raise GasbillError(
                _("{text} is the name of more than one entry.", text=quoted(title)),
                _("Rename one of the columns."),
            )
        return found[0]

    def title(self, name: str | None) -> str | None:
        return self.header[self.inputs[name]].strip() if name in self.inputs else None


def parse_mapping(options: Iterable[str]) -> dict[str, str]:
    """`INPUT=HEADER` options. An empty header stops that input being read from the file."""
    mapping = {}
    for option in options:
        word, equals, title = option.replace("＝", "=").partition("=")
        name = _INPUTS.get(fold(word))
        if not equals:
            raise UsageError(
                _("--column takes INPUT=HEADER, but got {text}.", text=quoted(option)),
                _("Write it like usage=当月量."),
            )
        if name is None:
            raise UsageError(
                _("{text} is not an input.", text=quoted(word)), offer(word, Inputs._fields)
            )
        if name in mapping:
            raise UsageError(_("{name} is given twice.", name=name), _("Give one of them."))
        mapping[name] = title.strip()
    return mapping


def _normal(title: str) -> str:
    return _UNIT.sub("", re.sub(r"\s", "", fold(title[:100]))).removeprefix("ご").removeprefix("御")


def _has_usage(inputs: Iterable[str | None]) -> bool:
    found = set(inputs)
    return "usage" in found or {"previous_reading", "current_reading"} <= found


def best_header(rows: Sequence[Sequence[str]], mapping: Mapping[str, str]) -> tuple[Score, int]:
    """The likeliest header among the first rows, as its score and index."""
    mapped = {fold(title): name for name, title in mapping.items() if title}
    scores = []
    for index, row in enumerate(rows):
        names = [
            mapped.get(fold(cell[:200])) or _INPUTS.get(_normal(cell)) for cell in row[:MAX_COLUMNS]
        ]
        scores.append(Score(_has_usage(names), len(set(names) - {None}), sum(map(bool, row))))
        # Once figures begin no later row can be the header, or the rows before it would be lost.
        below = zip(names, rows[index + 1] if index + 1 < len(rows) else (), strict=False)
        if scores[-1].has_usage and any(
            name and re.fullmatch(r"[\d.,]+", cell) for name, cell in below
        ):
            return scores[-1], index
    best = max(scores)
    return best, scores.index(best)


def identify(
    header: list[str], line: int, mapping: Mapping[str, str], usage_given: bool
) -> Columns:
    if len(header) > MAX_COLUMNS:
        raise GasbillError(
            _("The header has over {limit:,} columns.", limit=MAX_COLUMNS),
            _("Check that it is the right file, or split it."),
        )
    columns = Columns(header, line, {})
    columns.inputs.update(
        {name: columns.position(title) for name, title in mapping.items() if title}
    )
    titles = [_normal(title) for title in header]
    # Beside `discounts`, or in a file of finished bills, `discount` is an amount of yen.
    is_amount = "discounts" in titles or {"total", "unitrate"} <= set(titles)
    for position, title in enumerate(titles):
        name = _INPUTS.get(title)
        if (
            not name
            or name in mapping
            or position in columns.inputs.values()
            or (title == "discount" and is_amount)
        ):
            continue
        if name in columns.inputs:
            raise GasbillError(
                _(
                    "Both {first} and {second} look like the column for {name}.",
                    first=quoted(columns.title(name) or ""),
                    second=quoted(header[position]),
                    name=name,
                ),
                _("Choose one with --column {name}=HEADER, or rename the other.", name=name),
            )
        columns.inputs[name] = position
    if not (usage_given or _has_usage(columns.inputs)):
        raise GasbillError(
            _(
                "No header in the first {count} rows names the usage. Line {line} has: {cells}.",
                count=HEADER_ROWS,
                line=line,
                cells=listing(map(quoted, header[:12])),
            ),
            _("Head the column usage or 使用量, or name it with --column usage=HEADER."),
        )
    return columns


def misspellings(columns: Columns, mapping: Mapping[str, str]) -> list[str]:
    """A warning for each column that passes through but may have been meant as an input."""
    unread = [
        word for word, name in _INPUTS.items() if name not in columns.inputs and name not in mapping
    ]
    warnings = []
    for position, title in enumerate(columns.header):
        word = _normal(title)
        if position in columns.inputs.values() or word in _BYSTANDERS or word in _INPUTS:
            continue
        # Letters swapped, or an input's name with a number or a tag after it: discount2, plan_id.
        stem = re.sub(r"(\d+|id|code|name|type|コード|区分|\(.*\))$", "", word)
        swapped = (known for known in unread if sorted(known) == sorted(word))
        close = stem if stem in _INPUTS else next(swapped, None) or nearest(word, unread, 0.75)
        if close:
            warnings.append(
                _(
                    "The column {title} is passed through, not read. "
                    "If it means {name}, give --column {name}={title}.",
                    title=quoted(title),
                    name=_INPUTS[close],
                )
            )
    return warnings
