"""Reading the inputs that are more than one number or date."""

import re
from collections.abc import Iterable
from decimal import Decimal

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language, mention_pair
from gasbill.model.national import FEEDSTOCKS
from gasbill.model.numbers import YEN
from gasbill.model.quantities import MULTIPLIER, PERCENT, PRICE, SERIES, SIGNED_AMOUNT
from gasbill.model.request import MOVE_IN, MOVE_OUT, PERIOD_KINDS, REGULAR, SUPPLIER_DELAY, Claim
from gasbill.text.figures import digits
from gasbill.text.spelling import fold, narrow, unknown_choice

MAX_LIST_LENGTH = 1000
_ESTIMATE_WORDS = "推定 推定検針 推定値 estimated"
PERIOD_WORDS = {
    REGULAR: f"定例 通常 定期 定例検針 定期検針 通常検針 継続 実測 {_ESTIMATE_WORDS}",
    MOVE_IN: "開栓 入居 開始 転入 開栓検針",
    MOVE_OUT: "閉栓 退去 解約 転出 閉栓検針",
    SUPPLIER_DELAY: "事業者都合 当社都合",
}
_PERIODS = {
    fold(word): kind for kind, words in PERIOD_WORDS.items() for word in (kind, *words.split())
}
_NOTHING = ("", "none", "なし", "無し", "無", "割引なし", "ー", "―", "×")
_CLAIM = (
    r"([^;,、|+/=\r\n]*(?:(?<=#N)/A)?)"  # a name; #N/A stays whole, so that an error can show it
    r"(?:(=)\s*(\+?(?:[^;,、|+/\s]|(?<=\d),(?=\d))*"  # a size, with any sign and thousands commas
    r"(?: ?(?:%|円|yen\b))?))?"
)
_FEEDSTOCKS = {"プロパン": "propane", "ブタン": "butane"}


def parse_period_kind(text: str) -> str:
    """Read a kind of period from its English name or a word such as 開栓."""
    if kind := _PERIODS.get(fold(text)):
        return kind
    japanese = [words.split()[0] for words in PERIOD_WORDS.values()]
    raise unknown_choice(text, japanese if language.get() == "ja" else PERIOD_KINDS)


def says_estimated(text: str) -> bool:
    """Return whether a text, such as the kind of a period, is a word for an estimate."""
    return fold(text[:100]) in _ESTIMATE_WORDS.split()


def parse_estimated(text: str) -> bool | None:
    """Read whether a usage is an estimate. "No" is the same as not saying."""
    if says_estimated(text) or fold(text) in ("true", "yes"):
        return True
    if fold(text) in ("false", "no", "actual") or _PERIODS.get(fold(text)) == REGULAR:
        return None
    raise unknown_choice(text, ("推定", "実測") if language.get() == "ja" else ("true", "false"))


def parse_multiplier(text: str) -> Decimal:
    """Read a meter's multiplier, such as 10, ×10 or 10倍."""
    multiplier = MULTIPLIER.parse(re.sub("^[×x]", "", narrow(text)))
    if not multiplier:
        raise GasbillError(_("The multiplier cannot be 0."), _("Give 1, or leave it out."))
    return multiplier


def parse_price(name: str, text: str) -> Decimal:
    """Read a price: yen per tonne for a national feedstock, or any figure for an own series."""
    return (PRICE if name in FEEDSTOCKS else SERIES).parse(text)


def parse_prices(text: str) -> tuple[tuple[str, Decimal], ...]:
    """Read a list of prices such as "lng=92320;lpg=92040"."""
    prices: dict[str, Decimal] = {}
    for item in re.split(r"[;,、\s]+(?=[^\W\d][\w.-]*\s*=)|;", _within_limit(text)):
        match = re.fullmatch(r"(\w[\w.-]{0,63})\s*=(.*)", item.strip())
        if not match:
            raise GasbillError(
                _("{text} is not a feedstock with its price.", text=quoted(item)),
                _("Write it like {example}.", example=mention_pair("prices", "lng", "92320")),
            )
        name = _FEEDSTOCKS.get(match[1], match[1].lower())
        if name in prices:
            raise GasbillError(_("{name} is given twice.", name=name), _("Give one of them."))
        prices[name] = parse_price(name, match[2])
    return tuple(prices.items())


def parse_claims(text: str) -> tuple[Claim, ...]:
    """Read a list of discounts or fees. A space does not split it, since a name may have one."""
    if is_nothing(text):
        return ()
    claims = []
    for name, equals, size in re.findall(_CLAIM, _within_limit(text)):
        if equals:
            claims.append(sized_claim(name.strip(), size))
        elif name.strip():
            claims.append(Claim(name.strip()))
    return tuple(claims)


def claims_text(claims: Iterable[Claim]) -> str:
    """Write some discounts or fees as `parse_claims` reads them."""
    units = {None: "", "%": "%", "yen": "円"}
    return ";".join(
        name if size is None else f"{name}={digits(size)}{units[unit]}"
        for name, size, unit in claims
    )


def sized_claim(name: str, size: str) -> Claim:
    """Make a claim with its percentage or amount, and the unit if one was written."""
    if narrow(size).endswith("%"):
        return Claim(name, PERCENT.parse(size), "%")
    has_yen_sign = any(sign in size for sign in YEN)
    return Claim(name, SIGNED_AMOUNT.parse(size), "yen" if has_yen_sign else None)


def is_nothing(text: str) -> bool:
    """Return whether a text is empty or a word for "none"."""
    return fold(text[:100]) in _NOTHING


def _within_limit(text: str) -> str:
    if len(text) > MAX_LIST_LENGTH:
        raise GasbillError(
            _(
                "{text} is longer than {limit:,} characters.",
                text=quoted(text),
                limit=MAX_LIST_LENGTH,
            ),
            _("Shorten it. Ids are shorter than names."),
        )
    return narrow(text)
