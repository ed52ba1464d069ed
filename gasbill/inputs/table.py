"""The one table of inputs. Options, columns, `given` entries and keywords all come through it."""

import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import N_, _, language
from gasbill.inputs.parsers import (
    claims_text,
    parse_claims,
    parse_estimated,
    parse_multiplier,
    parse_period_kind,
    parse_prices,
    says_estimated,
)
from gasbill.model.month import parse_date, parse_month
from gasbill.model.numbers import Quantity
from gasbill.model.quantities import (
    ADJUSTMENT,
    AMOUNT,
    AVERAGE_PRICE,
    CURRENT_READING,
    DAYS,
    FLOW,
    METER_DIGITS,
    OTHER_USAGE,
    PEAK_MONTH_USAGE,
    PREVIOUS_READING,
    READING,
    SUBSIDY,
    UNIT_RATE,
    USAGE,
)
from gasbill.model.request import CLAIM_INPUTS, CUSTOMER_INPUTS, Request
from gasbill.text.spelling import narrow


class Input(NamedTuple):
    """One thing that can be said about a bill: how it is parsed, its headers and its option."""

    name: str
    parse: Callable[[str], object]
    # Column headers that always mean this input. The first is its Japanese label.
    headers: str = ""
    # Headers that mean it only over cells that read as it.
    likely_headers: str = ""
    numeric: bool = False
    # The placeholder and the help of its option, unless each command words that for itself.
    # An option without a placeholder is a flag.
    option: tuple[str, str] | None = None
    # Cells that say "none" although they are not empty, as a pattern.
    fillers: str | None = None

    @property
    def label(self) -> str:
        """The input's name in the current language."""
        return self.japanese_name if language.get() == "ja" else self.name

    @property
    def japanese_name(self) -> str:
        return (self.headers or self.likely_headers).split()[0]

    def is_filler(self, cell: str) -> bool:
        """Return whether a cell stands for an empty one."""
        return bool(self.fillers and re.fullmatch(self.fillers, narrow(cell[:20])))

    def read(self, text: str) -> object:
        """Parse a text, and mark any refusal with this input's name."""
        try:
            return self.parse(text)
        except GasbillError as error:
            error.field = self.name
            raise


def _number(
    name: str, quantity: Quantity, headers: str, likely_headers: str = "", **others: Any
) -> Input:
    parse = quantity.parse if quantity.places else lambda text: int(quantity.parse(text))
    return Input(name, parse, headers, likely_headers, numeric=True, **others)


def _spellings(firsts: str, lasts: str) -> str:
    """Return every header that is one of the first words followed by one of the last."""
    return " ".join(first + last for first in firsts.split() for last in lasts.split())


# Billing systems fill a cell with one of these where there is nothing to record.
BLANK = r"[-ー―/ ]*|なし|0{4}[-/]?00[-/]?00|0{6,7}|9{7}|9999[-/]?(12[-/]?31|99[-/]?99)"
_AS_ABOVE = f"{BLANK}|同上|同左|左に同じ|同じ|本人|住所と同じ"

_NOW, _BEFORE = "今回 当月 今月", "前回 前月 先月"
_READING = "指針 指針値 指示数 指示値 検針値 指数 メーター値 メーター指針 メーター指示数"
_OWN = "顧客別 お客様別 個人別"
_DAY = "検針日 検針年月日 検針日付 検針日時"
_CUSTOMER = "お客様 お客さま 顧客 需要家 得意先 消費者 使用者 契約者 利用者 入居者"
_BUILDING = "建物 建物名 建物名称 物件名 アパート名 マンション名 ビル名"
_ROOM = "部屋 部屋番号 部屋No 号室 室番号"
_CODE = "コード 番号 No CD"
_MAILING = "送付先 郵送先 請求書送付先 請求先"

