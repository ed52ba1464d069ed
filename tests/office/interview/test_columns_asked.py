"""A clerk gets from a ledger to invoices by answering questions about its columns."""

from pathlib import Path

import pytest

FEBRUARY = [
    "101,青木,2025/2/10,1200,1210",
    "102,井上,2025/2/10,340,360",
    "103,上田,2025/2/10,75,105",
]
MARCH = ["101,青木,2025/3/10,1210,1221", "102,井上,2025/3/10,360,382", "103,上田,2025/3/10,105,138"]


@pytest.fixture
def ledger(write):
    """Write a month's three customers, with more columns whose cells are separated by bars."""

    def ledger(name, header="お客様番号,氏名,検針日,前回指針,今回指針", **more):
        rows = MARCH if name == "mar.csv" else FEBRUARY
        columns = ([title, *cells.split("|")] for title, cells in more.items())
        write(
            name,
            "".join(",".join(row) + "\n" for row in zip([header, *rows], *columns, strict=True)),
        )
        return name

    return ledger


def test_a_clear_ledger_gets_no_question_and_no_layout(ask, ledger, totals):
    assert totals(ask(ledger("feb.csv", 支払方法="振込|集金|振込"))) == [2000, 3000, 4000]
    assert not Path("office/layout.yaml").exists()


def test_enter_takes_the_likely_name_and_next_month_is_not_asked(ask, ledger, totals, pages):
    header = "お客様番号,お宅,検針日,前回指針,今回指針"
    result = ask(ledger("feb.csv", header), "", "")
    assert "What is the column 'お宅'?\nCells: '青木', '井上', '上田'\n1.  name" in result.err
    assert totals(result) == [2000, 3000, 4000]
    assert "To 青木" in pages(Path("months/2025-02/invoices.html").read_text("utf-8"))[0]
    assert totals(ask(ledger("mar.csv", header)), "2025-03") == [2100, 3200, 4300]


def test_the_first_bills_are_shown_before_anything_is_saved(ask, ledger, files):
    name, before = ledger("feb.csv", 犬="有|無|無"), files()
    result = ask(name, "", "No: stop")
    result.refused("nothing was written")
    assert "4,000" in result.err.partition("Is this right?")[0]
    assert files() == before


def test_the_saved_layout_serves_a_script(ask, run, ledger, column):
    ask(ledger("feb.csv", 料金コード="1|2|1"), "plan", "一般料金", "暖房料金", "")
    name = ledger("mar.csv", 料金コード="2|2|1")
    result = run(f"batch {name} --tariffs office --layout office/layout.yaml")
    assert (column(result, "total"), result.warnings) == (["2550", "3100", "4300"], [])


def test_next_month_only_the_new_code_and_the_new_column_are_asked(ask, ledger, totals):
    first = ask(ledger("feb.csv", 料金コード="1|1|1", 犬="有|無|無"), "plan", "一般料金", "", "")
    assert totals(first) == [2000, 3000, 4000]
    old = Path("office/layout.yaml").read_bytes()
    name = ledger("mar.csv", 料金コード="1|1|7", 犬="有|無|無", 猫="無|無|有")
    second = ask(f"{name} --accept-doubts", "暖房料金", "", "")
    assert "What does '7' under '料金コード' stand for (rows: 1)?" in second.err
    assert "What is the column '猫'?" in second.err
    assert totals(second, "2025-03") == [2100, 3200, 3650]
    assert Path("office/layout.yaml.bak").read_bytes() == old


def test_a_code_may_mark_rows_that_are_left_out(ask, ledger, totals):
    result = ask(ledger("feb.csv", 契約種別="一般料金|99|暖房料金"), "unbilled", "")
    assert totals(result) == [2000, 3500]


def test_a_code_that_the_tariff_lacks_stops_the_questions(ask, ledger, files):
    name, before = ledger("feb.csv", 契約種別="一般料金|99|暖房料金"), files()
    ask(name, "None of these").refused("nothing was written")
    assert files() == before


def test_rows_are_left_out_in_every_month(ask, ledger, totals):
    result = ask(ledger("feb.csv", 状況="|請求不要|"), "1", "請求不要", "")
    assert totals(result) == [2000, 4000]
    assert totals(ask(ledger("mar.csv", 状況="|請求不要|")), "2025-03") == [2100, 4300]


def test_choosing_no_rows_puts_the_question_again(ask, ledger, totals):
    result = ask(ledger("feb.csv", 犬="有|無|無"), "marks rows", "", "changes no bill", "")
    assert totals(result) == [2000, 3000, 4000]


def test_a_column_of_amounts_becomes_a_fee(ask, ledger, totals):
    result = ask(ledger("feb.csv", 灯油="|6372|"), "Something else", "灯油代", "")
    assert totals(result) == [2000, 9372, 4000]


def test_a_column_of_ticks_becomes_a_discount(ask, ledger, totals):
    result = ask(ledger("feb.csv", 甲="○||○"), "Something else", "口座割引", "")
    assert totals(result) == [1945, 3000, 3945]


