"""What an invoice says, so that it can be posted."""

from datetime import date
from pathlib import Path

import pytest

from gasbill.i18n import language
from gasbill.office.invoices.addressing import addressee, postcode_line

LP = """
tax: excluded
subsidy: none
meter_step: 0.1
adjustment: {by_month: {2025-01: 0, 2025-02: 12.5}}
plans: {general: {basic_charge: 2000, base_unit_rate: 587.5}}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true, part: equipment}
  goods: {name: 器具販売, yen: given, part: goods}
  carried: {name: 前月繰越, yen: given, part: balance}
payment: {due_days: 30}
"""
NOTES = (
    ", note: お振り込みください, note_by_payment_method: {口座振替: 振り替えます, '02': 集金します}"
)


@pytest.fixture
def invoices(write, run, tariff):
    def invoices(ledger, options="", issuer="", body=LP):
        tariff(body, "d/t.yaml")
        write("d/issuer.yaml", f"format: 1\nissuer: {{name: 見本ガス{issuer}}}")
        write("in.csv", ledger)
        return run(f"invoices in.csv --tariffs d --month 2025-02 --lang ja {options}")

    return invoices


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("見本　一郎", "見本　一郎 様"),
        ("株式会社見本", "株式会社見本 御中"),
        ("㈲見本", "㈲見本 御中"),
        ("見本（株）", "見本（株） 御中"),
        ("ｶ)ﾐﾎﾝ", "ｶ)ﾐﾎﾝ 御中"),
        ("見本マンション管理組合", "見本マンション管理組合 御中"),
        ("見本歯科医院", "見本歯科医院 御中"),
        ("見本商店 山田", "見本商店 山田 様"),
        ("株式会社見本 代表取締役 山田太郎", "株式会社見本 代表取締役 山田太郎 様"),
        ("見本 一郎 様", "見本 一郎 様"),
        ("株式会社見本御中", "株式会社見本御中"),
        ("田所", "田所 様"),
        ("神殿", "神殿 様"),
    ],
)
def test_the_honorific(name, written):
    language.set("ja")
    assert addressee(name) == written


@pytest.mark.parametrize("code", ["060-0001", "0600001", "600001", "〒０６０－０００１"])
def test_a_postcode_as_people_and_spreadsheets_write_it(code):
    assert postcode_line(code) == "〒060-0001"


def test_the_address_the_date_and_the_adjustment(invoices, pages):
    ledger = "氏名,郵便番号,住所,使用量\n㈱見本,1000001,本町1,10\n青木,0,本町2,10\n"
    first, second = pages(invoices(ledger, "--issue-date R7.2.20").out)
    assert first.startswith("〒100-0001 本町1 ㈱見本 御中")
    assert second.startswith("本町2 青木 様")
    assert ("発行日 2025年2月20日" in first, "調整額 +12.50円/㎥" in first) == (True, True)
    before, page = date.today(), invoices(ledger).out
    assert any(f"{day.year}年{day.month}月{day.day}日" in page for day in (before, date.today()))
    assert "調整額" not in invoices(ledger, body="subsidy: none\nadjustment: none").out
    invoices(ledger, "--issue-date soon").refused("soon")


def test_an_estimate_and_the_usage_before(invoices, pages):
    ledger = "氏名,使用量,前回使用量,推定\n青木,10,8.5,\n井上,,7,○\n上田,3,,\n"
    read, estimated, new = pages(invoices(ledger).out)
    assert "ご使用量 10㎥ 前回ご使用量 8.5㎥" in read
    assert "ご使用量 7㎥ 推定 前回ご使用量 7㎥" in estimated
    assert ("推定" in read, "前回ご使用量" in new) == (False, False)


def test_the_usage_before_comes_from_last_month_but_not_from_another_tenant(invoices, pages, write):
    write("jan.csv", "お客様番号,使用量\n2,6.5\n1,9\n")
    ledger = (
        "お客様番号,氏名,使用量,開栓日,検針日\n1,青木,10,,2025/2/10\n2,井上,2,2025/2/1,2025/2/10\n"
    )
    stayer, newcomer = pages(invoices(ledger, "--previous jan.csv").out)
    assert ("前回ご使用量 9㎥" in stayer, "前回ご使用量" in newcomer) == (True, False)


def test_goods_and_balances_stand_apart_from_the_gas(invoices, pages):
    (page,) = pages(invoices("氏名,使用量,設備料金,器具販売,前月繰越\n青木,10,500,1200,4000\n").out)
    assert (
        "設備料金 500 ガス料金 計 8,500 商品・その他 器具販売 1,200 商品・その他 計 1,200 "
        "消費税 9,700 × 10% 970 今回ご利用額（税込） 10,670 "
        "前回までの残高 前月繰越 消費税対象外 4,000 合計 14,670円"
    ) in page