_TABLE = (
    Input("utility", str, "事業者 ガス会社 ガス事業者"),
    Input(
        "month",
        parse_month,
        "検針月 reading_month 検針年月 検針分 年月 対象月 対象年月",
        "検針月度 検針対象月",
    ),
    Input("prices", parse_prices, "原料価格 price"),
    _number("average_price", AVERAGE_PRICE, "平均原料価格"),
    _number(
        "adjustment", ADJUSTMENT, "単位料金調整額 調整額 原料費調整額", "原料費調整単価 調整単価"
    ),
    _number("subsidy", SUBSIDY, "支援単価 支援額"),
    _number("unit_rate", UNIT_RATE, "", "適用単位料金"),
    Input("plan", str, "契約種別 契約 契約種類 契約名 プラン 料金プラン 契約プラン 料金メニュー"),
    Input(
        "discounts",
        parse_claims,
        "割引 discount 割引種別 割引名 割引制度 適用割引",
        option=(
            "ID[=SIZE]",
            N_("A discount, by id or name, with any percentage or yen of your own. Repeatable."),
        ),
    ),
    Input(
        "fees",
        parse_claims,
        "手数料種別 fee",
        option=(
            "ID[=YEN]",
            N_("A fee that the tariff lists, with any yen of your own. Repeatable."),
        ),
    ),
    Input(
        "reading_date",
        parse_date,
        "",
        f"{_DAY} {_spellings(_NOW, _DAY)} 今回日付 current_reading_date read_date read_at",
        option=("DATE", N_("The day of this reading. It ends the period and sets the month.")),
        fillers=BLANK,
    ),
    Input(
        "previous_reading_date",
        parse_date,
        "",
        f"{_spellings(_BEFORE, _DAY)} 前回日付 last_reading_date previous_read_date prev_read_date",
        option=("DATE", N_("The day of the last reading. The period starts the day after.")),
        fillers=BLANK,
    ),
    Input(
        "moved_in",
        parse_date,
        "",
        "開栓日 開栓年月日 入居日 転入日 供給開始日 move_in move_in_date",
        option=(
            "DATE",
            N_("The day that the supply opened. Inside the period, it is the first day."),
        ),
        fillers=BLANK,
    ),
    Input(
        "moved_out",
        parse_date,
        "",
        "閉栓日 閉栓年月日 退去日 転出日 解約日 move_out move_out_date",
        option=(
            "DATE",
            N_("The day that the supply closed. Inside the period, it is the last day."),
        ),
        fillers=BLANK,
    ),
    _number(
        "days",
        DAYS,
        "使用日数 日数",
        "検針日数 請求日数 算定日数 日割日数 利用日数",
        option=("N", N_("The period's length. A short or long one is prorated.")),
    ),
    Input(
        "period",
        parse_period_kind,
        "期間区分 検針区分",
        "検針種別 異動区分 開閉栓区分",
        option=("KIND", N_("regular (the default), move-in, move-out or supplier-delay.")),
    ),
    Input(
        "start",
        parse_date,
        "開始日 start_date 使用開始日",
        "期間開始日 使用期間開始日 使用期間(自) 使用期間自 期間(自) 期間自 period_start",
        option=("DATE", N_("The period's first day, in place of {@days}.")),
    ),
    Input(
        "end",
        parse_date,
        "終了日 end_date 使用終了日",
        "期間終了日 使用期間終了日 使用期間(至) 使用期間至 期間(至) 期間至 period_end",
        option=("DATE", N_("The period's last day. It also sets the month.")),
    ),
    _number(
        "suspended_days",
        DAYS._replace(minimum=0),
        "供給停止日数 供給中止日数",
        option=("N", N_("Days for which the supplier stopped the supply.")),
        fillers=BLANK,
    ),
    Input(
        "suspended_on",
        parse_date,
        "",
        _spellings("供給停止 供給中止", "日 年月日"),
        option=("DATE", N_("The day that the supplier stopped the supply.")),
        fillers=BLANK,
    ),
    Input(
        "resumed_on",
        parse_date,
        "",
        _spellings("供給再開 供給停止解除", "日 年月日"),
        option=("DATE", N_("The day that a stopped supply was resumed.")),
        fillers=BLANK,
    ),
    Input(
        "paid",
        parse_date,
        "",
        "入金日 支払日 お支払日 収納日 paid_on paid_date",
        option=("DATE", N_("The day of payment, for what paying late adds.")),
        fillers=BLANK,
    ),
    _number(
        "usage",
        USAGE,
        "使用量 gas_usage ガス使用量 今回使用量 当月使用量 今月使用量 検針使用量",
        f"{_spellings(_NOW, 'ガス使用量 消費量')} 消費量 使用数量 consumption "
        "差引使用量 請求使用量 月間使用量",
    ),
    _number(
        "previous_reading",
        PREVIOUS_READING,
        "前回指針 前回指示数 前月指針 前回検針値",
        f"{_spellings(_BEFORE, _READING)} last_reading prev_reading",
        option=("M3", N_("The last meter reading, in place of {@usage}.")),
    ),
    _number(
        "current_reading",
        CURRENT_READING,
        "今回指針 今回指示数 当月指針 今月指針 今回検針値",
        f"{_spellings(_NOW, _READING)} {_READING} reading meter_reading",
        option=("M3", N_("This month's meter reading.")),
    ),
    _number(
        "removed_reading",
        READING,
        "",
        _spellings(
            "取外 取外し 取り外し 取外時 撤去 撤去時 引上 旧メーター 旧メーター取外 交換前",
            _READING,
        ),
        option=("M3", N_("At a meter exchange, the old meter's last reading.")),
        fillers=BLANK,
    ),
    _number(
        "installed_reading",
        READING,
        "",
        _spellings(
            "取付 取付け 取り付け 取付時 設置 設置時 新メーター 新メーター取付 交換後", _READING
        ),
        option=("M3", N_("At a meter exchange, the new meter's first reading.")),
        fillers=BLANK,
    ),
    _number(
        "meter_digits",
        METER_DIGITS,
        "メーター桁数 桁数",
        option=("N", N_("The meter's whole digits, to allow a rollover.")),
    ),
    Input(
        "multiplier",
        parse_multiplier,
        "乗率 メーター乗率 乗数",
        "倍率 メーター倍率",
        numeric=True,
        option=("N", N_("Multiplies the difference of the two readings.")),
        fillers=rf"{BLANK}|0+(\.0+)?",
    ),
    _number(
        "other_usage",
        OTHER_USAGE,
        "合算使用量 旧メーター使用量 旧メータ使用量",
        "取外メーター使用量 交換前使用量 メーター交換時使用量",
        option=("M3", N_("An old or parallel meter's usage to add, or a sub-meter's if negative.")),
        fillers=BLANK,
    ),
    Input(
        "estimated",
        parse_estimated,
        "推定 推定検針",
        "推定区分 推定フラグ 推定有無",
        option=("", N_("The meter was not read. Bill {@usage}, or else {@previous_usage}.")),
    ),
    _number(
        "previous_usage",
        USAGE,
        "",
        _spellings(_BEFORE, "使用量 ガス使用量") + " last_usage prev_usage",
        option=("M3", N_("The last period's usage, for an estimate.")),
        # Only an estimate needs it, so a cell such as 新規 or #N/A must not cost a row its bill.
        fillers=r"\D*|-.*",
    ),
    _number(
        "previous_estimate",
        USAGE,
        "前回推定使用量 前月推定使用量",
        "前回推定量 前月推定量",
        option=("M3", N_("Billed on estimate since the last real reading, and taken off now.")),
        fillers=BLANK,
    ),
    _number(
        "flow",
        FLOW,
        "契約流量 流量 契約最大時間流量 契約使用可能量",
        option=("M3", N_("The contracted flow, for a plan with a flow charge.")),
    ),
    _number(
        "peak_month_usage",
        PEAK_MONTH_USAGE,
        "最大需要月使用量 契約最大需要月使用量",
        option=("M3", N_("The contracted usage in the peak month.")),
    ),
    _number(
        "own_basic_charge",
        AMOUNT._replace(label=N_("The basic charge"), example="1500"),
        "個別基本料金 個別基本料",
        _spellings(_OWN, "基本料金 基本料"),
        option=("YEN", N_("This customer's own basic charge, in place of the table's.")),
        fillers=BLANK,
    ),
    _number(
        "own_unit_rate",
        UNIT_RATE._replace(example="560"),
        "個別単価 個別従量単価 個別単位料金",
        _spellings(_OWN, "単価 従量単価 単位料金"),
        option=("YEN", N_("This customer's own base unit rate. The adjustment still applies.")),
        fillers=BLANK,
    ),
    Input(
        "customer",
        str,
        "",
        f"{_spellings(_CUSTOMER, '番号 コード No ID CD')} "
        "customer_id customer_no customer_number 契約番号 account id",
    ),
    Input(
        "name",
        str,
        "",
        f"氏名 {_spellings(_CUSTOMER, '名 氏名')} お名前 名前 宛名 名称 契約者 customer_name "
        f"{_spellings(_CUSTOMER, '名称')} 入居者 使用者 世帯主 テナント名",
    ),
    Input(
        "address",
        str,
        "",
        f"住所 使用場所 供給場所 所在地 {_spellings(_CUSTOMER, '住所')} "
        f"住所1 住所2 住所3 番地 方書 {_BUILDING} {_spellings(_BUILDING, _ROOM)} 棟 棟名 棟番号 "
        f"{_ROOM} building room room_no room_number",
    ),
    Input(
        "postcode",
        str,
        "",
        f"郵便番号 〒 〒番号 郵便No {_spellings(_CUSTOMER, '郵便番号')} postal_code zip zip_code",
        option=("CODE", N_("The postcode, for an invoice. It changes no amount.")),
        fillers=rf"{BLANK}|0+(-0+)?",
    ),
    Input(
        "payment_method",
        str,
        "",
        _spellings("支払 支払い お支払 お支払い 入金 集金 収納 回収 決済", "方法 区分"),
        option=("METHOD", N_("How the customer pays, for an invoice. It changes no amount.")),
    ),
    Input(
        "meter_number",
        str,
        "",
        f"{_spellings('メーター ガスメーター 計量器', '番号 No ID')} meter_no meter_id",
        fillers=BLANK,
    ),
    Input(
        "payer",
        str,
        "",
        f"{_spellings('請求先 支払者', 'No 番号 コード CD ID')} payer_id payer_no",
        fillers=rf"{BLANK}|0+",
    ),
    Input("mailing_name", str, "", _spellings(_MAILING, "名 氏名 宛名 名称"), fillers=_AS_ABOVE),
    Input(
        "mailing_postcode",
        str,
        "",
        _spellings(_MAILING, "郵便番号 〒"),
        fillers=rf"{_AS_ABOVE}|0+(-0+)?",
    ),
    Input(
        "mailing_address",
        str,
        "",
        _spellings(_MAILING, "住所 住所1 住所2 住所3 建物 建物名 方書 部屋番号"),
        fillers=_AS_ABOVE,
    ),
    # These are judged only when a debit is made, so that an old account costs nobody their bill.
    Input("bank_code", str, "", _spellings("銀行 金融機関", _CODE), fillers=BLANK),
    Input(
        "branch_code",
        str,
        "",
        f"{_spellings('銀行支店 金融機関支店 支店', _CODE)} 店番 店番号",
        fillers=BLANK,
    ),
    Input(
        "account_kind",
        str,
        "",
        f"{_spellings('預金 口座', '種目 種別 種類 区分 科目')} account_type",
        fillers=BLANK,
    ),
    Input("account_number", str, "", "口座番号 口座No bank_account", fillers=BLANK),
    Input(
        "account_holder",
        str,
        "",
        _spellings("口座名義 口座名義人 預金者名 名義 名義人", "カナ (カナ) フリガナ (フリガナ)")
        + " 口座名義 口座名義人 預金者名 カナ名義 カナ口座名義",
        fillers=BLANK,
    ),
    Input("debit_status", str, "", "新規コード", fillers=BLANK),
)
INPUTS = {each.name: each for each in _TABLE}
# Every input but those that only say who the customer is.
PRICING_INPUTS = tuple(name for name in INPUTS if name not in CUSTOMER_INPUTS)