@pytest.mark.parametrize("more", [{"灯油": "|6372|"}, {"料金コード": "1|2|1"}, {"状況": "|空室|"}])
def test_enter_settles_no_warning(ask, ledger, files, more):
    name, before = ledger("feb.csv", **more), files()
    result = ask(name, "", "", "")
    result.refused("Give a number from 1 to", "nothing was written")
    assert files() == before


def test_a_warning_that_is_settled_this_time_is_noted_and_comes_back(ask, ledger, totals):
    result = ask(ledger("feb.csv", 灯油="|6372|"), "this time", "")
    assert (totals(result), result.warnings) == ([2000, 3000, 4000], [])
    assert "as you answered" in Path("months/2025-02/run.json").read_text("utf-8")
    ask(ledger("mar.csv", 灯油="500||"), "stop").refused("'500' under '灯油'")


def test_a_warning_that_is_settled_for_good_stays_away(ask, ledger, totals):
    assert totals(ask(ledger("feb.csv", 灯油="|6372|"), "never", "")) == [2000, 3000, 4000]
    assert totals(ask(ledger("mar.csv", 灯油="500||")), "2025-03") == [2100, 3200, 4300]


def test_a_column_that_changed_no_bill_is_still_watched(ask, ledger, totals):
    assert totals(ask(ledger("feb.csv", メモ="犬||"), "", "")) == [2000, 3000, 4000]
    ask(ledger("mar.csv", メモ="犬|漏れ分5㎥引く|"), "stop").refused("漏れ分5㎥引く")


def test_an_answer_can_be_changed_before_it_is_saved(ask, ledger, totals):
    name = ledger("feb.csv", 料金コード="1|2|1")
    swapped, right = ("plan", "暖房料金", "一般料金"), ("plan", "一般料金", "暖房料金")
    assert totals(ask(name, *swapped, "change a column", "6", *right, "")) == [2000, 3000, 4000]


def test_answers_for_this_time_only_leave_no_layout(ask, ledger, totals):
    result = ask(
        ledger("feb.csv", 料金コード="2|2|1"), "plan", "一般料金", "暖房料金", "only this time"
    )
    assert totals(result) == [2500, 3000, 4000]
    assert not Path("office/layout.yaml").exists()


def test_an_option_of_run_is_not_saved(ask, ledger, totals):
    assert totals(ask(f"{ledger('feb.csv', 犬='有|無|無')} --skip 犬=有", "", "")) == [3000, 4000]
    result = ask(f"{ledger('mar.csv', 犬='有|無|無')} --accept-doubts")
    assert totals(result, "2025-03") == [2100, 3200, 4300]


def test_a_changed_form_keeps_the_answers_about_the_headers_that_stay(ask, ledger, totals):
    ask(ledger("feb.csv", 料金コード="1|1|2"), "plan", "一般料金", "暖房料金", "")
    name = ledger("mar.csv", "お客様番号,氏名,検針日,前月指針,当月指針", 料金コード="1|1|2")
    result = ask(name, "", "Yes: save")
    assert "The ledger's form has changed" in result.err
    assert "Give a number" in result.err  # Enter does not replace the layout
    assert totals(result, "2025-03") == [2100, 3200, 3650]


def test_a_file_without_a_header(ask, write, totals):
    write("feb.csv", "101,青木,1200,1210,10\n102,井上,340,360,20\n103,上田,750,780,30\n")
    answers = "customer", "name", "previous_reading", "current_reading", "usage", ""
    assert totals(ask("feb.csv --month 2025-02", *answers)) == [2000, 3000, 4000]
    write("mar.csv", "101,青木,1210,1221,11\n102,井上,360,382,22\n103,上田,780,813,33\n")
    assert totals(ask("mar.csv --month 2025-03"), "2025-03") == [2100, 3200, 4300]


def test_one_of_two_columns_for_an_input_is_chosen(ask, ledger, totals):
    name = ledger("feb.csv", 当月指針="1211|361|106")
    result = ask(name, "changes no bill", "current_reading", "never", "")
    assert "It may be a second meter's reading." in result.err
    assert totals(result) == [2100, 3100, 4100]


def test_one_of_two_pairs_of_readings_is_chosen(ask, write, totals):
    rows = "1,青木,1200,1210,5500,5507\n2,井上,340,360,810,819\n3,上田,750,780,2300,2304\n"
    write("feb.csv", f"お客様番号,氏名,甲,乙,丙,丁\n{rows}")
    answers = "changes no bill", "changes no bill", "previous_reading", "current_reading", ""
    assert totals(ask("feb.csv --month 2025-02", *answers)) == [1700, 1900, 1400]


