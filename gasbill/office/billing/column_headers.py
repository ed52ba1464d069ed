"""The Japanese header of each column that gasbill adds to a batch or writes in a summary."""

from collections.abc import Iterable, Mapping

JAPANESE_HEADERS = {
    "balance": "繰越額",
    "band": "料金表",
    "basic_charge": "基本料金",
    "carried": "繰越計上額",
    "caveats": "注意",
    "customer": "お客様番号",
    "days": "使用日数",
    "difference": "差額",
    "discount": "割引額",
    "discount_unused": "割引残額",
    "due_date": "支払期限",
    "early_until": "早収期限",
    "equipment": "設備料金",
    "fee": "手数料等",
    "flow_charge": "流量基本料金",
    "goods": "商品販売額",
    "group": "区分",
    "late_charge": "延滞加算額",
    "late_total": "遅収料金",
    "lines": "明細",
    "month": "検針月",
    "month_defaulted": "検針月の省略",
    "name": "名称",
    "notes": "補足",
    "payment_method": "支払方法",
    "peak_month_charge": "最大需要月基本料金",
    "plan": "契約種別",
    "priced": "計算件数",
    "prorated": "日割",
    "rejected": "エラー件数",
    "rounding": "端数処理",
    "rows": "件数",
    "sale": "商品販売額",
    "sales": "売上額",
    "sales_before_tax": "税抜売上額",
    "skipped": "読み飛ばし行数",
    "subsidy": "支援額",
    "tax": "消費税額",
    "total": "請求額",
    "total_before_subsidy": "支援前料金",
    "total_before_tax": "税抜金額",
    "unit_rate": "単位料金",
    "usage": "使用量",
    "utility": "事業者",
    "volume_charge": "従量料金",
    "warnings": "警告",
}


def column_headers(keys: Iterable[str], language: str, own: Mapping[str, str]) -> list[str]:
    """Return the header for each key. In English it is the key. `own` has one table's Japanese."""
    japanese = {**JAPANESE_HEADERS, **own}
    return [japanese[key] if language == "ja" else key for key in keys]
