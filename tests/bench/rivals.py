"""The bare script's calculation for the office export in Polars, in whole sen."""

import sys

import polars as pl

from tests.bench.bare import BUILT_IN, DISCOUNTS, TABLES
from tests.bench.files import JAPANESE


def _by_band(usage, days, pick):
    """An expression for one figure of the row's band."""
    chain = pl.when(False).then(None)
    for plan, bands in TABLES.items():
        for band in bands:
            fits = (pl.col("契約種別") == JAPANESE[plan]) & (usage * 30 <= days * band[1])
            chain = chain.when(fits).then(pl.lit(pick(band)))
    return chain


def _looked_up(column, table):
    japanese = {JAPANESE[key]: value for key, value in table.items()}
    return pl.col(column).fill_null("").replace_strict(japanese, default=0)


def main(source, target):
    rows = pl.read_csv(source, encoding="cp932", infer_schema=False)
    start, end = (pl.col(name).str.to_date("%Y/%m/%d") for name in ("開始日", "終了日"))
    length = (end - start).dt.total_days() + 1
    usage, days, subtotal, percent = map(pl.col, ("usage", "days", "subtotal", "percent"))
    basic, rate = (
        _by_band(usage, days, lambda band, at=at: int(band[at].replace(".", ""))) for at in (2, 3)
    )
    discount = pl.min_horizontal(subtotal * percent // 100, 6985 * percent // 10)
    (
        rows.lazy()
        .with_columns(
            usage=pl.col("今回指針").cast(pl.Int64) - pl.col("前回指針").cast(pl.Int64),
            days=pl.when((length <= 24) | (length >= 36)).then(length).otherwise(30),
            percent=_looked_up("契約種別", BUILT_IN) + _looked_up("割引", DISCOUNTS),
        )
        .with_columns(
            band=_by_band(usage, days, lambda band: band[0]),
            unit_rate=_by_band(usage, days, lambda band: band[3]),
            subtotal=(basic * days // 30 + rate * usage) // 100,
        )
        .with_columns(discount=pl.when(usage > 0).then(discount).otherwise(0))
        .with_columns(total=subtotal - pl.col("discount"))
        .with_columns(tax=pl.col("total") // 11)
        .drop("usage", "days", "percent", "subtotal")
        .sink_csv(target)
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
