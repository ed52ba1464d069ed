"""Telling whether a column that is not read may change a bill.

A header is first looked up among kinds of header. One that is of no known kind is judged by its
cells: words are harmless, and figures, codes and ticks are not, unless they only number the rows.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

from gasbill.errors import GasbillError
from gasbill.ledger.vocabulary import (
    any_of,
    is_about_another_time,
    is_tick,
    normal_header,
    says_none,
)
from gasbill.model.month import parse_date, parse_month
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow

_PRICING = any_of("料金 契約 単価 plan tariff rate contract")
_CLASS = any_of("コード 区分 種別 種類 タイプ ランク 体系 cd code type class")
_EARLIER = any_of("前回 前月 先月 前年 昨年 前々 平均 累計 年間 last previous prior")
_YEN = any_of("料金? 額 代金? 費 金 残高? 円 単価 fee charge amount balance price cost yen")
_LABEL = any_of(
    r"番号 no\.? number id key キー # 連番 名 名称 者 員 先 順 順路 方法 期限 期日",
    "用途 地区 町 班 階 人数 戸数 本数 台数 件数 号数 桁数 口径 号 室 棟",
)
# Headers by kind, tried in this order. "history" and "harmless" change no bill.
_KINDS = {
    "code": any_of(
        f"{_PRICING}表?{_CLASS} 料金表?(番号|no) 特約 約款 プラン メニュー", "^plan(?![tn]) tariff"
    ),
    "history": any_of(
        "(入金|預り|預かり|保証|敷)金?額?$ 前[年月]比 増減",
        f"{_EARLIER}.*(使用量|消費量|請求|料金|実績|日数|usage|bill|total)",
    ),
    "discount": any_of("割引 値引 減免 減額 (?<!日)割$ discount rebate"),
    "amount": any_of(rf"(?<![集預資]){_YEN}\)?$ 繰越 未収 未納 リース 調整 支援 補助"),
    "multiplier": any_of("乗率 乗数 倍率 係数 補正 換算 multiplier factor"),
    "exchange": "(交換|取替|取外|取付|撤去|旧メー|新メー).*(指針|指示|指数|使用量)",
    "harmless": any_of(
        f"{_LABEL}$ (お客様|お客さま|顧客|需要家|得意先|供給地点)(コード|cd)",
        "氏名 カナ かな ふりがな 住所 場所 電話 携帯 郵便 〒 メール 連絡 性別 生年",
        "備考 メモ 摘要 コメント 特記 担当 検針員 地区 地域 町名 順路 ルート 区域 営業所",
        "銀行 金融 支店 口座 預金 振替 集金 支払 入金 収納 請求(書|方法|区分|日)",
        "メーター?(種|型|号|コード|位置) 型式 検満 検定 有効 点検 設置年 設置日 製造",
        "容器 配送 ボンベ 建物 世帯 用途 業種 契約(日|年月|期間|開始)",
        "登録 更新 作成 発行 出力 印刷 確認 状態 次回 予定 時刻 時間",
        "緯度 経度 年度 ^年$ 枝番 ページ 回数 検針者 済$",
        "name addr phone ^tel fax mail zip post note memo remark comment route district area",
        "city state region reader bank account customer serial ^meter$ status floor room",
        "^row ^line ^seq ^index",
    ),
    "equipment": any_of("器具 機器 警報 保安 漏"),
    "period": any_of(
        "日割 期間 開栓 閉栓 入居 退去 転入 転出 開始 終了 検針日 検針年月日",
        "prorat period ^(from|to|since|until|自|至)$",
    ),
    "month": any_of("月分$ 月度$ 年月$ [求用象定調]月$ ^月$ month"),
}
_MATCHERS = [(kind, re.compile(pattern).search) for kind, pattern in _KINDS.items()]
_is_count_of_days = re.compile(r"^(?!.*(前|滞納|延滞|経過)).*(日数|days)$").search
_is_reading = re.compile(r"(指針|指示数|指数|検針値)$").search
_TOTAL = any_of(
    "請求(金?額|合計|予定額) 合計(金?額|請求額)? 総額 ガス(料金|代) 料金 税込(金?額|料金|合計)",
    "total billed(amount)? amountdue",
)
_is_total = re.compile(rf"(今回|当月|今月)?ご?{_TOTAL}(\(.*\))?").fullmatch
_PART = any_of(
    "基本料金 従量料金 単価 単位料金 割引金?額 値引き?額 消費税.* 税額 税抜.* 小計 早収.* 遅収.*",
    "支援前.* 手数料等 料金表 ^日割 注意 差額 割引残額 延滞.* 明細 補足 検針月の省略",
    "basiccharge volumecharge unitrate ^discount subtotal ^fee ^latecharge",
)
_is_part = re.compile(f".*{_PART}").fullmatch
_OWN_COLUMNS = any_of(
    "band caveats difference prorated tax duedate earlyuntil latetotal discountunused",
    "totalbeforetax totalbeforesubsidy monthdefaulted gasbill.*",
)


def is_total_header(title: str) -> bool:
    """Return whether a header names a bill's total, as 請求額 does."""
    return bool(_is_total(normal_header(title)))


