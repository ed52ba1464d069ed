import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import gasbill
from gasbill.i18n.ja import MESSAGES
from gasbill.loading.catalog import Catalog

TAKE_TEMPLATES = {"_", "N_", "phrase", "note", "warning", "report", "caveat", "assumed"}


def source_messages():
    """Each template that the source makes into text, a phrase or a remark."""
    for path in sorted(Path(gasbill.__file__).parent.rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call):
                name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
                for each in call.args if name in TAKE_TEMPLATES else ():
                    text = each.value if isinstance(each, ast.Constant) else None
                    if text and (text in MESSAGES or has_words(text)):
                        yield text


def has_words(template):
    return bool(re.search("[a-z]{2}", re.sub(r"\{.*?\}", "", template)))


def placeholders(template):
    return {
        name.partition(".")[0]
        for _text, name, _spec, _conversion in Formatter().parse(template)
        if name
    }


def test_every_message_is_translated_and_every_translation_used():
    assert set(source_messages()) == set(MESSAGES)


def test_placeholders_agree():
    assert [key for key, text in MESSAGES.items() if placeholders(key) != placeholders(text)] == []


def test_a_cp932_console_can_show_every_translation():
    assert b"?" not in "".join(MESSAGES.values()).replace("㎥", "m3").replace("?", "").encode(
        "cp932", "replace"
    )


def test_bundled_texts_are_in_both_languages():
    catalog = Catalog()
    for tariff in (
        tariff for utility in catalog.utilities for tariff in catalog.revisions(utility)
    ):
        texts = [tariff.name, tariff.area, *(doubt.message for doubt in tariff.declared_caveats)]
        texts += (
            text
            for item in (*tariff.plans, *tariff.discounts)
            for text in (item.name, getattr(item, "availability", item).condition)
            if text
        )
        assert all(text.en.isascii() and not text.ja.isascii() for text in texts)


@pytest.mark.parametrize(
    ("environment", "option", "japanese"),
    [
        ({"LANG": "ja_JP.UTF-8"}, "", True),
        ({"LANG": "ja_JP.UTF-8", "LC_ALL": "C"}, "", False),
        ({"LANG": "ja_JP.UTF-8", "GASBILL_LANG": "en"}, "", False),
        ({"GASBILL_LANG": "ja"}, "", True),
        ({"GASBILL_LANG": "ja"}, "--lang=en", False),
        ({}, "--lang ja", True),
    ],
)
def test_choosing_the_language(run, monkeypatch, environment, option, japanese):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert ("基本料金" in run(f"{option} bill --usage 29").out) is japanese


def test_the_notices_own_terms(run):
    page = run("notice --lang ja").out
    terms = "平均原料価格 原料価格変動額 単位料金調整額 基本料金 基準単位料金 検針分"
    assert all(term in page for term in terms.split())


def test_errors_and_caveats_are_japanese_too(run):
    run("bill --lang ja --usage -1").refused("エラー: 使用量")
    run("bill --lang ja --usag 1").refused("オプション --usag はありません", status=2)
    assert "貿易統計" in run("bill --lang ja --usage 1 --month 2026-12").err


def test_choices_are_listed_by_their_japanese_names(run):
    run("bill --lang ja --usage 1 --plan x").refused("一般ガス供給約款、")
    run("bill --lang ja --usage 1 --discount x").refused("でんきセット割、他燃料切替割")
    run("bill --lang ja --usage 1 --utility x").refused("大東ガス、")
    run("bill --lang ja --usage 1 --period x").refused("定例、開栓")


def test_a_fees_column_is_named_in_japanese(run, batch):
    run("init office --kind lp --from 2025-02 --lang ja")
    result = batch("使用量,設備料金,前月繰越\n5,300,1200\n", "--tariffs office --lang ja")
    columns = result.err.splitlines()[0].partition("使用した列: ")[2]
    assert "設備料金" in columns
    assert not re.search("[a-z]", columns)


def test_the_sources_of_prices_are_in_japanese(run, data):
    shown = re.sub(r"http\S+|\n[^[].*", "", run("prices --lang ja").out)
    assert "財務省貿易統計" in shown
    assert not re.search("[a-z]{3,} [a-z]{2,}", shown)
    assert data("prices --month 2025-02").json["rows"][0]["source"].startswith("Daito Gas notice")


@pytest.mark.parametrize(
    ("first", "second", "name"),
    [
        ("--subsidy 5", "--subsidy 6", "支援額"),
        ("--price propane=90000", "--price propane=90010", "プロパン"),
        ("--adjustment 5", "--adjustment 6", "調整額"),
    ],
)
def test_a_figure_that_is_already_recorded_is_named_in_japanese(run, tariff, first, second, name):
    tariff("adjustment: {by_month: {2029-12: 5}}", "d/t.yaml")
    line = "prices add --tariffs d --month 2030-01 --lang ja"
    assert run(f"{line} {first}").status == 0
    run(f"{line} {second}").refused(f"{name}が", "登録済みの値")


def test_doubts_are_counted_in_japanese(batch, write):
    write("last.csv", "id,usage\n1,29\n2,29\n")
    count = batch("id,usage\n1,29\n", "--previous last.csv --lang ja").err
    assert re.search("要確認: 1件（[^a-z]+ 1）", count)
