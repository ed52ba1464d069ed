"""The words by which a ledger is judged, as data. `vocabulary` holds the functions that use them.

The headers that name an input are in `inputs/table.py`, beside that input. Patterns for headers are
matched after `normal_header`, so they are in lower case and have no spaces, hyphens or units.
"""

from enum import Enum, auto


def any_of(*lines: str) -> str:
    """Return a pattern that matches any of the space-separated patterns."""
    return f"(?:{'|'.join(' '.join(lines).split())})"


# Cells that say yes, no or nothing

TICK = any_of("[○◯〇◎●✓✔☑レ有要1y*] 有り あり はい する 適用 対象 yes true")
CROSS = any_of(r"[×✕☐否n] いいえ 不要 しない 対象外 非適用 no false [¥\\]?0+(\.0+)?[円%]?")
CUBIC_METRES = any_of(r"m3 m\^3 立方メートル 立米")
UNIT = "(単位:?)?" + any_of(CUBIC_METRES, "円 yen 日 days? % 円/m3 m3/[h月] 年月日? y+/?m+(/?d+)?")
OTHER_UNIT = any_of(r"kg t l リットル リッター kwh mj ft3 0\.0*1m3")
GAS = any_of(
    "(都市|天然|一般|lp|プロパン)?ガス(料金|代|使用料|売上|メーター?)?",
    "プロパン lpg? 1[23]a (city|lp)?gas",
    CUBIC_METRES,
)

# A cell that is one figure, with any sign and unit. The group is its size.
FIGURE = r"[-+×x]?[¥￥\\]?-?(\d{1,3}(?:,\d{3})+|\d{1,6}(?:\.\d+)?) ?" + any_of(
    r"円?(/(m3|㎥))? 割 % 倍 m[3³] ㎥ l 日 [かヶケカ]月"
)
CODE = r"[\da-z.]+"
# A number of three or more characters in a remark, unless it measures something.
CODE_IN_A_REMARK = r"(?a)(?<![\w,./:-])[\w-]{3,}+(?![,./:]\d|[円年時件本個号番㎥])"
# A customer's or a room's number, such as A-12 or 101号室.
KEY_CELL = r"\D{0,3}\d[\da-z]*\D{0,2}"
# Text under a table has such marks, and a customer's name has none.
PROSE = any_of(r".*[。、:：!！].* (?=.*[をはがに]).{25,} .*(ます|ください|とおり) .{7,}こと")
# A line that explains a mark such as ▲ matters if it has one of these.
ABOUT_A_BILL = any_of("請求 料金 指針 使用量")

# The forms of a header