@pytest.mark.parametrize(
    ("carried", "headline", "is_payable"),
    [
        (-16302, "お預り残高 7,502円", False),
        (-8801, "お預り残高 1円", False),
        (-8800, "ご請求額（税込） 0円", False),
        (-8799, "ご請求額（税込） 1円", True),
    ],
)
def test_a_credit_is_worded_as_one(invoices, pages, carried, headline, is_payable):
    ledger = (
        f"氏名,使用量,検針日,前月繰越,支払方法\n青木,10,2025/2/10,{carried},振込\n"  # 8,800 yen
    )
    (page,) = pages(invoices(ledger, issuer=NOTES).out)
    assert headline in page
    assert ["お支払期限" in page, "お振り込み" in page] == [is_payable] * 2
    assert ("お支払いはございません" in page) != is_payable
    assert "-7,502" not in page


def test_the_note_goes_by_the_way_of_paying(invoices, pages):
    result = invoices("氏名,使用量,支払方法\na,1,口座振替\nb,1,2\nc,1,振込\nd,1,\n", issuer=NOTES)
    notes = ("振り替えます", "集金します", "お振り込み")
    assert [[note for note in notes if note in page] for page in pages(result.out)] == [
        [note] for note in (*notes, "お振り込み")
    ]
    assert ("'振込'（1件）" in result.err, "警告" in result.err) == (True, False)


def test_notes_by_method_need_the_method(invoices):
    ledger = "氏名,使用量\na,1\n"
    assert "警告: 発行者の設定には支払方法別の案内文" in invoices(ledger, issuer=NOTES).err
    given = invoices(ledger, "--payment-method 口座振替", issuer=NOTES)
    assert ("警告" in given.err, "振り替えます" in given.out) == (False, True)
    assert "警告" not in invoices(ledger, issuer=", note: x").err


def test_a_way_of_paying_may_still_give_a_discount(invoices, pages):
    body = LP + "discounts: {debit: {aliases: [口座振替], yen: 50}}"
    result = invoices("氏名,使用量,支払方法\na,10,口座振替\nb,10,\n", issuer=NOTES, body=body)
    debited, other = pages(result.out)
    assert ("8,745円" in debited, "振り替えます" in debited, "8,800円" in other) == (True,) * 3
    mixed = invoices("氏名,使用量,支払方法\na,10,口座振替\nb,10,振込\n", body=body)
    assert "警告: 列 '支払方法'" in mixed.err


def test_the_new_inputs_change_no_amount(data):
    bill = data("bill --usage 29 --month 2025-02 --postcode 100-0001 --payment-method 振込")
    assert bill.json["total"] == 6392


@pytest.mark.parametrize(
    ("number", "more", "is_doubted"),
    [
        ("T7010705000725", "", False),
        ("T7010705000752", "", True),
        ("T9000000000000", "", False),
        ("T0000000000000", "", True),
        ("T0000000000000", ", accepted_check_digit: true", False),
    ],
)
def test_the_check_digit(invoices, run, number, more, is_doubted):
    result = invoices("氏名,使用量\na,1\n", issuer=f", registration_number: {number}{more}")
    assert (result.status, "検査数字" in result.err) == (0, is_doubted)
    checked = run("check d")
    assert (checked.status, "issuer.yaml:2: warning" in checked.err) == (0, is_doubted)


@pytest.mark.parametrize(
    ("window", "fits"),
    [("left: 125, top: 54", True), ("left: 126", False), ("top: 55", False), ("top: 4", False)],
)
def test_the_window_stays_on_the_top_third(invoices, window, fits):
    assert invoices("氏名,使用量\na,1\n", issuer=f", window: {{{window}}}").status == (not fits)


OTHERS_ARE_WRONG = (
    "お客様番号,氏名,前回指針,今回指針,備考\n1,青木,0,10,\n2,井上,9,1,\n3,上田,0,5,閉栓\n"
    "3,,0,5,\n4,江藤,0,5,,too,long\n,合計,,999,\n"
)


def test_a_reprint_is_not_held_up_by_other_rows(invoices, pages, write):
    write("jan.csv", "お客様番号,前回指針,今回指針\n1,0,0\n2,5,x\n8,0,1\n")
    for options in "", "--previous jan.csv --usage-limits 1-99999 --least-difference 50":
        result = invoices(OTHERS_ARE_WRONG, f"--customer 1 --fail-on-warning {options}")
        assert (result.status, ["8,800円" in page for page in pages(result.out)]) == (0, [True])
        assert "入力 1、計算済み 1、エラー 0" in result.err
        assert not any(word in result.err for word in ("警告", "in.csv:", "jan.csv:", "missing"))


def test_a_reprint_reports_what_is_wrong_with_its_own_row(invoices):
    own = invoices(OTHERS_ARE_WRONG, "--customer 2 --output b.html")
    own.refused("in.csv:3")
    assert ("in.csv:6" in own.err, Path("b.html").exists()) == (False, False)
    invoices(OTHERS_ARE_WRONG, "--customer 4").refused("in.csv:6")
    assert "閉栓" in invoices(OTHERS_ARE_WRONG, "--customer 3").err


