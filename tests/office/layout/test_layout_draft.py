"""A saved layout bills as detection does, and buries no warning."""

import json
from pathlib import Path

import jsonschema
import openpyxl
import pytest
import yaml

SAVED = "--layout l.yaml --fail-on-warning"


@pytest.fixture
def draft(write, run):
    """Save the layout of a file, and return it as data."""

    def draft(text, options=""):
        write("in.csv", text)
        assert run(f"layout in.csv --month 2025-02 --output l.yaml {options}").status == 0
        return yaml.safe_load(Path("l.yaml").read_text("utf-8"))

    return draft


def save(layout):
    Path("l.yaml").write_text(yaml.safe_dump(layout, allow_unicode=True), "utf-8")


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize(
    ("title", "cell"),
    [("料金コード", "07"), ("調整額", "-100"), ("氏名", "空室"), ("備考", '"休止\nusage: 1"')],
)
def test_an_undecided_column_warns_until_it_is_settled(draft, batch, language, title, cell):
    text = f"id,地区,{title},usage\n1,東,,29\n2,西,{cell},0\n"
    layout = draft(text, f"--lang {language}")
    assert (layout["undecided"], layout["watch"], layout["ignore"]) == ([title], ["地区"], None)
    batch(text, SAVED).refused(title)
    batch(f"id,地区,{title},usage\n1,東,,29\n", SAVED).refused("as undecided")
    save(layout | {"undecided": [], "ignore": [title]})
    assert batch(text, SAVED).status == 0


def test_skipping_the_rows_settles_a_column(draft, batch, column):
    text = "状態,usage\n,29\n休止,0\n"
    save(draft(text) | {"skip": {"状態": ["休止"]}})
    assert column(batch(text, SAVED), "total") == ["6392"]


@pytest.mark.parametrize(
    ("title", "cell", "said"),
    [
        ("調整額", "-100", "yen: given"),
        ("備考", "500円引き", "500円引き"),
        ("特典", "でんきセット割", "'discounts: 特典' under the layout's columns"),
        ("開閉栓区分", "閉栓", "閉栓"),
    ],
)
def test_a_quiet_column_is_watched_in_later_months(draft, batch, title, cell, said):
    assert draft(f"usage,{title}\n29,\n")["watch"] == [title]
    assert batch(f"usage,{title}\n29,\n", SAVED).status == 0
    batch(f"usage,{title}\n29,{cell}\n", SAVED).refused(said)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id|前回検針日|検針日|使用量\n1|1月31日|2月10日|7\n", ""),
        ("id,今回指針,使用量,コース\n1,100,54,heating\n", ""),
        (
            "id,種別,状態,usage\n1,ガス,,29\n2,電気,,9\n3,ガス,休止,0\n",
            "--only 種別=ガス --skip 状態=休止",
        ),
        ("id,使用量,使用量\n1,31,29\n", "--column usage=#3"),
        ("青木,29\n井上,10\n", "--column usage=#2"),
    ],
)
def test_a_draft_reads_as_detection_did(draft, batch, text, options):
    draft(text, options)
    detected, saved = batch(text, options), batch(text, SAVED)
    assert (saved.status, saved.out) == (0, detected.out)


def test_equal_headers_get_a_draft(draft, batch, column):
    text = "id,使用量,使用量\n1,31,29\n"
    layout = draft(text)
    assert layout["undecided"] == [2, 3]
    batch(text, SAVED).refused("names no usage")
    save(layout | {"columns": {"customer": "id", "usage": 3}, "undecided": [], "ignore": [2]})
    assert column(batch(text, SAVED), "total") == ["6392"]


@pytest.mark.parametrize("text", ["id,指針\n1,8035\n", "番号  氏名   使用量\n1001  青木    29\n"])
def test_a_file_without_a_usage_gets_a_draft(draft, text):
    assert "usage" not in (draft(text)["columns"] or {})


def test_several_sheets_get_a_draft_that_chooses_none(run):
    book = openpyxl.Workbook()
    for sheet in book.active, book.create_sheet():
        sheet.append(["usage"])
        sheet.append([29])
    book.save("in.xlsx")
    assert "warning: It is not clear" in run("layout in.xlsx --output l.yaml").err
    run("batch in.xlsx --month 2025-02 --layout l.yaml").refused("It is not clear")


def test_a_draft_fits_the_schema(draft, run):
    layout = draft("id,種別,状態,usage\n1,ガス,休止,0\n", "--only 種別=ガス --hidden-rows skip")
    jsonschema.validate(layout, json.loads(run("schema").out))
