"""A dealer's three months through --next and --previous, and then a correction of the first.

Each expected bill is worked out here with fractions, from the m3 and the days in the story.
"""

import csv
import math
from fractions import Fraction

import pytest

TARIFF = """
tax: excluded
subsidy: none
meter_step: 0.1
adjustment: {by_month: {2025-04: %s, 2025-05: 14, 2025-06: 9.5}}
plans: {general: {basic_charge: 1800, base_unit_rate: 600}}
proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true, part: equipment}
  correction: {name: 差額, yen: given, part: balance}
"""
APRIL = """お客様番号,氏名,前回検針日,検針日,前回指針,今回指針,\
取外指針,取付指針,開栓日,閉栓日,検針区分,設備料金,差額
001,甲,2025/3/10,2025/4/10,100.0,110.0,,,,,,300,
002,乙,2025/3/10,2025/4/10,200.0,208.0,,,,,,,
003,丙,2025/3/10,2025/4/10,990.0,1002.0,,,,,,,
004,丁,2025/3/10,2025/4/10,400.0,409.0,,,,,,,
005,戊,2025/3/10,2025/4/10,500.0,511.0,,,,,,,
006,己,2025/3/10,2025/4/10,600.0,607.0,,,,,,,
"""
APRIL_USAGES = {"001": "10", "002": "8", "003": "12", "004": "9", "005": "11", "006": "7"}
OPTIONS = "--tariffs t.yaml --strict --fail-on-warning"


def bill(usage, adjustment, days=30, equipment=0):
    basic = Fraction(1800 * days, 30)
    subtotal = math.floor(basic + (600 + Fraction(adjustment)) * Fraction(usage)) + equipment
    return subtotal + subtotal // 10


@pytest.fixture
def fill_in(rows):
    """Fill in a ledger that --next wrote, as a clerk would. Customers not named are deleted."""

    def fill_in(path, day, entries):
        known = {row["お客様番号"]: row for row in rows(path)}
        with open(path, "w", encoding="utf-8-sig", newline="") as file:
            writer = csv.DictWriter(file, list(known["001"]))
            writer.writeheader()
            for number, cells in entries.items():
                writer.writerow(known.get(number, {"お客様番号": number}) | {"検針日": day} | cells)

    return fill_in


def test_three_months_and_a_correction(run, data, write, tariff, rows, fill_in):
    def month(name, last, following):
        result = run(
            f"batch {name}.csv {OPTIONS} --previous {last}-bills.csv --doubts doubts.csv "
            f"--output {name}-bills.csv --next {following}.csv"
        )
        totals = {row["お客様番号"]: int(row["total"]) for row in rows(f"{name}-bills.csv")}
        return result.status, totals, [(row["customer"], row["kind"]) for row in rows("doubts.csv")]

    # April's adjustment is 12.50, and is typed as 21.50.
    tariff(TARIFF % "21.5")
    write("april.csv", APRIL)
    assert run(f"batch april.csv {OPTIONS} --output april-bills.csv --next may.csv").status == 0

    # 002 moves out, 003 gets a new meter, 004 is away, 005 is mistyped, 006 is lost, 007 moves in.
    may = {
        "001": {"今回指針": "119.0"},
        "002": {"今回指針": "211.0", "閉栓日": "2025/4/25"},
        "003": {"今回指針": "4.0", "取外指針": "1009.0", "取付指針": "0.5"},
        "004": {"検針区分": "推定"},
        "005": {"今回指針": "5210"},
        "007": {"氏名": "庚", "前回指針": "50.0", "今回指針": "53.5", "開栓日": "2025/5/1"},
    }
    blank = rows("may.csv")
    fill_in("may.csv", "2025/5/10", may)
    right = {
        "001": bill("9", "14", equipment=300),
        "002": bill("3", "21.5", days=15),  # a closing in April has April's rate
        "003": bill("10.5", "14"),
        "004": bill("9", "14"),
        "005": bill("10", "14"),
        "006": bill("6", "14"),
        "007": bill("3.5", "14", days=10),
    }
    mistaken = {number: right[number] for number in may} | {"005": bill("4699", "14")}
    doubts = [("005", "usage-jump"), ("006", "missing-customer")]
    assert month("may", "april", "june") == (3, mistaken, doubts)

    # The clerk puts the decimal point and the lost row back, and runs May again.
    lost = blank[5] | {"今回指針": "613.0"}
    fill_in(
        "may.csv",
        "2025/5/10",
        may | {"005": {"今回指針": "521.0"}, "006": lost | {"検針日": "2025/5/10"}},
    )
    assert month("may", "april", "june") == (0, right, [])

    # The mistyped adjustment comes to light. It is in April's bills, and in the one closing.
    tariff(TARIFF % "12.5")
    found = data("reprice april-bills.csv may-bills.csv --tariffs t.yaml --output refunds.csv").json
    refunds = {number: bill(m3, "12.5") - bill(m3, "21.5") for number, m3 in APRIL_USAGES.items()}
    refunds["002"] += bill("3", "12.5", days=15) - right["002"]
    april = sum(bill(m3, "21.5", equipment=300 * (n == "001")) for n, m3 in APRIL_USAGES.items())
    assert (found["bills"], found["before"]) == (13, april + sum(right.values()))
    assert found["lowered"] == {"customers": 6, "yen": -sum(refunds.values())}
    assert found["raised"] == {"customers": 0, "yen": 0}
    changes = {row["customer"]: int(row["change"]) for row in rows("refunds.csv")}
    assert changes == refunds | {"007": 0}

    readings = {"001": 127, "003": 13, "004": 425, "005": 530, "007": 62, "006": 618}
    assert [row["お客様番号"] for row in rows("june.csv")] == list(readings)
    june = {number: {"今回指針": m3, "差額": changes[number]} for number, m3 in readings.items()}
    fill_in("june.csv", "2025/6/10", june)
    usages = {"001": 8, "003": 9, "004": 16 - 9, "005": 9, "007": "8.5", "006": 5}
    expected = {
        number: bill(m3, "9.5", equipment=300 * (number == "001")) + changes[number]
        for number, m3 in usages.items()
    }
    assert month("june", "may", "july") == (0, expected, [])
    assert {row["差額"] + row["前回推定使用量"] for row in rows("july.csv")} == {""}
