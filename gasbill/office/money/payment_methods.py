"""Telling who pays by direct debit, and who pays a collector, from the office's own words."""

import re
from functools import lru_cache

from gasbill.ledger.words import any_of
from gasbill.text.spelling import fold

_DIRECT_DEBIT = any_of(
    "(銀行|預金)?口座(自動)?(振替え?|引き?落と?し?)? (銀行|自動)?引き?落と?し? (自動)?振替え?",
    "口振 自振 (ゆうちょ|郵貯|郵便)?(自動払込み?|自払) (direct)?debit",
)
_COLLECTOR = any_of("(訪問|現金)?集金(払い?)? 訪問 collector collection")
_DAY_OR_BANK = any_of(r"(毎月)?(\d+|末)日? \w*(銀行|信金|金庫|信組|組合|農協) ゆうちょ ja")
# Words that plainly mean some other way of paying.
_OTHER = any_of(
    "振込 振り込 (?<!自動)払込 現金 持参 窓口 店頭 来[店社] コンビニ カード クレジット",
    "集金 請求書 納付 transfer cash card collect",
)


@lru_cache(256)
def is_direct_debit(method: str | None) -> bool:
    return _is(_DIRECT_DEBIT, method)


@lru_cache(256)
def pays_a_collector(method: str | None) -> bool:
    return _is(_COLLECTOR, method)


def is_unclear(method: str | None) -> bool:
    """Return whether a way of paying is empty, or is in a word or a code that is not known."""
    return not (is_direct_debit(method) or re.search(_OTHER, fold((method or "")[:60])))


def _is(pattern: str, method: str | None) -> bool:
    """Match a word, which may follow its code, and be followed by a day or a bank in brackets."""
    return bool(
        re.fullmatch(rf"(\d+[:.]?)?{pattern}(\({_DAY_OR_BANK}\))?", fold((method or "")[:60]))
    )
