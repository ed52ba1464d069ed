"""A JSON Schema for the files that users write, so that an editor completes and checks their keys.

It is looser than the loader, which alone judges a file. A test holds the two to the same keys.
"""

import json
from typing import Any

from gasbill.inputs.table import INPUTS
from gasbill.loading.issuer import BILLERS_KEYS, BILLERS_OPTIONAL_KEYS
from gasbill.loading.layout_file import (
    BOOK_KINDS,
    CODED_INPUTS,
    DATE_FORMS,
    HIDDEN_ROWS,
    SEPARATORS,
)
from gasbill.loading.office_file import LIST_KEYS, OFFICE_KEYS
from gasbill.loading.printed import ADJUSTMENT_FIGURES, BILL_FIGURES, GIVEN
from gasbill.loading.rules import HOLIDAY_RULES, LATE_BASES
from gasbill.loading.tariff import TAX_BASES
from gasbill.model.caveat import KINDS, SUBJECTS
from gasbill.model.issuer import NoticeTexts
from gasbill.model.national import EVIDENCE
from gasbill.model.offers import DISCOUNT_BASES, FEE_PARTS
from gasbill.model.rounding import MODES, Roundings
from gasbill.model.tariff import SUBSIDY_RULES

Schema = dict[str, Any]

_TO_FULL_WIDTH = ord("Ａ") - ord("A")

# YAML may read a number, a month or a name as any of these, and gasbill takes each as its text.
_VALUE: Schema = {"type": ["string", "number", "boolean", "null"]}


def _keys(required: str = "", /, **properties: Schema) -> Schema:
    """Return the schema of a mapping with these keys and no others.

    A trailing underscore lets a key be a Python keyword, and a double underscore stands for a
    hyphen.
    """
    named = {key.removesuffix("_").replace("__", "-"): value for key, value in properties.items()}
    return {
        "type": ["object", "null"],
        "properties": named,
        "required": required.split(),
        "additionalProperties": False,
    }


def _values(words: str) -> dict[str, Schema]:
    return dict.fromkeys(words.split(), _VALUE)


def _about(description: str, schema: Schema = _VALUE) -> Schema:
    return schema | {"description": description}


def _by_name(value: Schema) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": value}


