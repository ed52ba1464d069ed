"""`gasbill.bills`, on rows as a DataFrame gives them. The values of pandas are imitated."""

import csv
import itertools
import numbers
import random
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pytest

import gasbill

NAN = float("nan")
EXAMPLES = Path(__file__).parent.parent / "docs/examples"


class NotATime(datetime):
    """Like pandas.NaT: a datetime that differs from itself."""

    def __ne__(self, other):
        return True


class NotAvailable:
    """Like pandas.NA: a comparison gives it again, and it is neither true nor false."""

    def __ne__(self, other):
        return self

    def __bool__(self):
        raise TypeError("boolean value of NA is ambiguous")


@numbers.Real.register
class Float32:
    """Like numpy.float32: a binary float that is no Python float."""

    def __init__(self, value):
        self.value = value

    def __float__(self):
        return self.value

    def __str__(self):
        return str(self.value)


def one(row, **keywords):
    [result] = gasbill.bills([row], **{"month": "2025-02"} | keywords)
    return result


def test_each_row_gets_its_bill_or_its_error_in_order():
    rows = [
        {"customer": 1.0, "usage": 29.0},
        {"customer": 2.0, "usage": -1.0},
        {"customer": 3.0, "usage": 54, "plan": "floor-heating"},
    ]
    first, second, third = gasbill.bills(rows, month="2025-02")
    assert (first.total, third.total) == (6392, 10262)
    assert isinstance(second, gasbill.GasbillError)
    assert (second.field, str(second).endswith("(customer 2)")) == ("usage", True)


@pytest.mark.parametrize("name", ["readings.csv", "february.csv"])
def test_a_files_rows_give_what_a_batch_gives(run, column, name):
    with (EXAMPLES / name).open(encoding="utf-8-sig", newline="") as file:
        totals = [str(bill.total) for bill in gasbill.bills(csv.DictReader(file), month="2025-02")]
    assert totals == column(run("batch --month 2025-02", EXAMPLES / name), "total")


@pytest.mark.parametrize(
    "empty", [None, "", " ", NAN, Decimal("NaN"), NotATime(1, 1, 1), NotAvailable()], ids=type
)
def test_what_means_empty(empty):
    keys = "customer plan discounts days reading_date moved_in flow month estimated 設備料金"
    assert one({"usage": 29, **dict.fromkeys(keys.split(), empty)}).total == 6392
    assert one({"usage": empty}).field == "usage"


@pytest.mark.parametrize("usage", [29.0, Float32(29.0), "29.0", Decimal(29)], ids=type)
def test_a_whole_float_is_its_number(usage):
    assert one({"usage": usage, "days": 30.0, "month": 202502.0}).total == 6392


@pytest.mark.parametrize("usage", [29.5, 0.1 + 28.9 + 1e-14, Float32(29.1), float("inf"), 2.0**53])
def test_any_other_float_is_refused_with_the_remedy(usage):
    error = one({"usage": usage})
    assert (error.field, "is a float" in error.problem) == ("usage", True)
    assert "dtype=str" in error.remedy


def test_floats_inside_a_mapping(tariff):
    path = tariff("adjustment: none\nsubsidy: none\nfees: {rent: {yen: given}}")
    assert one({"usage": 1, "fees": {"rent": 300.0}}, tariffs=path).total == 1400
    assert one({"usage": 1, "fees": {"rent": 300.5}}, tariffs=path).field == "fees"


def test_japanese_headers_dates_fillers_and_ticks():
    row = {
        "お客様番号": "0001",
        "氏名": "見本 太郎",
        "使用量(m3)": 7.0,
        "開栓日": datetime(2025, 2, 1),
        "閉栓日": "0000/00/00",
        "検針日": datetime(2025, 2, 10, 9, 30),
        "推定": 0.0,
    }
    assert one(row, month=None).total == 1701
    assert one({"前回使用量": 29.0, "推定": 1.0}).total == 6392


def test_a_keyword_is_for_the_rows_that_lack_it():
    rows = [{"usage": 54}, {"usage": 54, "plan": NAN}, {"usage": 54, "plan": "general"}]
    found = gasbill.bills(rows, month="2025-02", plan="floor-heating")
    assert [bill.plan for bill in found] == ["floor-heating", "floor-heating", "general"]


