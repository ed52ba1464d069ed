import io
import sys

import pytest

HEADER = "band,unit_rate,discount,total,tax,caveats"
FEBRUARY = "B,160.79,0,6392,581,"


def test_other_columns_pass_through(batch):
    result = batch('id,Usage,note\n007,29," a,""b""\r\nc "\n')
    assert result.out == f'id,Usage,note,{HEADER}\n007,29," a,""b""\r\nc ",{FEBRUARY}\n'
    assert "Columns used: usage=Usage." in result.err
    assert "Total: 29 m3, 6,392 yen, of which tax 581 yen." in result.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le"])
@pytest.mark.parametrize(("separator", "newline"), [(",", "\r\n"), ("\t", "\n"), (";", "\r")])
def test_as_clerks_save_it(batch, column, encoding, separator, newline):
    rows = [
        "2025年2月 使用量一覧",
        "",
        "氏名|ご使用量（m3）|契約種別|割引",
        "髙橋①|２９|一般|なし",
        "",
        "|||",
        "佐藤|29|家庭用ガス暖房契約",
    ]
    result = batch(newline.join(rows).replace("|", separator), encoding=encoding)
    assert (column(result, "氏名"), column(result, "total")) == (
        ["髙橋①", "佐藤"],
        ["6392", "6201"],
    )
    assert "Blank rows skipped: 2." in result.err


def test_the_first_japanese_comes_late(batch, column):
    result = batch("name,usage\n" + "a,1\n" * 300_000 + "髙橋,29\n", encoding="cp932")
    assert result.out.endswith(f"髙橋,29,{FEBRUARY}\n")


def test_stdin(run, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO("検針月,使用量\nR7.2,29\n".encode("cp932")))
    )
    assert run("batch -").out.endswith(f"R7.2,29,{FEBRUARY}\n")


def test_every_input_can_be_a_column(write, run, column):
    write(
        "in.csv",
        "utility,month,plan,usage,前回指針,今回指針,meter "
        "digits,discounts,flow,peak-month-usage,days,period,start,end,prices,adjustment,subsidy\n"
        "oita,2024/3/1,,17\n"
        ",Feb-25,,,9990,19,4\n"
        ",,,7,,,,,,,,開栓,2025/2/1,2025/2/10\n"
        ",2025-02,,7,,,,,,,10,move-in\n"
        ",2025-02,industrial,901,,,,,10,2001\n"
        ",2025-02,floor-heating,60,,,,set electricity,0\n"
        ',2027-02,,29,,,,,,,,,,,"lng=92,320, lpg=92040",,10\n'
        ",2025-02,,35,,,,,,,,,,,,20.03,0\n",
    )
    assert column(run("batch in.csv"), "total") == [
        "4967",
        "6392",
        "1701",
        "1701",
        "112607",
        "10304",
        "6392",
        "7276",
    ]


def test_options_are_defaults(batch, column):
    result = batch(
        "usage,plan,discounts\n29,,\n29,general,\n", "--plan heating --discount electricity"
    )
    assert column(result, "total") == ["6201", "6392"]
    assert "The cell under 'plan' is empty, so the default was used. (rows: 1)" in result.err
    assert "The option for discounts is not used" in result.err
    assert column(batch("id\n1\n", "--usage 29"), "total") == ["6392"]


def test_a_decimal_comma(batch, column):
    # 1,729.20 + 160.79 x 29.5 and 10,728.43 + 137.87 x 1,234.5
    assert column(batch("id;usage\na;29,5\nb;29.5\nc;1.234,5\n"), "total") == [
        "6472",
        "6472",
        "180928",
    ]


def test_mapping_and_unmapping_columns(batch, column):
    text = "量,period\n29,winter\n"
    batch(text).refused("--column usage=量")
    batch(text, "--column usage=量").refused("period: 'winter' is not known")
    assert column(batch(text, "--column usage=量 --column period="), "total") == ["6392"]


@pytest.mark.parametrize(
    ("title", "cell", "said"),
    [
        ("discont", "electricity", "discounts=discont"),
        ("paln", "heating", "plan=paln"),
        ("discount2", "electricity", "discounts=discount2"),
        ("dyas", "10", "give --column days=dyas"),
        ("mnoth", "2025-01", "give --column month=mnoth"),
        ("dyas", "x", None),
        ("customer", "x", None),
        ("割引額", "x", None),
        ("date", "x", None),
    ],
)
def test_misspelt_headers(batch, title, cell, said):
    err = batch(f"usage,{title}\n29,{cell}\n").err
    assert said in err if said else "warning" not in err


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("id,usage\na,\n", "in.csv:2: usage: The usage is empty"),
        ('id,usage\n"a\nb",1\n\nc,x\n', "in.csv:5: usage: The usage is not a number"),
        ("id,usage\na,1,234\n", "in.csv:2: The row has 3 cells"),
        ("id,usage,note\na,1,234,\n", "in.csv:2: The row has 4 cells"),
        ("id,usage\na,1,2\nb\n", "in.csv:2: The row has 3 cells"),
        ('id,usage\na,"29,5"\n', "comma that does not mark thousands"),
        ("id,usage\na,1\nid,usage,plan\nb,2,general\n", "in.csv:3: The row has 3 cells"),
        ("id,usage\na,1.2E+03\n", "has an exponent"),
        (
            b"id,usage\n\xb1,1\n" + "山田,1\n田中,2\n".encode(),
            "Line 2: This line is not valid UTF-8",
        ),
        ("id;usage\na;1,234\n", "ambiguous in a semicolon file"),
        ("id;usage\na;1.234\n", "ambiguous in a semicolon file"),
        ("month,usage\n25-Feb,1\n", "in.csv:2: month: The month '25-Feb' is ambiguous"),
        ("usage,前回指針,今回指針\n5,1,7\n", "The readings make 6 m3"),
        ("usage,使用量\n1,2\n", "Both 'usage' and '使用量'"),
        ('id,usage\na,1\n"b,2\nc,3\n', "Line 3: This is not valid CSV"),
        ("", "The file is empty"),
        (b"usage\n1\n\x81\n", "Line 3: This is not text"),
        (b"\xd0\xcf\x11\xe0old", "not a readable .xlsx"),
        pytest.param("usage\n" + "9" * 2**22, "longer than the limit", id="endless"),
    ],
)
def test_refusals_name_the_cause(batch, text, phrase):
    batch(text).refused(phrase)


def test_line_numbers_hold_across_blocks(batch):
    batch("id,usage\r\n" + '"a\r\nb",1\r\n' * 9000 + "c,1\r\n" * 9000 + "d,x\r\n").refused(
        "in.csv:27002: usage"
    )


def test_a_batch_has_no_default_month(write, run):
    write("in.csv", "usage\n29\n")
    run("batch in.csv").refused("no month column", status=2)
    assert run("batch in.csv --month 2022-01").err.count("No Daito Gas tariff") == 1
