import re
from pathlib import Path

import pytest

from gasbill.office.invoices import invoice_files

ISSUER = "format: 1\nissuer: {name: 見本ガス, address: 見本市1-1, phone: 000-1234%s}\n"
LEDGER = (
    "お客様番号,氏名,住所,前回検針日,検針日,前回指針,今回指針\n"
    "001,<b>青木</b>,本町1,2025/1/10,2025/2/10,1234,1263\n"
    "002,井上,栄町2,2025/1/12,2025/2/11,50,79\n"
    "003,上田,栄町3,2025/1/31,2025/2/10,0,7\n"
)
INVOICES = "invoices in.csv --tariffs d --lang ja"


@pytest.fixture(autouse=True)
def office(write, clean_slate):
    write("d/issuer.yaml", ISSUER % ", registration_number: T-9234567890123")
    write("in.csv", LEDGER)


def pages(html):
    return [
        " ".join(re.sub("<[^>]*>", " ", page.partition(">")[2]).split())
        for page in html.split("<article")[1:]
    ]


def test_each_page_is_its_customers_own(run):
    result = run(INVOICES)
    first, second, third = pages(result.out)
    wanted = "適格請求書 T9234567890123 見本ガス 001 &lt;b&gt;青木 本町1 "
    wanted += "2025年1月11日～2025年2月10日 1,234 1,263 29㎥ 6,392円 10%対象 581円 290円"
    assert [text for text in wanted.split() if text not in first] == []
    assert all(
        text in second
        for text in ("井上 様", "1月13日～2025年2月11日", "30日間", "今回指針 79", "6,392円")
    )
    assert ["暫定" in page for page in (first, second, third)] == [False, False, True]
    assert "日割計算の規定" in result.err
    assert "日割計算の規定" not in result.out


def test_without_a_number_or_a_name_it_is_not_qualified(write, run):
    write("in.csv", "usage\n29\n")
    result = run(f"{INVOICES} --month 2025-02")
    assert ("適格" in result.out, "警告" in result.err) == (False, True)
    write("in.csv", LEDGER)
    write("d/issuer.yaml", ISSUER % "")
    assert "適格" not in run(INVOICES).out


def test_a_missing_issuer_is_shown_what_to_write(run):
    run("init new")
    run("invoices in.csv --tariffs new").refused("issuer.yaml", "registration_number: T9")


def test_an_lp_bill_has_three_parts_and_untaxed_amounts_apart(write, run):
    run("init d --kind lp")
    write("in.csv", "氏名,検針日,使用量,前月繰越\n青木,2025/6/10,5,800\n")
    (page,) = pages(run(INVOICES).out)
    assert "基本料金 2,000円 従量料金 3,500円 設備料金 0円" in page
    assert "合計 6,850円 10%対象（税込） 6,050円 うち消費税 550円 消費税対象外 800円" in page


def test_a_large_run_is_split(run, monkeypatch):
    monkeypatch.setattr(invoice_files, "PAGES_PER_FILE", 2)
    assert run(f"{INVOICES} --output b.html").status == 0
    texts = [Path(name).read_text("utf-8") for name in ("b.html", "b-002.html")]
    assert [(len(pages(text)), text.count("</html>")) for text in texts] == [(2, 1), (1, 1)]
    again = run(f"{INVOICES} --output b.html --customer ００２")
    assert ["井上" in page for page in pages(Path("b.html").read_text("utf-8"))] == [True]
    assert "b-002.html" in again.err


def test_the_same_guards_as_batch(write, run):
    write("in.csv", LEDGER + "004,江藤,,2025/1/10,2025/2/10,9,1\n")
    run(f"{INVOICES} --output b.html").refused("in.csv:5")
    run(f"{INVOICES} --output b.html --rejects r.csv --customer 9").refused("'9'")
    run(f"{INVOICES} --output b.doc").refused(".html", status=2)
    assert not Path("b.html").exists()
    result = run(f"{INVOICES} --rejects r.csv --strict")
    assert (
        result.status,
        len(pages(result.out)),
        len(Path("r.csv").read_text("utf-8").splitlines()),
    ) == (3, 2, 3)


def test_an_offices_own_template(write, run):
    write(
        "t.html", "{% for i in invoices %}{{ i.name }}={{ i.bill.total }};{% endfor %}請求", "cp932"
    )
    assert (
        run(f"{INVOICES} --template t.html").out
        == "&lt;b&gt;青木&lt;/b&gt;=6392;井上=6392;上田=1701;請求"
    )


@pytest.mark.parametrize(
    "text",
    [
        "{{ issuer.__class__.__name__ }}",
        "{% include 'in.csv' %}",
        "{{ nothing }}",
        "{% if %}",
        "{{ 'x' * 10**12 }}",
        "{{ 1 / 0 }}",
    ],
)
def test_a_template_that_fails_or_reaches_out(write, run, text):
    write("t.html", f"\n{text}")
    run("invoices in.csv --tariffs d --template t.html").refused("t.html:2: The template failed")


def test_the_notice_is_fit_to_send(run):
    page = run("notice --tariffs d --month 2025-02 --lang ja").out
    assert all(
        text in page
        for text in ("9.73円（税込）の値下げ", "国の支援", "000-1234", "見本市1-1", "2025年2月")
    )
    estimated = run("notice --tariffs d --month 2026-12 --format markdown")
    assert "estimated from trade statistics" in estimated.out
    assert not re.search("gasbill|--[a-z]", estimated.out)


@pytest.mark.parametrize(
    ("alarm", "repair", "box"), [(", part: equipment", ", part: other", 800), ("", "", 4500)]
)
def test_the_equipment_box_goes_by_part_and_else_by_name(run, tariff, alarm, repair, box):
    tariff(
        f"""
        subsidy: none
        adjustment: none
        fees:
          equipment: {{yen: 500, automatic: true}}
          alarm: {{name: 警報器リース料, yen: 300, automatic: true{alarm}}}
          repair: {{name: 設備修理代, yen: 4000, automatic: true{repair}}}
        """,
        "d/t.yaml",
    )
    assert f"設備料金 {box:,}円" in pages(run(INVOICES).out)[0]


def test_a_balance_is_not_taxed(run, data, tariff):
    body = (
        "tax: excluded\nsubsidy: none\nadjustment: none\nfees: {owed: {yen: 700, part: balance%s}}"
    )
    tariff(body % "")
    bill = "bill --tariffs t.yaml --month 2025-02 --usage 0 --fee owed"
    assert data(bill).json["total"] == 1100 + 700
    tariff(body % ", taxed: true")
    run(bill).refused("t.yaml:4", "was taxed when")
