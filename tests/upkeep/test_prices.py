from pathlib import Path

import pytest

ADD = "prices add --tariffs d"
# The layout of the Ministry of Finance's file, with made-up figures, and LPG before LNG.
CUSTOMS = """\
輸入,,,,,
概況品コード,'0','3050101',,'3050103',
,金額,数量,金額,数量,金額
Years/Months,(千円),(単位：MT),(千円),(単位：MT),(千円)
2024/09,1 ,10 ,900 ,100 ,9000
2024/10,1 ,10 ,900 ,100 ,9000
2024/11,1 ,10 ,900 ,200 ,20002
2024/12,1 ,20 ,2000 ,100 ,8000
2025/01,-,-,-,-,-
"""


def test_add_makes_a_month_billable(run, data):
    assert (
        run(
            f"{ADD} --month R9.2 --price lng=92,320 --price lpg=92040 --subsidy 10 --replace "
            "--source",
            'a, "b": #c',
        ).status
        == 0
    )
    got = data("bill --tariffs d --month 2027-02 --usage 29")
    assert (got.json["total"], got.kinds) == (6392, ["unconfirmed-month"])
    rows = data("prices --tariffs d --month 2027-02").json["rows"]
    assert {(row["series"], row["value"], row["evidence"], row["source"]) for row in rows} == {
        (series, value, "published", 'a, "b": #c')
        for series, value in (("lng", 92320), ("lpg", 92040), ("subsidy", "10.00"))
    }


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8", "\n"), ("cp932", "\r\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\n")],
)
def test_comments_entries_and_encoding_are_kept(write, run, encoding, newline):
    before = (
        "# 私のメモ\nformat: 1\nprices:\n    2027/2:  # 二月\n        lng: ９０,０００ # 注\n"
        "    2027-05: {lng: 91,000}\nsubsidies:  # なし\n# 終"
    )
    after = (
        "# 私のメモ\nformat: 1\nprices:\n    2027/2:  # 二月\n        lng: ９０,０００ # 注\n"
        "        lpg: {yen_per_tonne: 80000, evidence: published}\n"
        "    2027-03:\n      lng: {yen_per_tonne: 70000, evidence: published}\n"
        "    2027-05: {lng: 91,000, lpg: {yen_per_tonne: 60000, evidence: published}}\n"
        "subsidies:  # なし\n  2027-05: {yen_per_m3: 0, evidence: published}\n# 終"
    )
    path = write("d/prices.yaml", before.replace("\n", newline), encoding)
    for options in (
        "2027-02 --price lpg=80000",
        "2027-03 --price lng=70000",
        "2027-05 --price lpg=60000 --subsidy 0",
    ):
        assert run(f"{ADD} --month {options}").status == 0
    assert path.read_bytes() == after.replace("\n", newline).encode(encoding)


def test_a_published_figure_is_replaced_only_on_request(write, run):
    path = write(
        "d/other.yaml",
        "format: 1\nprices:\n  2027-02:\n    lng:\n      yen_per_tonne: 90000  # typo?\n",
    )
    run(f"{ADD} --month 2027-02 --price lng=91000").refused("on record as 90,000", "--replace")
    assert run(f"{ADD} --month 2027-02 --price lng=91000 --replace").status == 0
    assert "yen_per_tonne: 91000  # typo?" in path.read_text()
    assert "Nothing needed changing" in run(f"{ADD} --month 2027-02 --price lng=91000").out
    assert list(Path("d").iterdir()) == [path]


def test_an_edit_that_would_spread_through_an_alias_is_refused(write, run):
    text = "format: 1\nprices:\n  2027-02: &both {lng: 90000}\n  2027-03: *both\n"
    path = write("d/prices.yaml", text)
    run(f"{ADD} --month 2027-03 --price lpg=80000").refused("is unchanged")
    assert path.read_text() == text


def test_a_misspelt_feedstock(run):
    run(f"{ADD} --month 2027-03 --price lgn=80000").refused("No tariff uses the feedstock 'lgn'")


@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_import(write, run, data, encoding):
    write("customs.csv", CUSTOMS, encoding)
    result = run("prices import customs.csv --tariffs d")
    # 38,002,000 yen / 400 t = 95,005, half up. The mean of the three monthly prices would be lower.
    assert "95,010  estimated  published figure kept" in result.out
    assert data("adjust --tariffs d --month 2025-02").json["prices"] == {"lng": 92320, "lpg": 92040}
    march = data("adjust --tariffs d --month 2025-03")
    assert march.json["prices"] == {"lng": 92510, "lpg": 95000}
    assert "estimated-price" in march.kinds
    assert "2025-04" not in result.out
    assert "Nothing needed changing" in run("prices import customs.csv --tariffs d").out