UNIT_IN_HEADER = r"[(\[]?(m3(/h|/月)?|円(/m3|/t)?|yen(/m3)?)[)\]]?$|\(日\)$"
# The letters by which a sheet shows its working, as in 前月指針(A) and 使用量(B-A).
WORKING_IN_HEADER = r"^\(?[a-h][).:](?=[^ -~])|(?<=[^ -~])([()a-h=+−]|m3|\(\d\))+$"
PER_CUBIC_METRE = any_of("/m3 m3あたり m3当 単価 単位料金")
ANOTHER_TIME = any_of(
    "前回 前月 先月 前年 昨年 前々 前期 旧 変更前 次回 翌月 来月 予定 予測 平均 累計 年間",
    "希望 推奨 おすすめ 提案 previous ^prev ^last prior ^next ^old average",
)
BEFORE_LAST_MONTH = any_of("前々 前年 昨年 lastyear")
# What may follow a word in brackets, or stand below it, and mean the same as before it.
QUALIFIER = any_of("今回 前回 当月 今月 前月 先月 取外 取付")
# A remark in brackets that leaves a header's meaning as it is.
REMARK_IN_HEADER = (
    r"\(" + any_of("自動 計算 必須 任意 入力 数値 半角 整数 確定 実績 西暦 和暦") + r"+\)$"
)
_DIAL = any_of("末?(メーター|検針|指針|指示|指数|読み|読取)*[数値]? (meter)?(read|value|index)")
# Headers that say little more than when. Their cells show whether they are readings or dates.
BARE_HEADERS = {
    "previous_reading": any_of("前回 前月 先月 prev(ious)? last start(?=.) opening(?=.)")
    + f"{_DIAL}?",
    "current_reading": any_of("今回 当月 今月 curr(ent)? this(?=.) end(?=.) closing(?=.)")
    + f"{_DIAL}?",
}
_WHO = any_of("お客(様|さま) 顧客 需要家 得意先 消費者 使用者 契約者 利用者 組合員 会員 取引先")
# Headers that say whose a row is, beyond those that the table of inputs lists.
IDENTITY_HEADERS = {
    "customer": any_of(f"{_WHO}(管理)?(番号|コード|no|id|cd) account(no|id)"),
    "name": any_of(f"{_WHO}(名|名称|氏名|名前)(1|\\(?漢字\\)?)? 氏名\\(?漢字\\)? 漢字氏名"),
}
MONTH_IN_HEADER = r"(?:(?:令和|r)?\d{1,4}[年/.])?(1[0-2]|0?[1-9])月[分度末]?"
READING_HEADER = any_of("指針 指示[数値] 指数 検針値 メーター?値 積算 累積 reading")
USAGE_HINT = any_of("量 使用$ 消費$ 差引$ 実績$ 立米 m3 usage volume quantity qty consum")
# A landlord's sheet has these beside the gas.
NOT_ABOUT_GAS = any_of("電気 電力 水道 灯油 家賃 共益 管理費 駐車 electric water ^rent$")
NOT_A_USAGE = any_of(r"残 容量 流量 率 kg kwh \(l\) リットル 0\.1", NOT_ABOUT_GAS)
KEY_HEADER = any_of(r"番号$ コード$ 連番 no\.?$ id$ cd$")
CODE_HEADER = any_of(KEY_HEADER, "電話 携帯 〒 郵便 phone tel fax zip")
# Arithmetic cannot tell these from the month's own readings in m3.
OTHER_READING = any_of("小数 単位 倍 見込 予想 [訂修]正前 開栓 閉栓 設置 初期")
# A figure under one of these is a label, such as a telephone number, and no quantity.
LABEL_HEADER = any_of(
    KEY_HEADER,
    "番号 番$ コード 電話 携帯 内線 〒 郵便 順 名$ 地区 区域 班 グループ 年度?$ 年齢 ポイント",
    "code number phone tel fax zip",
)
METER_NUMBER_HEADER = any_of(r"^(ガス)?(メータ|計量?器).?(番号|no|id) ^meter(number|no|id|serial)")
# Whatever stands under one of these names another meter.
LINK_HEADER = any_of("^[親子]メータ 合算先 parent")
PAYMENT_HEADER = any_of("入金 領収 集金 収納 支払 振替 引落 paid payment")
# Money under one of these is no part of the month's bill.
OTHER_MONEY = any_of(
    "保証金 敷金 預か?り 限度 与信 deposit 税 ^tax 増減 差額 前[年月]比",
    f"{BEFORE_LAST_MONTH} 平均 累計 年間 予定 予測 次回 average ^next",
    "(前回|前月|先月|prev|last).*(使用|消費|指針|請求金?額|料金|入金|usage|bill|amount)",
)
# What stands out under one of these has no bearing on a gas bill, unless it has a yen sign.
BESIDE_THE_BILL = any_of(
    "[本台回人件枚]数 本$ 家族 容器 ボンベ シリンダ バルク タンク 残量 配[送達] 納品 充[填てん]",
    r"count$ cylinder tank deliver occupant \((kg|cm|m|m2|kpa|dbm|v)\) kg$ 型式 号数",
    "点検 調査 保安 周知 期限 期日 検満 満了 調整器 ホース 消火器 警報器 expir inspect",
    "部屋 号室 室番 階 棟 ^room floor 駐車(場|位置|区画)(no|番号)? 口座 銀行 金融 支店",
    "担当 検針[員者] 紹介 連絡先 大家 家主 所有 オーナー",
    OTHER_MONEY,
    f"{PAYMENT_HEADER}(年月)?(日|date) (電気|電力|水道).*(指針|量|メータ|前回|今回)",
)
# When a row was typed or saved, which may be on any day.
RECORD_STAMP = any_of("更新 作成 入力 出力 印刷 発行 送信 created updated koshin")
NO_READING_DATE = any_of(BESIDE_THE_BILL, RECORD_STAMP, "請求 伝票 計上 締")
# A column with this says how each meter was read.
HOW_READ_HEADER = any_of(
    "(検針?|読み?取り?|計量|通信|受信|取得|指針|データ|入力|kenshin|read(ing)?)"
    "(区分?|方[法式]|手段|状[態況]|結果|種[別類]|フラグ|元|kbn?|type|method|status|source|flag)",
    "^異動区分$ ^期間区分$ ^(不在|認定|見込み?|みなし|概算|申告|再検針?)(フラグ|区分|有無)?$",
)
ROOM_HEADER = any_of("部屋 号室 室番 ^room")
# The parts of an address that follow its street, in their order.
BUILDING_HEADERS = (any_of("建物 物件 アパート マンション ビル building"), "棟", ROOM_HEADER)
TAX_BASIS = any_of("税込み? 税抜き? 税別")
SHEET_OF_CUSTOMERS = any_of("顧客 得意先 需要家 お客 名簿 マスタ customer")
SHEET_OF_SALES = any_of("売上 販売 sale")
SHEET_OF_PAYMENTS = any_of("入金 収納 集金 領収 回収 payment receipt")
MOVE_HEADER = any_of("開栓 閉栓 入居 退去 転入 転出 異動 日割 prorat")
MONTHS_HEADER = "^(請求|使用|対象)?月数$"
DAYS_HEADER = any_of("日数 days")
BILLING_HEADER = any_of("請求 調定 売上 計上 処理 billing")
VALVE_HEADER = "栓"
VAGUE_HEADER = any_of("区分 種別 種類 タイプ type class")
APPLIANCE_HEADER = any_of("給湯 暖房 コンロ 熱源 厨房 調理 器具 機器 併用 セット 他社")
RATE_TABLE_HEADERS = (any_of("基本料金? basic"), any_of("単価 単位料金 従量 rate"))
# The upper limit of a step in a table of prices.
LIMIT_HEADER = any_of("上限 まで$ 以下$ ^upto$ limit$")
SHEET_WITHOUT_READINGS = any_of("料金表 単価 早見表 集計 ^合計 ^総括 summary ^rates?$ ^tariffs?$")
# Columns that hold something of one month, such as its tax, its payment or how it was read.
MONTHLY_HEADER = any_of(
    "^(今回|当月|今月) 消費税(?!率|区分) 税額 ^[内外]税$ ^tax$",
    "入金(?!区分|方法|口座) 領収 未収 支払期[限日] 増減 差額 前[月年]比",
    "検針(済|状態|状況|区分|結果|フラグ) (通信|受信|取得)(状態|状況|結果) 請求(状態|状況|済)",
    "(前回|前月|先月|前年|前々).*(量|額|料金)$",
)
# Sums of money that a customer pays every month.
STANDING_HEADER = any_of(
    "設備 リース レンタル 貸 賃 警報器 共益 管理費 駐車 月額 定額 equipment rent"
)
# gasbill's own bills have all of one of these lists of headers, and may have the others.
OWN_OUTPUT = (
    ("band", "unitrate", "total", "tax", "caveats"),
    ("料金表", "単位料金", "請求額", "消費税額", "注意"),
)
OWN_COLUMN = any_of(
    "difference discount discountunused duedate earlyuntil fee late.* lines notes monthdefaulted",
    "prorated totalbefore.* utility month plan usage days basiccharge volumecharge",
    "差額 割引額 割引残額 支払期限 早収期限 手数料等 遅収料金 延滞加算額 明細 補足 検針月の省略",
    "日割 支援前料金 税抜金額 事業者 検針月 契約種別 使用量 使用日数 基本料金 従量料金",
    "(discount|fee|割引額|手数料等):.* goods 商品販売額 carried 繰越計上額",
)


