from pathlib import Path

import pytest

EXPORT = "検針一覧\n番号,氏名,料金コード,特約,検針日,当月量\n"
EXPORT += "1,青木,01,0,070210,29\n2,井上,7,9,70210,60\n"
LAYOUT = """\
format: 1
header: 2
columns: {customer: 番号, plan: 料金コード, discounts: 特約, reading_date: 検針日, usage: 6}
codes:
  plan: {"01": general, "07": floor-heating}
  discounts: {"0": none, "9": set}
dates: reiwa-yymmdd
ignore: [氏名]
"""


def test_codes_and_short_dates(write, run, column):
    write("in.csv", EXPORT, "cp932")
    write("l.yaml", LAYOUT)
    result = run("batch in.csv --layout l.yaml --fail-on-warning")
    assert column(result, "total") == ["6392", "10528"]  # 11,200 less 6%


def test_the_table_and_the_saved_layout(write, run, data):
    write(
        "in.csv",
        'お客様番号,コース,"a: #b",7,工事代,使用量\n1,heating,x,y,500,54\n2,一般,x,y,0,z\n',
    )
    shown = run("layout in.csv --month 2025-02 --output l.yaml")
    for text in (
        "plan (by its cells)",
        "NOT READ",
        "10,099",
        "Line 3: 使用量: The usage is not a number",
    ):
        assert text in shown.out
    assert [row["input"] for row in data("layout in.csv").json["rows"]] == [
        "customer",
        "plan",
        None,
        None,
        None,
        "usage",
    ]
    guessed, stated = (
        run(f"batch in.csv --month 2025-02 --rejects r.csv {more}")
        for more in ("", "--layout l.yaml")
    )
    assert (stated.out, "warning: The column '工事代'" in stated.err) == (guessed.out, True)

    assert "already exists" in run("layout in.csv --output l.yaml").err


def test_a_file_without_a_header_gets_a_layout_to_fill_in(write, run):
    write("in.csv", "1001,青木,29\n1002,井上,10\n")
    assert "column_3" in run("layout in.csv --output l.yaml").out
    path = Path("l.yaml")
    run("batch in.csv --layout l.yaml --month 2025-02").refused("l.yaml:", "columns is missing")
    path.write_text(path.read_text("utf-8").replace("columns:", "columns:\n  usage: 3"), "utf-8")
    assert run("batch in.csv --layout l.yaml --month 2025-02").out.splitlines()[:2] == [
        "column_1,column_2,usage,band,unit_rate,discount,total,tax,caveats",
        "1001,青木,29,B,160.79,0,6392,581,",
    ]


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_fixed_width(write, run, column, encoding):
    write("l.yaml", "format: 1\nwidths: [4, 8, 5]\ncolumns: {customer: 1, name: 2, usage: 3}\n")
    write("in.txt", "0001髙橋    00029\r\n0002ｲﾉｳｴ        x\r\n\x1a", encoding)
    line = "batch in.txt --layout l.yaml --month 2025-02"
    result = run(f"{line} --rejects r.csv")
    assert (column(result, "name"), column(result, "total")) == (["髙橋"], ["6392"])
    write("in.txt", Path("r.csv").read_bytes().replace(b",x,", b",10,"))
    assert column(run(line), "total") == ["3092"]
    for slipped in "0001髙橋     00029\n", "0001髙橋   00029\n":
        write("in.txt", slipped, encoding)
        run(line).refused("Line 1: The line does not fit the widths")


def test_a_layout_names_its_tariffs(write, run, tariff, column):
    tariff("adjustment: none\nsubsidy: none\nfees: {rent: {yen: given}}", "office/tariffs/t.yaml")
    write("office/tariffs/l.yaml", "format: 1\ntariffs: .\ncolumns: {usage: 量, rent: 器具代}\n")
    write("in.csv", "量,器具代\n1,300\n")
    assert column(run("batch in.csv --layout office/tariffs/l.yaml --month 2025-02"), "total") == [
        "1400"
    ]


@pytest.mark.parametrize(
    ("old", "new", "phrase"),
    [
        ("header:", "heder:", "l.yaml:2: error: Unknown key 'heder'"),
        ("usage: 6", "usag: 6", "l.yaml:3: error: 'usag' is not an input"),
        ("usage: 6", "usage: 9", "l.yaml:3: error: There is no column 9"),
        ("番号,", "番,", "l.yaml:3: error: There is no column '番'"),
        ("floor-heating", "flor", "l.yaml:5: error: 07: Unknown plan"),
        (": set", ": sett", "l.yaml:6: error: 9: 'sett' is not known"),
        ("reiwa-", "raiwa-", "l.yaml:7: error: dates"),
        ("[氏名]", "[]", "does not list the column '氏名'"),
        ('"01": general, ', "", "in.csv:3: 料金コード: Unknown plan '01'"),
    ],
)
def test_faults(write, run, old, new, phrase):
    write("in.csv", EXPORT)
    write("l.yaml", LAYOUT.replace(old, new))
    run("batch in.csv --layout l.yaml").refused(phrase)


@pytest.mark.parametrize(
    ("form", "dates"),
    [
        ("mm/dd", "12月31日,1/10"),
        ("serial", "45657,45667"),
        ("yymmdd", "241231,25/1/10"),
        ("dd/mm/yyyy", "31.12.2024,10/01/2025"),
        ("mm/dd/yyyy", "12/31/2024,01/10/2025"),
    ],
)
def test_dates_that_are_ambiguous_alone(write, run, column, form, dates):
    write("in.csv", f"前回検針日,検針日,量\n{dates},7\n")
    run("batch in.csv --column usage=量").refused("the dates in the column '検針日'", status=2)
    write(
        "l.yaml",
        f"format: 1\ndates: {form}\n"
        f"columns: {{previous_reading_date: 1, reading_date: '2', usage: 3}}",
    )
    assert column(run("batch in.csv --layout l.yaml --month 2025-01 --detail"), "days") == ["10"]
    detected = run("batch in.csv --column usage=量 --month 2025-01 --detail --fail-on-warning")
    assert column(detected, "days") == ["10"]


def test_the_preview_shows_each_rows_own_days(write, run):
    write("in.csv", "id,usage,days\n1,29,30\n2,29,31\n")
    lines = run("layout in.csv --month 2025-02").out.splitlines()
    assert [line.split()[-2:] for line in lines[-2:]] == [["30", "6,392"], ["31", "6,392"]]
