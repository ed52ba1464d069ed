import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

import gasbill
from gasbill.ledger.run import cache
from gasbill.sheets import delimited

NOTES = st.text(st.sampled_from('a髙 ,;\t"\r\n=%\\'), max_size=6) | st.just("plain")
CONTRACTS = st.sampled_from(
    [("general", ""), ("heating", "electricity"), ("floor-heating", "set;fuel-switch=2")]
)
USAGES = st.integers(0, 9000).map(lambda tenths: f"{tenths // 10}.{tenths % 10}")


@settings(max_examples=80)
@given(
    rows=st.lists(
        st.tuples(NOTES, CONTRACTS, USAGES, st.sampled_from(["", "10", "30"])), max_size=12
    ),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    block=st.sampled_from([1, 50, 10_000]),
)
def test_any_quoting(batch, monkeypatch, rows, separator, quoting, block):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", block)
    monkeypatch.setattr(cache, "CACHE_SIZE", 3)
    cells = [[note, *contract, usage, days] for note, contract, usage, days in rows]
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(
        [["note", "plan", "discounts", "usage", "days"], *cells]
    )
    result = batch(text.getvalue(), "--verbatim")
    expected, total = [], 0
    for row in cells:
        bill = gasbill.bill(
            row[3], month="2025-02", plan=row[1], discounts=row[2], days=row[4] or None
        )
        kinds = ";".join({caveat.kind for caveat in bill.caveats})
        expected.append(
            [
                *row,
                *map(str, (bill.band, bill.unit_rate, bill.discount, bill.total, bill.tax)),
                kinds,
            ]
        )
        total += bill.total
    assert list(csv.reader(io.StringIO(result.out, newline="")))[1:] == expected
    assert f" {total:,} yen," in result.err