class Subject(Enum):
    """What a header is about, where that has to do with a bill."""

    # What the office billed, which no bill is worked out from.
    TOTAL = auto()
    # The same, if most rows have one. On a few rows it is an extra amount.
    AMOUNT = auto()
    # The prices at which the office bills a row, which may be the customer's own.
    BASIC_CHARGE = auto()
    UNIT_RATE = auto()
    # Any other figure that goes into a gas bill, such as the volume charge.
    PART = auto()
    BALANCE = auto()
    # Any other sum of money.
    MONEY = auto()
    # A sum of money if its cells look like a rent, and otherwise a model or a date.
    EQUIPMENT = auto()
    DISCOUNT = auto()
    PLAN = auto()
    PERIOD = auto()
    MONTH = auto()
    MULTIPLIER = auto()
    DECIMALS = auto()
    UNIT = auto()
    USAGE = auto()
    EXCHANGE = auto()
    # What is sold on each row.
    GOODS = auto()
    # Whether each row is to be billed.
    BILLABLE = auto()
    # The state of a supply or of its reading, often in codes.
    STATE = auto()


_CLASS = any_of(r"コード 区分 種別 種類 タイプ ランク 体系 番号 no\.? cd id code type class name")
_THIS_TIME = "^(今回|当月|今月)?ご?"
_TAX_BASIS = r"(\(.*\)|税込み?|税抜き?)?$"
_WHOSE_PRICE = "^(今回|当月|今月)?(個別|特別|契約|適用|税込|税抜)?(ガス)?"
# The first pattern that is found in a header gives its subject. None is no subject at all.
SUBJECTS: tuple[tuple[Subject | None, str], ...] = (
    (
        Subject.TOTAL,
        _THIS_TIME
        + any_of(
            "(差引|合計|総)?請求(金?額|合計額?|予定額) 合計(金?額|請求額)? 総額 料金(合計)?",
            "ガス(使用)?(料金?|代)(合計|計)? 税込(金?額|料金|合計|請求額) (調定|振替|引落し?)金?額",
            "total(amount|due|charge)? billed(amount)? (bill|invoice)amount amountdue",
        )
        + _TAX_BASIS,
    ),
    (Subject.AMOUNT, _THIS_TIME + any_of("金額 売上(金?額|高)? amount charge") + _TAX_BASIS),
    (Subject.EXCHANGE, "(交換|取替|取外|取付|撤去|旧メー|新メー).*(指針|指示|指数|検針値|使用量)"),
    (Subject.PERIOD, MONTHS_HEADER),
    (None, any_of("[回月件]数$ 期限 期日 締 方法 銀行 金融 口座(番号|名義) 限度 与信")),
    (Subject.BALANCE, any_of("繰り?越 未収 未[納払] 滞納[額金] 残高 売掛 請求残 balance arrears")),
    (None, ANOTHER_TIME),
    (None, f"^{NOT_ABOUT_GAS}(?!.*[割セ])"),
    (None, any_of("入金 領収 集金 収納 預か?り 保証金 敷金 増減 差額 paid payment deposit")),
    (None, any_of("消費税 税額 税率 税区分 ^[内外]税$ ^tax")),
    (
        Subject.PLAN,
        any_of(
            f"(料金|単価|tariff|rate|price)表?{_CLASS} (料金|単価)表 特約 約款 プラン メニュー",
            f"^(ガス)?契約(種別|種類|区分|タイプ|種){_CLASS}?$ ^contracttype ^plan(?![tn]) ^tariff",
            "(暖房|空調|給湯|コージェネ|選択|業務用).*契約$",
        ),
    ),
    (Subject.DECIMALS, any_of("小数 decimal")),
    (Subject.MULTIPLIER, any_of("乗率 乗数 倍率 係数 (補正|換算)[率値]?$ multiplier factor")),
    (Subject.UNIT, any_of("^(使用量|数量|計量)?単位$ ^(unit|uom)$")),
    (Subject.BASIC_CHARGE, _WHOSE_PRICE + any_of("基本料金?額? basiccharge") + _TAX_BASIS),
    (
        Subject.UNIT_RATE,
        _WHOSE_PRICE + any_of("(従量|基準)?(単価|単位料金) unit(rate|price)") + _TAX_BASIS,
    ),
    (
        Subject.PART,
        any_of(
            "基本料 従量 小計 税抜 早収 遅収 端数 [原燃]料費?調整",
            "単価 単位料金",
            "(basic|volume)charge subtotal ^unit(rate|price)",
        ),
    ),
    (Subject.MONEY, any_of(r"(割引|値引き?|減免)金?額 \(円\)$")),
    (Subject.DISCOUNT, any_of("割引 値引 減免 減額 (?<![日役分])割$ discount rebate")),
    (
        Subject.MONEY,
        any_of(
            r"(料金?|額|代金?|費|金|円|fees?|charges?|amount|price|cost|yen)\d?(\(.*\))?$",
            "(リース|レンタル|調整|支援|補助|加算)$",
        ),
    ),
    (Subject.EQUIPMENT, any_of("^(警報器|器具|設備|機器)$")),
    (
        Subject.USAGE,
        any_of(
            "^(請求|補正|調整|換算|確定|合算|合計|差引|認定|推定|実|子メーター?).{0,2}(使用量|量)$",
            r"^(使用量|usage)\(?(\d|合計|計|補正後?|調整後?)\)?$",
        ),
    ),
    (
        Subject.PERIOD,
        any_of(
            "日割 prorat ^ご?(使用|利用|請求|検針|算定|対象)?(期間|日数) ^(billing)?(period|days)",
            "^(開栓|閉栓|開閉栓|入居|入?退去|転入|転出|異動)(年月)?日 ^(from|to|自|至)$",
        ),
    ),
    (
        Subject.MONTH,
        any_of(
            "^ご?(請求|利用|使用|調定|売上|計上|処理)?(対象)?(年?月|月[度分])$",
            "^(billing|usage)month$",
        ),
    ),
    (Subject.GOODS, any_of("^(商品名?|品名|品目|費目|種別|取引区分|product|item|service)$")),
    (Subject.BILLABLE, any_of("^請求(対象|要否|有無|可否)?$ ^請求対象(区分|フラグ)$ ^billable$")),
    (
        Subject.STATE,
        any_of(
            "(検針|供給|開閉栓?|開栓|通信|受信|取得|請求|入居|有効|異常|エラー)"
            "(状態|状況|区分|結果|フラグ|flg|ステータス|コード$)",
            "(使用|利用|契約)(状態|状況|ステータス)",
            "^(状態|状況|ステータス|結果|有効)$ 検針済 status ^(result|active)$",
        ),
    ),
)
# A header with this has codes, of which one is the ordinary state, and not ticks.
CODED_HEADER = "区分$"
# Under a header with this, a row without a tick is not to be billed.
TICKED_IF_BILLED = "対象"
# What may follow a word such as 休止 in the header of a column of ticks.
FLAG_SUFFIX = any_of("フラグ 区分 有無 済み? 中 flg flag")
# Under 契約区分, these are a class of customer and no plan.
CLASS_OF_CUSTOMER = any_of("家庭用 一般(家庭用?)? 個人 法人 通常 標準")
# Under 検針区分, these say how a meter was read, and nothing about the period.
WAY_OF_READING = any_of(
    "(自動|手動|訪問|遠隔|集中|無線|目視|一般|実|ハンディー?)(検針|監視)? 検針済み? 正常 lpwa ncu"
)
# Under a header about a state, these say that the reading failed.
FAILURE = any_of(r"ng 異常 失敗 エラー 未 不在 (comm\w*)?error fail(ed|ure)? timeout offline")