@pytest.mark.parametrize(
    ("title", "own", "others", "is_about_all"),
    [
        ("金額", "3000", "", False),
        ("単価", "500", "600", False),
        ("請求対象", "", "○", False),
        ("備考", "閉栓", "犬に注意", False),
        ("料金表", "3", "1", True),
    ],
)
def test_a_reprint_keeps_the_warnings_that_concern_it(invoices, title, own, others, is_about_all):
    rows = "".join(f"{number},b,{number},{others}\n" for number in range(2, 9))
    ledger = f"お客様番号,氏名,使用量,{title}\n1,a,5,{own}\n{rows}"
    warned = [invoices(ledger, f"--customer {number}").err.count("警告") for number in (1, 2)]
    assert warned == [1, is_about_all]


def test_one_row_alone_is_no_evidence_against_the_file(invoices, write):
    # Alone, customer 1 would make a column of free basic charges, and a file of strangers.
    rows = "".join(f"{number},a,5,1500\n" for number in range(2, 9))
    write("jan.csv", f"お客様番号,氏名,使用量,個別基本料金\n{rows}")
    ledger = f"お客様番号,氏名,使用量,個別基本料金\n1,a,5,0\n{rows}"
    result = invoices(ledger, "--customer 1 --previous jan.csv")
    assert (result.status, "new-customer" in result.err, "警告" in result.err) == (3, True, False)


def test_a_period_under_two_revisions_names_both_adjustments(invoices, tariff):
    listed = "subsidy: none\nadjustment: {by_month: {2025-02: %s}}\n"
    tariff(listed % 30, "d/old.yaml")
    new = listed % 5 + "from: 2025-02\nchangeover: {date: 2025-02-01, cut: old}"
    page = invoices("氏名,使用量,前回検針日,検針日\na,10,2025/1/10,2025/2/10\n", body=new).out
    assert "+5.00円/㎥が含まれています。改定前の料金の調整額は +30.00円/㎥です。" in page


def test_a_reprint_reads_the_columns_as_the_whole_file_does(write, run, pages):
    # Only the second row is large enough to show that these are readings.
    write("d/issuer.yaml", "format: 1\nissuer: {name: x}")
    write("in.csv", "id,name,month,前回,今回\n1,a,2025-02,1,30\n2,b,2025-02,1000,1010\n")
    whole, one = (pages(run(f"invoices in.csv --tariffs d {o}").out) for o in ("", "--customer 1"))
    assert (one, "6,392 yen" in one[0]) == (whole[:1], True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
            "繰り返し",
        ),
        ("{% for a in range(200) %}{% for b in range(100) %}{% endfor %}{% endfor %}", "繰り返し"),
        ("{{ 'x' | center(50000000) }}", "文字を超え"),
        ("{{ '\\ud800' }}", "U+D800"),
        ("{{ '%c' | format(55296) }}", "U+D800"),
    ],
)
def test_a_templates_slips_are_refused(invoices, write, text, cause):
    write("t.html", text)
    invoices("氏名,使用量\na,1\n", "--template t.html").refused("t.html:1", cause)


@pytest.mark.parametrize(("more", "status"), [(0, 0), (1, 1)])
def test_a_template_may_write_200_000_characters_more_than_it_has(invoices, write, more, status):
    length = len("{{ 'x' | center(200000) }}")
    write("t.html", f"{{{{ 'x' | center({200_000 + length + more}) }}}}")
    assert invoices("氏名,使用量\na,1\n", "--template t.html").status == status


def test_a_template_within_its_limits(invoices, write):
    loops = "{% for a in range(200) %}{% for b in range(99) %}{% endfor %}{% endfor %}"
    values = "{{ i.name }} {{ i.name | safe }} {{ i.bill.usage is string }} {{ i.bill.total + 1 }}"
    write("t.html", f"{loops}{{% set i = invoices[0] %}}{values}")
    assert invoices("氏名,使用量\n<b>,10\n", "--template t.html").out == "&lt;b&gt; <b> True 8801"


def test_an_empty_name_is_not_blamed_on_the_header(invoices):
    numbered = invoices("お客様番号,氏名,使用量\n1,青木,10\n2,,10\n").err
    assert "次のお客様番号の氏名を入力してください: 2。" in numbered
    assert "空欄の氏名" in invoices("氏名,使用量\n青木,10\n,10\n").err
    assert "--column name=" in invoices("お客様番号,使用量\n1,10\n").err


@pytest.mark.parametrize(
    ("name", "yen", "detail"),
    [
        ("前回入金額", -3000, "ご入金分（消費税対象外）"),
        ("前回入金額", 3000, "消費税対象外"),
        ("繰越残高", -3000, "お預り分（消費税対象外）"),
        ("過入金", -3000, "お預り分（消費税対象外）"),
        ("保証金返還", -3000, "消費税対象外"),
    ],
)
def test_only_a_credit_is_called_one(invoices, pages, name, yen, detail):
    body = LP.replace("前月繰越", name)
    (page,) = pages(invoices(f"氏名,使用量,{name}\n青木,10,{yen}\n", body=body).out)
    assert f"{name} {detail} {yen:,}" in page