def test_a_keyword_that_is_an_iterator_holds_for_every_row():
    found = gasbill.bills([{"usage": 29}] * 2, month="2025-02", discounts=iter(["electricity"]))
    assert [bill.discount for bill in found] == [127, 127]


def test_an_empty_month_is_not_taken_for_the_latest():
    assert one({"usage": 29, "reading_date": NAN}, month=None).field == "reading_date"
    assert one({"usage": 29}, month=None).month_defaulted


def test_strict_refuses_only_the_row_with_a_caveat():
    rows = [{"usage": 29}, {"usage": 29, "discounts": "electricity"}]
    first, second = gasbill.bills(rows, month="2025-02", strict=True)
    assert (first.total, "caveat" in str(second)) == (6392, True)


@pytest.mark.parametrize(
    "other",
    [
        {"memo": "dog", "route": 3.0, "電話番号": "000-0000", "status": "active", 7: "x"},
        {"請求額": 6392, "total": 6392.5, "消費税": 581, "name": "Floor Heating"},
        {"リース料": 0.0, "割引額": "なし", "区分": "一般"},
    ],
)
def test_other_keys_are_passed_over(other):
    assert one({"usage": 29, **other}).total == 6392


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("discont", "x"),
        ("dyas", 10),
        ("リース料", 300.0),
        ("調整額", 648),
        ("今回の検針日", "2025-02-10"),
        ("electricity", "○"),
        ("kind", "floor-heating"),
        ("extra", "electricity"),
    ],
)
def test_a_key_that_seems_to_change_the_bill_is_refused(key, value):
    assert f"The key '{key}' is no input" in str(one({"usage": 29, key: value}))


def test_two_keys_for_one_input():
    assert "Both 'usage' and '使用量'" in str(one({"usage": 29, "使用量": 30}))
    assert one({"usage": NAN, "使用量": 29}).total == 6392


def test_rows_are_taken_one_at_a_time():
    endless = ({"usage": usage} for usage in itertools.count(29))
    assert next(gasbill.bills(endless, month="2025-02")).total == 6392


@pytest.mark.parametrize(
    ("keywords", "raised"),
    [
        ({"month": "12月"}, gasbill.GasbillError),
        ({"utility": "keiyo"}, gasbill.GasbillError),
        ({"tariffs": "nowhere"}, gasbill.GasbillError),
        ({"mnth": "2025-02"}, TypeError),
    ],
)
def test_a_fault_that_is_no_rows_is_raised_at_once(keywords, raised):
    with pytest.raises(raised):
        gasbill.bills([], **keywords)


def test_a_table_itself_in_place_of_its_rows():
    with pytest.raises(TypeError, match="to_dict"):
        list(gasbill.bills({"usage": [29]}))


@pytest.mark.parametrize("form", [list, iter])
@pytest.mark.parametrize(
    ("opened", "read"),
    [
        ("070201", "070210"),
        (70201, 70210.0),
        ("250201", "250210"),
        ("45689", "45698"),
        ("R7.2.1", "R7.2.10"),
        ("2025/2/1", "2/10"),
        ("2025/2/1", "2月10日"),
    ],
)
def test_dates_in_each_form_that_a_batch_reads(form, opened, read):
    rows = [{"使用量": 7, "開栓日": opened, "検針日": read, "閉栓日": 0}]
    [bill] = gasbill.bills(form(rows), month="2025-02")
    assert (bill.days, bill.total) == (10, 1701)


def test_a_month_without_its_year_must_be_the_given_one():
    assert one({"usage": 29, "検針月": "2月分"}).total == 6392
    assert one({"usage": 29, "検針月": "3月分"}).field == "month"


def test_a_date_that_two_forms_read_is_settled_by_the_other_rows():
    rows = [
        {"usage": 7, "開始日": "01/02/2025", "終了日": day} for day in ("02/02/2025", "10/02/2025")
    ]
    assert one(rows[0]).field in ("start", "end")
    assert [bill.days for bill in gasbill.bills(rows, month="2025-02")] == [2, 10]