class RowState(Enum):
    """What a word in a row says about its bill."""

    CLOSED = auto()
    UNREAD = auto()
    ESTIMATED = auto()
    # A state in which no row has any usage, whatever it is called.
    IDLE = auto()
    NOT_BILLED = auto()
    NOT_GAS = auto()
    OPENED = auto()
    OTHER_AMOUNT = auto()
    # A remark with some m3 or yen.
    QUANTITY = auto()
    # Few rows were read in this way.
    RARE = auto()


# These count anywhere in a cell, such as a name or a remark. Each starts with a plain character,
# by which a column is searched quickly.
WORDS_IN_A_CELL = {
    RowState.CLOSED: any_of(
        "閉栓(?<!開閉栓) 休止 空室 空き?家 空き?部屋 未入居 解約 退[去居] 転出 供給停止 停止中",
        "募集中 転居 引っ?越[し済] ガス(を)?止め ｸｳｼﾂ ﾍｲｾﾝ",
    ),
    RowState.UNREAD: any_of(
        "未検針 検針(不[能可]|でき[ずな]|漏れ|もれ) 未受信 欠測 読み?取り?(不[能可]|エラー)",
        "通信(エラー|ｴﾗｰ|異常|不[良能可]|失敗|断)",
    ),
    RowState.ESTIMATED: any_of("推定"),
    RowState.NOT_BILLED: any_of(
        "請求書?(は|を)?(対象外|停止|保留|除外) 請求(は|を)?(不要|な[しい]|無し?|しない|せず)",
        "非請求 親(メータ|ﾒｰﾀ)[ーｰ]? 自家(使用|消費|用(?!車)) 当社使用",
    ),
    RowState.OPENED: any_of("入居(?![者状中])", "開栓(?!中)"),
    RowState.OTHER_AMOUNT: any_of(
        "日割 円引 %引 ％引 値引 割引 セット割 減免 減額 半額",
        "料金(無料|な[しい]) 月は?無料 ため無料 合算 返金 相殺 免除",
        "隔月検針 月分(?<=[2-9２-９][かヶケカヵ]月分)",
        r"特別(単価|料金) 単価\d 旧(指針|メータ)",
    ),
    RowState.QUANTITY: any_of(
        r"円(?<=[\d千万百]円) ¥(?=\d) ￥(?=\d) 割(?<=\d割) ㎥(?<=[\d\s]㎥)(?![/メ])",
        r"m(?<=[\d\s]m)[3³](?![/\dメ]) ｍ(?<=\dｍ)[3３] 立(?<=\d立)[方米] リューベ(?<=\dリューベ)",
    ),
}
# These count only as a whole cell, since 見本電気 is a customer and 水道町 an address.
WHOLE_CELLS = {
    RowState.CLOSED: any_of(
        "空 空き 停止 撤去 撤去済 廃止 中止",
        "closed vacant inactive suspended terminated disconnected",
    ),
    RowState.UNREAD: any_of("未検 unread"),
    RowState.NOT_BILLED: any_of("親 社用 無償 削除 除外 無効 deleted"),
    RowState.NOT_GAS: any_of(
        "電[気力](料金|代|メーター?)? 水道(料金|代|メーター?)? 上下?水道? 灯油 重油",
        "electric(ity)? water kwh",
    ),
}
# Close behind a word, these show that it is not about this month's bill, as in 3月退去予定.
NOT_NOW = any_of("予定 予約 希望 検討 案内 時 の際 後 な[しい] 無し? 不[可要] 解除 再開 終了 歴")
# A word that an opening or closing date explains.
PRORATED = "日割"
# Beside 入居 or 開栓, these show that it is news, and not a state.
RECENT = any_of(r"\d 新規 途中 今月 先月")
# The government's subsidy is in every bill already.
SUBSIDY = any_of("政府 支援 補助 激変緩和 負担軽減")