@pytest.mark.parametrize(
    ("old", "new", "phrase"),
    [
        ("3050103", "1", "under the codes"),
        ("20002", "2x", "customs.csv:7: error"),
        ("MT", "KG", "where MT is expected"),
        ("2024/10", "2024/09", "given twice"),
    ],
)
def test_a_damaged_import_changes_nothing(write, run, old, new, phrase):
    write("customs.csv", CUSTOMS.replace(old, new))
    run("prices import customs.csv --tariffs d").refused(phrase)
    assert not Path("d").exists()


def test_the_list_gives_evidence_and_sources(run):
    text = run("prices --from 2025-02 --to 2025-03").out
    assert "2025-02  LNG      92,320  published  [1]" in text
    assert "2025-03  LNG      93,860  estimated  [2]" in text
    assert "[1] Daito Gas notice for February 2025" in text


def test_a_confirmed_subsidy_keeps_its_programme(run):
    run(f"{ADD} --month 2027-01 --subsidy 4")
    assert "電気・ガス料金支援" in run("notice --tariffs d --month 2027-01").out


@pytest.mark.parametrize(("month", "known"), [("2026-12", "116,780"), ("2027-02", "121,780")])
def test_a_price_that_lost_a_digit(run, month, known):
    run(f"{ADD} --month {month} --price lng=11678").refused("11,678", known, "--replace")
    warned = run(f"bill --usage 1 --month {month} --price lng=11678 --price lpg=114400")
    assert (warned.status, warned.err.count("warning: "), known in warned.err) == (0, 1, True)
    assert run(f"{ADD} --month {month} --price lng=11678 --replace").status == 0


@pytest.mark.parametrize(
    ("listed", "rate"),
    [
        ("", "87.50"),
        ("adjustment:\n  by_month:  # kept\n    2025-01: 1", "87.50"),
        ("adjustment: {net_by_month: {2025-01: 1}}", "97.50"),
    ],
)
def test_a_listed_adjustment(tariff, run, data, listed, rate):
    path = tariff(listed, "d/t.yaml")
    assert run(f"{ADD} --month 2025-02 --adjustment -2.5").status == 0
    assert data("bill --tariffs d --usage 1").json["unit_rate"] == rate
    assert ("# kept" in path.read_text()) is ("# kept" in listed)
    run(f"{ADD} --month 2025-02 --adjustment 3").refused("--replace")
    run(f"{ADD} --month 2025-02 --adjustment 3 --utility daito").refused("of your own")


@pytest.mark.parametrize(
    ("last", "taken", "doubted"),
    [
        ("27", "13.5 48.59 7", "48.6 59.4 59.41 280 2.8 1.99 -27"),
        ("-27", "-13.5 -48.59", "-48.6 27"),
        ("2", "4 27 -23", "20 27.01 -23.01"),
        ("3", "5.39 6.61", "5.4 6.6"),
        ("60", "30", "29.99"),
    ],
)
def test_an_adjustment_far_from_the_last_needs_replace(run, tariff, last, taken, doubted):
    add = "prices add --tariffs t.yaml --month 2025-05 --adjustment"
    for value in [*taken.split(), *doubted.split()]:
        tariff(f"subsidy: none\nadjustment: {{by_month: {{2025-01: 900, 2025-03: {last}}}}}")
        if value in doubted.split():
            run(add, value).refused(f"the figure for 2025-03 is {last}", "--replace")
        assert run(add, value, *["--replace"] * (value in doubted.split())).status == 0


@pytest.mark.parametrize(
    ("options", "source"),
    [
        ("--subsidy 5", "お知らせ"),
        ("--subsidy 6 --replace", "記載なし"),
        ("--subsidy 5 --source 官報", "官報"),
    ],
)
def test_a_source_in_two_languages_is_kept_or_replaced_whole(write, run, data, options, source):
    figure = "{yen_per_m3: 5, source: {ja: お知らせ, en: Notice}}"
    write("d/prices.yaml", f"format: 1\nsubsidies:\n  2030-01: {figure}\n")
    month = "--tariffs d --month 2030-01 --lang ja"
    assert run(f"prices add {month} {options} --programme 支援").status == 0
    assert data(f"prices {month}").json["rows"][0]["source"] == source