@pytest.mark.parametrize("form", [list, iter])
def test_many_rows_of_several_shapes_give_what_bill_gives_for_each(form):
    chance = random.Random(1)
    shapes = [
        lambda: {
            "usage": chance.choice([0, 29, 54, -1, 2.5]),
            "days": chance.choice([None, 10, 31]),
        },
        lambda: {"plan": chance.choice([None, "heating", "x"]), "usage": chance.randrange(60)},
        lambda: {
            "previous_reading": 5,
            "current_reading": chance.randrange(60),
            "discounts": ["set"],
        },
        lambda: {"usage": 29, "month": chance.choice(["2025-01", "2024-12", None])},
        lambda: {
            "previous_reading": chance.choice(["0005", "9990", "5.9"]),
            "current_reading": chance.choice(["34", "３４", "34.2", "x", "1234567890123"]),
            "meter_digits": chance.choice([None, "4"]),
        },
    ]
    rows = [shape() for shape in shapes * 2 for _ in range(chance.choice([60, 550]))]
    rows += (shape() for shape in chance.choices(shapes, k=20))
    given = {"month": "2025-02", "plan": "floor-heating"}
    for row, found in zip(rows, gasbill.bills(form(rows), **given), strict=True):
        try:
            expected = gasbill.bill(
                **given | {key: row[key] for key in row if row[key] is not None}
            )
        except gasbill.GasbillError as error:
            expected = error
        assert getattr(found, "field", found) == getattr(expected, "field", expected)


def test_a_keyword_fills_a_filler_but_not_an_empty_list_or_a_cell_that_says_otherwise():
    assert one({"usage": 7, "own_unit_rate": "-"}, own_unit_rate=99) == one(
        {"usage": 7}, own_unit_rate=99
    )
    assert one({"usage": 29, "discounts": []}, discounts="electricity").discount == 0
    assert one({"usage": 29, "period": "定例"}, period="推定") == one({"usage": 29})


def test_rows_that_are_all_refused_or_have_no_inputs_of_their_own():
    assert one({"usage": 2.5, "reading_date": "2025-02-10"}).field == "usage"
    assert one({"memo": "x"}, usage=29).total == 6392


def test_an_iterator_is_not_read_ahead():
    reader = csv.DictReader(["usage", "29", "x", "54"])
    assert [reader.line_num for _ in gasbill.bills(reader, month="2025-02")] == [2, 3, 4]


def test_like_rows_are_priced_once():
    first, second = gasbill.bills(({"usage": "29"} for _ in range(2)), month="2025-02")
    assert first is second


def test_the_order_of_day_and_month_is_not_taken_from_one_row_that_may_be_a_slip():
    periods = [
        "01/02 02/03",
        "05/01 05/02",
        "14/01 14/02",
        "10/01 10/02",
        "11/01 11/02",
        "02/01 02/02",
    ]
    rows = [
        {"usage": 29, "前回検針日": f"{each[:5]}/2025", "検針日": f"{each[6:]}/2025"}
        for each in periods
    ]
    whole, one_by_one = (
        [getattr(each, "total", None) for each in gasbill.bills(form(rows), month="2025-02")]
        for form in (list, iter)
    )
    assert whole == [None, 6392, 6392, 6392, 6392, 6392]
    assert one_by_one == [None, None, 6392, 6392, 6392, 6392]


def test_a_bom_hides_no_key_and_a_cell_beyond_the_header_is_refused():
    lines = [
        "\ufeff開栓日,検針日,使用量",
        "2025/2/1,2025/2/10,7",
        ",2025/2/10,1,234",
        ",2025/2/10,29,",
    ]
    opened, split, padded = gasbill.bills(csv.DictReader(lines))
    assert (opened.total, "has 4 cells, and the header 3" in str(split), padded.total) == (
        1701,
        True,
        6392,
    )


def test_a_thousands_comma_that_pushes_out_only_an_empty_cell_is_refused_as_in_a_batch():
    lines = ["id,usage,memo", "1,1,234,", "2,29,x,"]
    split, padded = gasbill.bills(csv.DictReader(lines), month="2025-02")
    assert str(split).startswith("The row has 4 cells, and the header 3.")
    assert padded.total == 6392


def test_other_keys_are_judged_by_the_rows_own_tariff():
    row = {"utility": "tokyo", "usage": 29}
    assert one(row | {"memo": "floor-heating"}) == gasbill.bill(**row, month="2025-02")


def test_the_bills_before_a_row_that_is_no_mapping_are_yielded():
    found = gasbill.bills([{"usage": 29}, None], month="2025-02")
    assert next(found).total == 6392
    with pytest.raises(TypeError, match="NoneType"):
        next(found)