# A sales book

# A line with one of these was paid on the spot, was cancelled or is free.
NOT_ON_ACCOUNT = any_of(
    "^現$ 代引 ^サービス品?$ 無料$",
    "現金(?!以外) 現収 現売 領収済 (支払い?|入金|集金)済 取り?消 無償 ^cash$ ^void$",
)
# An item that is no sale to add to a gas bill.
NO_GOODS = any_of(f"^{GAS}$ ^(ご?入金|振込|振替|集金|口座振替) 繰り?越 ^消費税 ^(基本|従量)料金")
# An item that adds up the lines above it, although its row has a date and a customer.
SUBTOTAL_ITEM = r"^\W*計\W*$|([小合総累中日月]|様|月分)計額?\W*$|^(sub)?total$"
# A line of a payments book with one of these may be money that never came, or that went out.
# A longer remark, such as 振替不能分, is usually about the debt that is now paid.
NOT_RECEIVED = any_of(
    "^(口座)?(振替|引落し?)?不能$ ^(資金|残高)不足$ ^未(入金|収|納)$ ^(入金)?(予定|取り?消し?)$",
    "^不渡り?$ ^bounced$ ^void$ ^unpaid$",
    "^(ご|過入金|現金|振込)?(返金|還付|出金|払い?戻し?)(分|済み?)?$ ^refund$",
)
# In a payments book, such a column changes what the amount beside it settles.
BESIDE_A_PAYMENT = any_of("手数料 値引 相殺 返金 出金 還付 貸倒 調整 fee refund discount")
PAID_HEADER = any_of("^(入金|領収|集金|受取|現金)(金?額)?$ ^paid$")
DISCOUNT_HEADER = any_of("値引 割引 返品 discount")
TAKEN_BACK = "(^|[^\\d円%])" + any_of("返品 返金 値引き? 赤伝 ^return ^refund") + r"分?\)?$"
# An item that begins or ends with one of these may be at the reduced rate.
MARKED_AS_REDUCED = r"^[※*]|[※*]$|\(軽\)"
RATE_OF_TAX = any_of(r"軽減 [非不]課税 税率 ^(8|10)%$")
# Food and drink bear the reduced rate. What they are served from does not.
FOOD = "^(?!.*(サーバ(?!.*ボトル)|レンタル|リース|保証|メンテ|器|機|ポンプ|修理))" + any_of(
    ".*(宅配水|天然水|飲料|ミネラル|ウォーター|ボトル水|水ボトル|クリクラ|アクアクララ|water)",
    ".*(コシヒカリ|こしひかり|あきたこまち|ひとめぼれ|[お緑麦]茶$|ジュース)",
    r"[お白玄新精]?[水米]($|[\s(\d])",
)