def test_the_form_of_a_date_is_asked(ask, ledger):
    result = ask(ledger("feb.csv", 入="|070125|"), "moved_in", "(reiwa", "")
    assert "1.  2025-01-25 (reiwa-yymmdd)" in result.err
    assert "2025-01-25" in Path("months/2025-02/journal.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("said", "status", "words"), [("Yes", 1, "under 閉栓日"), ("No", 0, "mar.csv:3 (rows: 1)")]
)
def test_a_closed_row_that_shows_gas_is_not_left_out_unasked(ask, write, said, status, words):
    header = "お客様番号,氏名,前回指針,今回指針,状況\n"
    write("feb.csv", f"{header}101,青木,1200,1210,\n102,井上,340,360,\n103,上田,75,75,閉栓\n")
    assert ask("feb.csv --month 2025-02", "marks rows", "閉栓", "").status == 0
    write("mar.csv", f"{header}101,青木,1210,1221,\n102,井上,360,382,閉栓\n103,上田,75,75,閉栓\n")
    result = ask("mar.csv --month 2025-03", "", said)
    assert (result.status, words in result.err) == (status, True)


def test_the_offices_own_meter_is_left_out_with_its_gas(ask, ledger, totals):
    assert totals(ask(ledger("feb.csv", 状況="|自家用|"), "1", "自家用", "")) == [2000, 4000]


def test_enter_does_not_pass_over_codes_that_may_be_the_plans(ask, ledger, totals):
    result = ask(ledger("feb.csv", 甲="A|B|A"), "", "plan", "一般料金", "暖房料金", "")
    assert totals(result) == [2000, 3000, 4000]


@pytest.mark.parametrize(
    ("more", "first"),
    [
        ({"BAIRITSU": "1|10|1"}, "multiplier"),
        ({"停止日": "|2025/1/25|"}, "suspended_on"),
        ({"種別": "一般|暖房|一般"}, "plan"),
        ({"状況": "|閉栓|"}, "It marks rows"),
    ],
)
def test_the_likely_answer_is_the_first(ask, ledger, more, first):
    assert f"\n1.  {first}" in ask(ledger("feb.csv", **more)).err


def test_a_line_under_the_table_is_not_asked_about_as_a_column(ask, ledger, write, totals):
    text = Path(ledger("feb.csv")).read_text("utf-8")
    result = ask(write("feb.csv", f"{text}\n※102は来月に請求します。\n"), "this time")
    assert "What is the column" not in result.err
    assert totals(result) == [2000, 3000, 4000]


def test_answers_are_kept_where_only_an_option_is_missing(ask, ledger, tariff, totals):
    plans = (
        "{a: {basic_charge: 1000, base_unit_rate: 100}, b: {basic_charge: 0, base_unit_rate: 1}}"
    )
    tariff(f"subsidy: none\nadjustment: none\nplans: {plans}", "office/t.yaml")
    name = f"{ledger('feb.csv', 犬='有|無|無')} --month 2025-02"
    ask(name, "", "", "Yes: save").refused("--plan")
    assert totals(ask(f"{name} --plan a")) == [2000, 3000, 4000]


@pytest.mark.parametrize(
    "march",
    [
        "101,青木,東,1210,1221\n102,井上,西,360,382\n103,上田,南,780,813\n",
        "101,青木,7,1210,1221,11\n102,井上,8,360,382,22\n103,上田,9,780,813,33\n",
        "番号,氏名,前回指針,今回指針,使用量\n101,青木,1210,1221,11\n102,井上,360,382,22\n",
    ],
    ids=["other cells", "one more column", "a header"],
)
def test_positions_are_not_trusted_once_a_file_without_a_header_has_changed(ask, write, march):
    write("feb.csv", "101,青木,1200,1210,10\n102,井上,340,360,20\n103,上田,750,780,30\n")
    assert ask("feb.csv --month 2025-02", *[""] * 6).status == 0
    write("mar.csv", march)
    ask("mar.csv --month 2025-03").refused("The ledger's form has changed")


def test_a_closed_row_with_a_stated_usage_is_asked_about(ask, write):
    write("feb.csv", "お客様番号,氏名,使用量,状況\n101,青木,10,\n102,井上,5,閉栓\n")
    ask("feb.csv --month 2025-02", "marks rows", "閉栓", "Yes").refused("Is a last bill due?")


def test_enter_does_not_confirm_inferred_dates_that_prorate_a_bill(ask, ledger, totals):
    name = ledger("feb.csv", 受付日="2025/1/10|2025/1/31|2025/1/10")
    result = ask(name, "", "changes no bill", "never", "")
    assert "Bills were prorated by '2025/1/31' under '受付日'" in result.err
    assert totals(result) == [2000, 3000, 4000]


def test_naming_a_column_does_not_discard_the_saved_answers(ask, ledger, files):
    assert ask(ledger("feb.csv", 犬="有|無|無"), "marks rows", "有", "").status == 0
    name, before = ledger("mar.csv", 犬="有|無|無"), files()
    ask(f"{name} --column name=氏名").refused("layout.yaml says how", status=2)
    assert files() == before


def test_a_closed_row_is_asked_about_when_a_changed_answer_leaves_it_out(ask, write):
    write("feb.csv", "お客様番号,氏名,使用量,状況\n101,青木,10,\n102,井上,5,閉栓\n")
    changed = "change a column", "4", "marks rows", "閉栓"
    ask("feb.csv --month 2025-02", "never", *changed, "Yes").refused("Is a last bill due?")
