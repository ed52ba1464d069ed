import json
from pathlib import Path

import pytest


def test_a_csv_file_opens_in_japanese_excel(batch):
    batch("氏名,usage\n髙橋,29\n", "--output out.csv")
    text = (
        "氏名,usage,band,unit_rate,discount,total,tax,caveats\r\n髙橋,29,B,160.79,0,6392,581,\r\n"
    )
    assert Path("out.csv").read_bytes() == text.encode("utf-8-sig")
    batch("氏名,usage\n髙橋,29\n", "--output out.csv --output-encoding shift_jis")
    assert Path("out.csv").read_bytes() == text.encode("cp932").replace(b"\xee\xe0", b"\xfb\xfc")


def test_a_character_that_the_encoding_lacks(batch):
    batch("usage\n1\n29㎥\n", "--output out.csv --output-encoding cp932").refused(
        "Line 3: '㎥' cannot be written in cp932"
    )
    assert not Path("out.csv").exists()


def test_json_lines(batch):
    line = batch('id,usage,id,50%\n007,29,"a""",=1\n', "--format jsonl --discount electricity").out
    assert json.loads(line) == {
        "id": "007",
        "usage": "29",
        "id_3": 'a"',
        "50%": "=1",
        "band": "B",
        "unit_rate": "160.79",
        "discount": 127,
        "total": 6265,
        "tax": 569,
        "caveats": ["assumed-rule"],
    }


def test_formulas_stay_text(batch, column):
    cells = ["=1+1", "@a", "+81-3", "-a", "＝1", "-1200", "-", "a=1"]
    text = "note,usage\n" + "".join(f"{cell},1\n" for cell in cells)
    assert column(batch(text), "note") == [*("'" + cell for cell in cells[:5]), *cells[5:]]
    assert column(batch(text, "--verbatim"), "note") == cells


def test_a_result_never_overwrites_a_column(batch, column):
    result = batch("usage,Total,gasbill_total\n29,1,2\n")
    assert [
        column(result, name) for name in ("Total", "gasbill_total", "gasbill_gasbill_total")
    ] == [["1"], ["2"], ["6392"]]


def test_audit(batch, column):
    result = batch('usage,請求額\n29,"¥6,392"\n29,6400\n', "--audit 請求額")
    assert (result.status, column(result, "difference")) == (3, ["0", "8"])
    assert "Rows that differ from the billed amount: 1." in result.err
    batch("usage,請求額\n29,\n", "--audit 請求額").refused(
        "in.csv:2: 請求額: The billed amount is empty"
    )


def test_finished_bills_can_be_audited(batch):
    assert batch(batch("usage\n29\n").out, "--audit total").status == 0


def test_caveats_are_counted_and_strict_rejects_them(batch):
    text = "usage,discounts\n1,electricity\n2,electricity\n3,\n"
    err = batch(text).err
    assert (err.count("caveat [assumed-rule]"), "(rows: 2)" in err) == (1, True)
    assert "3 in, 1 priced, 2 rejected" in batch(text, "--strict --rejects r.csv").err


@pytest.mark.parametrize(
    "options", ["--output o.xls", "--output o.csv --format xlsx", "--rejects r.jsonl", "--sheet a"]
)
def test_misleading_options(batch, options):
    batch("usage\n1\n", options).refused(status=2)