def parse_request(texts: Mapping[str, str | None]) -> Request:
    """Build a request from each input's text. Several discounts or prices are joined by `;`."""
    given = {name: INPUTS[name].read(text) for name, text in texts.items() if text is not None}
    if says_estimated(texts.get("period") or ""):
        given["estimated"] = True
    return Request().updated(**given)


def input_text(name: str, value: Any) -> str:
    """Write an input's value so that its parser gives it back."""
    if name in CLAIM_INPUTS:
        return claims_text(value)
    if name == "prices":
        return ";".join(f"{feedstock}={Decimal(price):f}" for feedstock, price in value)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def typed_request(arguments: Mapping[str, object]) -> Request:
    """Build a request from Python values. Each is held to the same limits as its text would be."""
    return parse_request(as_texts(arguments))


def as_texts(arguments: Mapping[str, object]) -> dict[str, str | None]:
    return {name: as_text(name, value) for name, value in arguments.items()}


def as_text(name: str, value: object) -> str | None:
    """Write a Python value as the command line would take it. A float is refused."""
    if isinstance(value, float):
        raise GasbillError(
            _("{name} is a float, which cannot hold a decimal exactly.", name=name),
            _("Pass an int, a str or a Decimal."),
            field=name,
        )
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Decimal) and abs(value.adjusted()) < 100:
        return f"{value:f}"
    if isinstance(value, Mapping):
        pairs = ((key, as_text(name, item)) for key, item in value.items())
        return (
            ";".join(f"{key}" if item is None else f"{key}={item}" for key, item in pairs) or None
        )
    if isinstance(value, Iterable):
        return ";".join(as_text(name, item) or "" for item in value) or None
    return str(value)
