"""The columns of a sales book, and a ledger's own columns of sales."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import N_, _
from gasbill.inputs.table import BLANK, INPUTS, Input
from gasbill.model.month import parse_date
from gasbill.model.numbers import YEN, ZERO, Quantity, exact
from gasbill.model.sales import REDUCED_RATE
from gasbill.text.spelling import narrow

_YEN = Quantity(N_("The amount"), "2124", 999_999_999, -999_999_999, 0, YEN)
_PRICE = _YEN._replace(label=N_("The unit price"), example="118", places=6)
_UNITS = ("l", "ℓ", "リットル", "kg", "本", "個", "台", "缶", "箱", "袋", "枚", "式", "件", "回")
_QUANTITY = Quantity(N_("The quantity"), "18", 9_999_999, -9_999_999, 6, _UNITS)
_LONGEST_ITEM = 200
_RATES_BY_WORD = {
    "非課税|不課税|対象外|免税": ZERO,
    r"軽減|^軽$|^[※*]$|reduced": REDUCED_RATE,
}
_BASES_BY_WORD = {"税込|内税|incl|with ?tax": True, "税抜|税別|外税|excl|before ?tax": False}


class TaxWords(NamedTuple):
    """What a cell, a header or a title says about tax. None is what it leaves open."""

    rate: Decimal | None = None
    is_included: bool | None = None


@exact
def tax_words_in(text: str) -> TaxWords:
    """Find a rate such as 8% or 軽減, and a word such as 税込, anywhere in a text."""
    plain = unicodedata.normalize("NFKC", text[:200]).lower().strip()
    percents = set(re.findall(r"(?<![\d.])(\d\d?(?:\.\d+)?) ?%", plain))
    rates = {Decimal(each) / 100 for each in percents} or {
        rate for pattern, rate in _RATES_BY_WORD.items() if re.search(pattern, plain)
    }
    bases = {basis for pattern, basis in _BASES_BY_WORD.items() if re.search(pattern, plain)}
    return TaxWords(
        rates.pop() if len(rates) == 1 else None, bases.pop() if len(bases) == 1 else None
    )


@exact
def parse_tax(text: str) -> TaxWords:
    """Read how a sale is taxed: 10%, 8, 0.08, 軽減, 非課税, 内税 and so on."""
    plain = narrow(text)
    if re.fullmatch(r"0?\.\d*[1-9]\d*|([58]|[12]\d)(\.0+)?", plain[:20]):
        return TaxWords(Decimal(plain) / (100 if Decimal(plain) > 1 else 1))
    found = tax_words_in(text)
    if found == TaxWords() and not re.fullmatch("標準(税率)?|課税(売上)?|standard", plain.lower()):
        raise GasbillError(
            _("{text} is no rate of tax.", text=quoted(text)),
            _("Write 10%, 8% or 非課税, or leave it empty for the rate on the gas."),
        )
    return found


def _with_a_minus(text: str) -> str:
    """Rewrite a negative figure as accounts show one, such as ▲1,200 or (1,200)."""
    plain = re.sub(r"^(?:[▲△] ?(.*)|\((.*)\))$", r"-\1\2", narrow(text))
    return re.sub(r"^-[¥￥\\]", "-", plain)


def parse_yen(text: str) -> int:
    """Read the amount of a sale or a payment, which is negative for a return or a refund."""
    return int(_YEN.parse(_with_a_minus(text)))


def _parse_price(text: str) -> Decimal:
    return _PRICE.parse(_with_a_minus(text))


def parse_item(text: str) -> str:
    """Read what was sold, as one line."""
    if len(text) > _LONGEST_ITEM:
        raise GasbillError(
            _("{text} is longer than {limit:,} characters.", text=quoted(text), limit=_LONGEST_ITEM)
        )
    return " ".join(text.split())


# Of two columns for one input, the header that is listed first is read.
_TABLE = (
    Input(
        "sale_date",
        parse_date,
        "日付 売上日 売上日付 売上年月日 販売日 取引日 伝票日付 納品日 配達日 配送日 "
        "年月日 月日 date",
    ),
    Input(
        "item", parse_item, "品名 商品名 品目 品目名 商品 商品名称 内容 摘要 product description"
    ),
    Input(
        "quantity",
        lambda text: _QUANTITY.parse(_with_a_minus(text)),
        "数量 売上数量 販売数量 個数 qty",
        numeric=True,
        fillers=BLANK,
    ),
    Input("unit", parse_item, "単位", fillers=BLANK),
    Input(
        "unit_price",
        _parse_price,
        "単価 売上単価 販売単価 売価 price",
        numeric=True,
        fillers=BLANK,
    ),
    Input(
        "amount",
        parse_yen,
        "金額 売上金額 売上額 販売金額 販売額 売上 額 代金 合計 合計金額 yen total",
        numeric=True,
    ),
    Input("tax_rate", parse_tax, "税率 消費税率", fillers=BLANK),
    Input("tax_kind", parse_tax, "税区分 課税区分 消費税区分 軽減 軽減税率", fillers=BLANK),
    Input(
        "tax",
        _parse_price,
        "消費税 消費税額 税額 内消費税 消費税等",
        numeric=True,
        fillers=BLANK,
    ),
)
# What a sales book may have. It knows its customers by the same columns as a ledger does.
SALE_INPUTS = {"customer": INPUTS["customer"], "name": INPUTS["name"]} | {
    each.name: each for each in _TABLE
}
# A ledger's column whose header is an item, and whose cells are amounts.
SALES = "sales"
