"""Telling who pays by direct debit, and who pays a collector, from the office's own words."""

import re
from functools import lru_cache

from gasbill.ledger.words import any_of
from gasbill.text.spelling import fold

_DIRECT_DEBIT = any_of(
    "(銀行|預金)?口座(自動)?(振替え?|引き?落と?し?)? (銀行|自動)?引き?落と?し? (自動)?振替え?",
    "口振 自振 自動払込み? (direct)?debit",
)
_COLLECTOR = any_of("(訪問|現金)?集金(払い?)? 訪問 collector collection")
# Words that plainly mean some other way of paying.
_OTHER = any_of(
    "振込 振り込 払込 郵便 現金 持参 窓口 店頭 来[店社] コンビニ カード クレジット",
    "集金 請求書 納付 transfer cash card collect",
)


@lru_cache(256)
def is_direct_debit(method: str | None) -> bool:
    return _is(_DIRECT_DEBIT, method)


@lru_cache(256)
def is_collected(method: str | None) -> bool:
    return _is(_COLLECTOR, method)


def is_unclear(method: str | None) -> bool:
    """Return whether a way of paying is empty, or is in a word or a code that is not known."""
    return not (is_direct_debit(method) or re.search(_OTHER, fold((method or "")[:60])))


def _is(pattern: str, method: str | None) -> bool:
    """Match a word, which may follow its code and be followed by a remark such as (27日)."""
    return bool(re.fullmatch(rf"(\d+[:.]?)?{pattern}(\(.*\))?", fold((method or "")[:60])))