def is_result_header(title: str) -> bool:
    """Return whether a column holds what was billed, by the office or by gasbill."""
    return is_total_header(title) or bool(re.fullmatch(_OWN_COLUMNS, normal_header(title)))


def has_known_kind(title: str) -> bool:
    """Return whether a header is of any kind that is listed here, harmless or not."""
    return any(matches(normal_header(title)) for _kind, matches in _MATCHERS)


def suspicion(title: str, values: set[str], *, finished: bool = False) -> str | None:
    """Return the kind of thing that a column may be, if it may change a bill.

    `finished` says that the file has each bill's total, so that its parts are expected too.
    """
    word, said = normal_header(title), [value for value in values if not says_none(value)]
    if not said or is_result_header(title) or (finished and _is_part(word)):
        return None
    kind = _kind_by_header(word)
    if kind in ("history", "harmless"):
        return None
    if kind == "equipment":  # a model or a date is harmless, and a rent is not
        is_rent = all(re.fullmatch(r"[¥￥\\]?[\d,]{2,5}円?", value) for value in said)
        return "amount" if is_rent else None
    if kind == "multiplier":
        return None if all(re.fullmatch(r"1(\.0*)?", narrow(value)) for value in said) else kind
    if kind in ("amount", "rate", "exchange", "month"):
        has_figures = any(
            re.search(r"\d", value) or isinstance(value, Uncalculated) for value in said
        )
        return kind if has_figures else None
    is_reading_date = kind == "period" and re.search("検針(年月)?日$", word)
    if is_reading_date and all(re.fullmatch(r"\d\d?日?", value) for value in said):
        return "period" if is_about_another_time(word) else None  # only the day of the month
    return kind or _kind_by_cells(said, len(values))


def _kind_by_header(word: str) -> str | None:
    if _is_count_of_days(word):
        return "period"
    kind = next((kind for kind, matches in _MATCHERS if matches(word)), None)
    if kind == "harmless" and _is_reading(word):
        return None
    if kind == "amount" and word.endswith(("単価", "単位料金")):
        return "rate"
    if kind == "discount" and word.endswith(("額", "amount")):
        return "amount"
    return kind


def _kind_by_cells(said: Sequence[str], distinct: int) -> str | None:
    cells = [narrow(value[:50]) for value in said[:200]]
    if any(isinstance(value, Uncalculated) for value in said):
        return "figure"
    if all(
        re.fullmatch(r"-?[¥\\]-?[\d,.]+|-?[\d,.]+円", cell.replace("￥", "¥")) for cell in cells
    ):
        return "amount"
    if all(map(is_tick, cells)):
        return "discount"
    if all(_parses(parse_date, cell) for cell in cells):
        return "period"
    if all(_parses(parse_month, cell) or re.fullmatch(r"\d\d?月分?", cell) for cell in cells):
        return "month"
    if all(re.fullmatch(r"[-+]?[\d,]*\.?\d+%?", cell) for cell in cells):
        return "figure"
    if distinct > 1 and all(re.fullmatch(r"[A-Z]\d{0,2}|\d[A-Z]", cell) for cell in cells):
        return "code"
    return None


def _parses(parse: Callable[[str], object], text: str) -> bool:
    with suppress(GasbillError):
        return bool(parse(text))
    return False


def numbers_the_rows(cells: Sequence[str]) -> bool:
    """Return whether a column only tells rows apart: all different, and long or counting up."""
    if len(set(cells)) < len(cells) or not all(
        cell.isascii() and cell.isdigit() and len(cell) < 30 for cell in cells
    ):
        return False
    numbers = list(map(int, cells))
    counts_up = len(numbers) > 3 and all(
        later - earlier == 1 for earlier, later in pairwise(numbers)
    )
    return counts_up or (
        len(set(map(len, cells))) == 1
        and (len(cells[0]) > 5 or (len(cells[0]) > 3 and len(cells) > 20))
    )
