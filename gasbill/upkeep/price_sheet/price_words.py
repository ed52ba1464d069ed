"""The words of a sheet of prices, as patterns for text that has been through `plain`."""

import unicodedata

from gasbill.ledger.words import any_of

_TABLE = any_of("料金表? 単価表 価格表 料金体系 プラン 料金プラン 契約種別? table plan tariff")
_CODE = any_of("no 番号 コード cd id code number #")
_RATE = any_of(
    "(ガス)?(基準)?(従量|単位)?(料金)?単価 (基準)?(従量|単位)料金 (base)?(unit)?(rate|price)"
)

# What a column holds, by its whole header. Of two columns for one role, the earlier pattern's wins.
ROLES = (
    ("code", f"{_TABLE}({_CODE}|区分)"),
    ("name", f"{_TABLE}(名称?|name)"),
    ("code", any_of("コード cd id code")),
    ("name", any_of("名称 名前 name")),
    ("code", _CODE),
    ("name", any_of(_TABLE, "物件名 建物名 種別 用途")),
    ("basic", any_of("(月額)?基本料金?額? basic(charge)?")),
    ("rate", _RATE),
    ("limit", any_of("(使用量)?(上限値?|まで|迄|以下|至)(使用量)? 上限数量 upto (upper)?limit to")),
    ("limit", any_of("(使用量)?(最大値?|max(imum)?)(使用量|usage)?")),
    ("limit", any_of("(月間)?使用量(区分|範囲|帯)? 適用(範囲|区分) 範囲 usage range")),
    ("lower", any_of("(使用量)?(下限値?|から|超|自)(使用量)? lower(limit)? from over")),
    ("lower", any_of("(使用量)?(最小値?|min(imum)?)(使用量|usage)?")),
)
# A header that may be over a serial number, and a cell that is a code and no name.
BARE_NUMBER = any_of(r"no\.? 番号 #")
CODE = r"[a-z~]*\d[a-z\d~.]*"
# A step's number, as in 単価1 and 第2段階上限.
STEP_NUMBER = r"第?(\d\d?)(?:段階?目?)?"
# What a header may say around the range of usage that it is for.
AROUND_A_RANGE = any_of(_RATE, r"料金 使用量 第\d段階? [()\[\]【】:] の?部?分$ m3")

WITH_TAX = any_of(r"(消費)?税込み? 内税 (tax)?incl(uded|uding|\.)?(tax)? withtax")
WITHOUT_TAX = any_of(
    r"(消費)?税(抜き?|別) 外税 (tax)?excl(uded|uding|\.)?(tax)? (before|without)tax"
)
OLD = any_of("改定前 変更前 現行 旧 ^old ^current")
NEW = any_of("改定後 変更後 新 ^new")
# What tells one set of prices in a sheet from another.
WHICH_PRICES = any_of(WITH_TAX, WITHOUT_TAX, OLD, NEW)
UNIT = any_of("円/?(1?m3|1?[かヶ]?月)? yen(/m3)? /m3 /月 1?m3(あたり|当た?り) m3")
# Rates in this unit are a tenth of what the tariff needs.
PER_TENTH = any_of(r"/0\.1m3 0\.1m3(あたり|当|につき|ごと|毎)")
STATISTIC_LABEL = any_of("合計 平均値? total average")
FIGURE = r"[¥\\]?[\d,.]+[円%]?"
DITTO = any_of('〃 " ″ ′′ 同上 ↑ 々')
# What systems write for a step that has no upper limit.
NO_LIMIT = any_of(r"9{3,}(\.9*0*)? [-ー―~∞]? 以上 一律 (上限)?(なし|無し?) 無制限")

_DASHES = str.maketrans(dict.fromkeys("〜−‐–—-", "~"))


def plain(text: str) -> str:
    """Return a header or a cell without its case, width and spaces, and with ~ for a dash."""
    narrowed = unicodedata.normalize("NFKC", text[:200]).casefold().replace("_", "")
    return "".join(narrowed.translate(_DASHES).replace("立方メートル", "m3").split())