def _either(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


def _list(item: Schema = _VALUE) -> Schema:
    return _either({"type": "array", "items": item}, _VALUE)


def _choice(*words: str) -> Schema:
    """Return the schema of one of these words, which the loader takes in any case and width.

    The list is what an editor offers, and the pattern is what it accepts.
    """
    spellings = "|".join("".join(map(_in_any_case_and_width, word)) for word in words)
    return _either(
        {"enum": list(words)}, {"type": ["string", "null"], "pattern": rf"^\s*({spellings})\s*$"}
    )


def _in_any_case_and_width(character: str) -> str:
    forms = dict.fromkeys(character + character.swapcase())
    wide = [chr(ord(form) + _TO_FULL_WIDTH) for form in forms if form.isascii()]
    return f"[{''.join([*forms, *wide])}]"


def _text() -> Schema:
    return _either(_VALUE, _keys(**_values("ja en")))


def _by_month(description: str) -> Schema:
    return _about(description, _either(_VALUE, _by_name(_VALUE)))


def _plan() -> Schema:
    charges = {
        "basic_charge": _about("基本料金 / basic charge"),
        "flow_charge": _about("流量基本料金 / flow charge"),
        "peak_month_charge": _about("最大需要月基本料金 / peak-month charge"),
    }
    rates = {
        "base_unit_rate": _about("基準単位料金 / base unit rate"),
        "unit_rate": _by_month("調整後の単位料金 / finished unit rate"),
    }
    limit = _about("この使用量まで / the largest usage, inclusive")
    adjusted = _about("false なら原料費調整をしない / false for a flat step")
    table = charges | rates | _values("same_as known_up_to")
    table["bands"] = _list(
        _keys(name=_text(), up_to=limit, adjusted=adjusted, accepted_gap=_VALUE, **charges, **rates)
    )
    table["blocks"] = _list(_keys(up_to=limit, adjusted=adjusted, **rates))
    return _keys(
        name=_text(),
        aliases=_list(),
        customers=_choice("household", "business"),
        condition=_text(),
        price_cap=_by_month("この契約種別の上限価格 / this plan's price cap, or none"),
        seasons=_by_name(_keys(**table)),
        **table,
    )


def _adjustment() -> Schema:
    listed = _by_name(_either(_VALUE, _keys("yen_per_m3", **_values("yen_per_m3 accepted"))))
    return _either(
        _choice("none", "unpublished"),
        _keys(
            weights=_about("原料ごとの構成係数 / each feedstock's weight", _by_name(_VALUE)),
            average_price=_about("平均原料価格の算式 / a formula, in place of weights"),
            base_price=_about("基準平均原料価格 / base price, yen per tonne"),
            rate_per_100_yen=_about(
                "100円あたりの調整単価（税抜） / yen per m3 for each 100 yen, before tax"
            ),
            yield_=_about("産気率 / m3 per kg, in place of rate_per_100_yen"),
            threshold=_about("この額未満の変動は調整しない / a smaller move counts as none"),
            price_cap=_by_month("平均原料価格の上限 / price cap"),
            base_prices=_by_name(_VALUE),
            by_month=_about("月別の調整額（支援前） / listed before the subsidy", listed),
            net_by_month=_about("月別の調整額（支援後） / listed net of the subsidy", listed),
        ),
    )


def _offers() -> dict[str, Schema]:
    common = {
        "name": _text(),
        "aliases": _list(),
        "plans": _list(),
        "condition": _text(),
    } | _values("months from until automatic")
    yen = _about("金額。お客さまごとなら given / yen, or given for each customer's own")
    discount = _keys(
        yen=yen,
        combines=_list(),
        excludes=_list(),
        **common,
        **_values("percent max_percent yen_per_m3 cap"),
    )
    fee = _keys(
        "yen", yen=yen, part=_choice(*FEE_PARTS), **_values("taxed tax_rate prorated"), **common
    )
    return {
        "discounts": _about("割引 / discounts", _by_name(discount)),
        "fees": _about("手数料・設備料金など / fees", _by_name(fee)),
        "discount_rules": _keys(
            base=_choice(*DISCOUNT_BASES), **_values("cap cap_per_percent at_zero_usage")
        ),
    }


def _rules() -> dict[str, Schema]:
    days = _keys("up_to from", **_values("up_to from"))
    rounding = _keys("to mode", to=_VALUE, mode=_choice(*MODES))
    payment = _keys(
        late_interest=_keys("percent_per_day", **_values("percent_per_day grace_days")),
        due_date=_keys("day months_after", **_values("day months_after")),
        holidays=_choice(*HOLIDAY_RULES),
        extra_holidays=_list(),
        base=_choice(*LATE_BASES),
        **_values("due_days early_days late_percent"),
    )
    changeover = _keys(
        "date cut",
        date=_VALUE,
        cut=_choice("old", "new"),
        band=_choice("whole-usage"),
        basic_charge=_choice("by-days", "new"),
    )
    steps = dict.fromkeys(Roundings._fields, rounding)
    steps["subtotal"] = _either(rounding, _choice("none"))
    return {
        "rounding": _about("端数処理 / roundings", _keys(**steps)),
        "proration": _about(
            "日割計算 / proration",
            _keys(
                "regular moving",
                regular=days,
                moving=days,
                move__in=days,
                move__out=days,
                month_days=_VALUE,
                suspension_from=_VALUE,
            ),
        ),
        "payment": _about("支払期限と遅収・延滞 / terms of payment", payment),
        "changeover": _about("期間の途中の料金改定 / a revision inside a period", changeover),
    }


def _tariff() -> Schema:
    given = _keys(**dict.fromkeys([*GIVEN, "season"], _either(_list(), _by_name(_VALUE))))
    printed = _keys(
        "month",
        month=_VALUE,
        given=given,
        unit_rates=_by_name(_VALUE),
        **_values(f"{ADJUSTMENT_FIGURES} {BILL_FIGURES}"),
    )
    caveat = _keys(
        "kind message",
        kind=_choice(*KINDS),
        message=_text(),
        advice=_text(),
        about=_list(_choice(*SUBJECTS)),
        plans=_list(),
        bands=_list(),
        discounts=_list(),
    )
    return _keys(
        "format utility name from tax plans",
        format=_VALUE,
        utility=_about("事業者のID / the utility's id"),
        name=_text(),
        aliases=_list(),
        area=_about("供給区域 / supply area", _text()),
        source=_text(),
        from_=_about("最初の検針月 / the first reading month"),
        until=_about("最後の検針月 / the last reading month"),
        confirmed_through=_about("確認済みの最後の検針月 / later months get a caveat"),
        tax=_choice(*TAX_BASES),
        subsidy=_choice(*SUBSIDY_RULES),
        meter_step=_about("指針の単位 / what readings are cut to"),
        adjustment=_about("原料費調整 / adjustment", _adjustment()),
        plans=_about("契約種別 / plans", _by_name(_plan())),
        caveats=_list(caveat),
        printed=_about("お知らせの数値（検算用） / figures for check to recompute", _list(printed)),
        **_values("tax_rate standard_usage change_from_previous_month"),
        **_offers(),
        **_rules(),
    )


def _national() -> Schema:
    def figure(**own: Schema) -> Schema:
        return _either(_VALUE, _keys(evidence=_choice(*EVIDENCE), source=_text(), **own))

    return _keys(
        "format",
        prices=_by_name(_by_name(figure(**_values("yen_per_tonne value accepted")))),
        subsidies=_by_name(figure(programme=_text(), **_values("yen_per_m3 url accepted"))),
        tax_rates=_by_name(figure(rate=_VALUE)),
        **_values("format subsidies_known_through"),
    )


def _layout() -> Schema:
    columns = _by_name(_list()) | {
        "properties": {each.name: _about(each.japanese_name, _list()) for each in INPUTS.values()}
    }
    return _keys(
        "format columns",
        header=_list(),
        columns=columns,
        # A draft leaves these empty, for columns to be moved between them.
        **dict.fromkeys(["ignore", "watch", "undecided"], _either(_list(), {"type": "null"})),
        only=_by_name(_list()),
        skip=_by_name(_list()),
        hidden_rows=_choice(*HIDDEN_ROWS),
        codes=_keys(**dict.fromkeys(CODED_INPUTS, _by_name(_VALUE))),
        dates=_choice(*DATE_FORMS),
        separator=_choice(*SEPARATORS),
        widths=_list(),
        sheets=_list(),
        book=_choice(*BOOK_KINDS),
        sales=_list(),
        **_values("format encoding tariffs utility months_in_headers"),
    )


def schema() -> Schema:
    issuer = _keys(
        "format",
        format=_VALUE,
        issuer=_keys(
            "name",
            **_values("name postcode address phone registration_number accepted_check_digit note"),
            note_by_payment_method=_by_name(_VALUE),
            notice=_keys(**dict.fromkeys(NoticeTexts._fields, _text())),
            window=_about("mm from the sheet's corner", _keys(**_values("left top"))),
            direct_debit=_keys(BILLERS_KEYS, **_values(f"{BILLERS_KEYS} {BILLERS_OPTIONAL_KEYS}")),
        ),
    )
    kinds = {"tariff": _tariff(), "national": _national(), "issuer": issuer, "layout": _layout()}
    options = {key: _list() if key in LIST_KEYS else _VALUE for key in OFFICE_KEYS}
    kinds["office"] = _keys("format office", format=_VALUE, office=_keys(**options))
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "gasbill: a tariff, national figures, an issuer, a layout or an office's options",
        "anyOf": [{"$ref": f"#/definitions/{kind}"} for kind in kinds],
        "definitions": kinds,
    }


def schema_text() -> str:
    return json.dumps(schema(), ensure_ascii=False, indent=1) + "\n"
