import io
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "text",
    [
        'id,memo,usage\n1,",29\n2,",10\n3,,54\n',
        'id,a,b,usage\n1,",",29\n2,x,x,10\n3,",x,54',
        'id,usage,memo\n1,29,"\nsecond line"\n2,10,\n3,54,"\n',
        "id,usage\r\n1,29\r\n2,10\r\n3,54\x1a",
        '"id","usage"\r\n"1","29"\r\n"2","10"\r\n"3","54"\r\n\x1a\r\n',
    ],
)
def test_ditto_marks_and_a_dos_end(batch, column, text):
    assert column(batch(text), "total") == ["6392", "3092", "10411"]


def test_a_stray_quote_may_not_swallow_rows(batch):
    batch('id,usage,memo\n1,29,"same\n2,10,\n3,54,same"\n').refused("Line 2: A quote opens here")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,使用量\nx,29\n", "euc_jp"),
        ("name,usage\n佐藤,29\n", "euc_jp"),
        ("name,usage\nやまだ,29\n", "euc_jp"),
        ("name,usage\nｽｽﾞｷ,29\n", "cp932"),
        ("name,usage\nﾀｶﾊｼ,29\n", "cp932"),
        ("name,usage\n社,29\n", "cp932"),
        ("name,usage\n高橋,29\n", "euc_jp"),
        ("name,usage\nｱｵｷｱｲｺ,29\n", "cp932"),
        ("name,usage\nﾀｶﾊｼｱｲｺｻ,29\n", "cp932"),
        ("name,usage\nｶﾄｳｼｭｳ,29\n", "cp932"),
        ("name,使用量\n山田,29\n", "euc_jp"),
    ],
)
def test_euc_jp_and_cp932_are_told_apart(batch, column, text, encoding):
    assert column(batch(text, encoding=encoding), "name") == [text.split()[1][:-3]]


def test_cp932_is_taken_where_nothing_tells_it_from_euc_jp(batch, column):
    ibm_kanji = b"\xfb\xfc\xfa\xb1"
    assert column(batch(b"name,usage\n" + ibm_kanji + b",29\n"), "name") == ["髙﨑"]


def test_a_late_bad_byte_in_cp932(batch):
    batch("氏名,usage\n".encode("cp932") + b"a,1\n" * 50_000 + b"\x81,1\n").refused(
        "Line 50002: This is not text"
    )


@pytest.mark.parametrize("name", ["utf-16-le", "utf-16-be", "utf-16"])
def test_a_named_utf_16_goes_with_its_mark(batch, column, name):
    content = "\ufeffusage\n29\n".encode(name.replace("16", "16-le") if name == "utf-16" else name)
    assert column(batch(content, f"--encoding {name}"), "usage") == ["29"]
    batch("usage\n29\n", f"--output o.csv --output-encoding {name}")
    assert Path("o.csv").read_bytes().decode("utf-16").startswith("usage,band")


def test_reasons_can_be_written_in_cp932(batch):
    options = (
        "--lang ja --output o.csv --rejects r.csv --summary s.csv --detail --output-encoding cp932"
    )
    assert batch("usage,前回指針,今回指針\n5,1,7\n6,1,7\n", options).status == 3
    assert "6m3" in Path("r.csv").read_text("cp932")


def test_csv_into_a_misleading_name(batch):
    assert "warning: bills.pdf is written as CSV" in batch("usage\n1\n", "--output bills.pdf").err
    assert "warning" not in batch("usage\n1\n", "--output bills.txt").err


def test_cells_cannot_command_a_terminal(batch, monkeypatch):
    screen = io.TextIOWrapper(io.BytesIO(), "utf-8")
    monkeypatch.setattr(screen, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stdout", screen)
    batch("name,usage\n\x1b[2J,29\n")
    assert b"\n\\x1b[2J,29," in screen.buffer.getvalue()


def test_a_bad_byte_far_down_is_given_its_line(batch):
    rows = "見本太郎,29\n" * 100_000
    batch(f"氏名,使用量\n{rows}".encode() + b"\xff,29\n").refused("Line 100002")


# ㈱, Ⅱ and 髙, as Windows writes them in EUC-JP.
VENDOR = b"\xad\xea\xad\xb6\xfc\xe2"
EUC_HEADER = "氏名,使用量\n".encode("euc_jp")


@pytest.mark.parametrize("option", ["", "--encoding euc-jp"])
def test_euc_jp_with_vendor_characters(batch, column, option):
    assert column(batch(EUC_HEADER + VENDOR + b",29\n", option), "氏名") == ["㈱Ⅱ髙"]


def test_fixed_width_euc_jp_with_vendor_characters(write, run, column):
    write("l.yaml", "format: 1\nwidths: [6, 2]\nencoding: euc-jp\ncolumns: {name: 1, usage: 2}\n")
    write("in.txt", VENDOR + b"29\n")
    assert column(run("batch in.txt --layout l.yaml --month 2025-02"), "name") == ["㈱Ⅱ髙"]


@pytest.mark.parametrize("bad", [b"\xff\xff", b"\xa9\xa1", b"\xad\xfe"])
def test_damaged_euc_jp_is_given_its_line(batch, bad):
    rows = "見本太郎,29\n".encode("euc_jp") * 3
    batch(EUC_HEADER + rows + bad + b",29\n").refused("Line 5: This line is not valid EUC-JP")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("name|usage\n佐藤, 鈴木|29\n", ["佐藤, 鈴木"]),
        ('"name", "usage"\n "佐藤, 鈴木" , "29"\n', ["佐藤, 鈴木"]),
        ('usage,name\n29, "a, ""b"", c"\n29, d\n', ['a, "b", c', " d"]),
        ('name,usage\n="0012",="029"\n="a,b",29\n', ["0012", "a,b"]),
        ('"name","usage"\n"=""0012""","=""29"""\n', ["0012"]),
        ('="name"\t="usage"\na="b"\t29\n"x,=""y"",z"\t29\n', ['a="b"', 'x,="y",z']),
    ],
)
def test_pipes_and_spaces_around_quotes(batch, column, text, names):
    result = batch(text)
    assert (column(result, "name"), set(column(result, "total"))) == (names, {"6392"})


@pytest.mark.parametrize(
    ("start", "kind"),
    [
        ('<html xmlns:x="urn:schemas-microsoft-com:office:excel">', "HTML"),
        ("\ufeff\r\n<TABLE border=1>", "HTML"),
        ("MIME-Version: 1.0", "HTML"),
        ('<?xml version="1.0"?>\n<html>', "HTML"),
        ('<?xml version="1.0"?>\n<Workbook>', "XML"),
    ],
)
def test_a_web_page_named_xls(write, run, start, kind):
    write("in.xls", f"{start}\n<tr><td>使用量</td></tr>\n")
    run("batch in.xls --month 2025-02").refused(f"really {kind}", "save it as .xlsx")


def test_a_title_in_angle_brackets_is_no_web_page(batch, column):
    assert column(batch("<tables of readings>\nusage\n29\n"), "total") == ["6392"]