# Rows that are no customer's

_TOTALS = any_of("合計 総計 小計 総合計 集計 累計 中計 月計 総数")
TOTAL_LABEL = any_of(
    rf"{_TOTALS}(欄|行|値|金?額|使用量|数量)?(\(.*\)|:?\d+件)? (grand|sub)?totals?(\(.*\))?",
    r"全?\d+件 全[体件] 計",
)
# A label that names the group which is added up, such as 本町計 or 東地区合計. Nobody is so called.
GROUP_TOTAL_LABEL = (
    ".*" + any_of("[合総小町区班棟階頁店所部課者別月] ページ 団地 丁目 ルート コース") + "計"
)
LIKE_A_TOTAL = any_of(rf".*(計|total)(\(.*\)|\d+件)? {_TOTALS}[\W\d].* total\W.* sum all")
ENDS_IN_AN_ORDINARY_WORD = ".*[設時会統主家生余圧度量重]計"
# These are people's names too, so no arithmetic makes such a row a total.
LIKE_A_PERSON = any_of(r".*一計 .+\s[^\s合総小中累集町区班棟階頁月]計 max min")
STATISTIC = any_of("平均値? 件数 戸数 最[大小高低]値? average count")
REMARK = any_of(r"以上 以下余白 [【■◆].* ※.* 注[):].* \d+(/\d+)?(ページ|頁) ={3,}")
# Numbers that systems give to a row of totals, to sort it last or first.
DUMMY_NUMBER = "9{3,}|0+"
# For speed, rows that may be totals are first found by these fragments of the labels above. A new
# label must match one of them too.
PART_OF_A_LABEL = "計(?<![設時会]計)"
START_OF_A_LABEL = any_of(r"\d+件 全 平均 件数 戸数 最[大小高低] 総数")
LATIN_LABEL = any_of("all average sum count max min")
# A number with one of these is a count or a page, and no customer's.
NOT_A_CUSTOMERS_NUMBER = any_of("計 件 頁 ページ")
