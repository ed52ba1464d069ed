"""A month in which the supplier stopped the supply for some days."""

import pytest

BILL = "bill --tariffs t.yaml --month 2025-06"
TARIFF = """
adjustment: none
plans:
  general:
    bands:
      - {up_to: 24, basic_charge: 900, base_unit_rate: 200}
      - {basic_charge: 2100, base_unit_rate: 150}
  steps: {basic_charge: 1800, blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 600}]}
"""


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ("--usage 20 --suspended-days 5", ("A", "750.00", 4750)),  # 20 x 30 / 25 is just 24
        ("--usage 20.1 --suspended-days 5", ("B", "1750.00", 4765)),
        ("--usage 20.1 --suspended-days 0", ("A", "900.00", 4920)),
        ("--usage 20 --suspended-days 5 --days 33", ("A", "750.00", 4750)),
        ("--usage 1 --suspended-days 29", ("B", "70.00", 220)),
        ("--usage 0 --suspended-days 30", ("A", "0.00", 0)),
        ("--usage 6 --suspended-days 10 --plan steps", (None, "1200.00", 5300)),
    ],
)
def test_the_band_and_the_basic_charge(tariff, priced, options, figures):
    tariff(TARIFF)
    got = priced(f"{BILL} {options}").json
    assert (got["band"], got["basic_charge"], got["total"]) == figures


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--suspended-days 31", "longer than the 30"),
        ("--suspended-days 29 --days 28", "longer than the 28"),
        ("--suspended-days 30", "no band can be picked"),
        ("--suspended-days 1 --days 24", "No rule is known"),
        ("--suspended-days -1", "cannot be negative"),
    ],
)
def test_what_has_no_rule_is_refused(tariff, run, options, message):
    tariff(TARIFF)
    run(f"{BILL} --usage 1 {options}").refused(message)


def test_the_rule_is_assumed_until_the_tariff_states_its_proration(tariff, data, run):
    tariff(TARIFF)
    assert data(f"{BILL} --usage 1 --suspended-days 5").kinds == ["assumed-rule"]
    tariff(TARIFF + "proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}}")
    assert data(f"{BILL} --usage 1 --suspended-days 5").kinds == []
    assert (
        "30 - 5 days stopped = 25 days" in run(f"{BILL} --usage 1 --suspended-days 5 --explain").out
    )


FROM_FIVE = (
    "proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}, suspension_from: 5}"
)
DATED = "bill --tariffs t.yaml --previous-reading-date 2025-05-10 --reading-date 2025-06-10"


@pytest.mark.parametrize(
    ("options", "basic_charge"),
    [  # 900 yen a month is 30 a day
        ("--suspended-on 2025-05-20 --resumed-on 2025-05-25", "750.00"),
        ("--suspended-on 2025-05-20 --resumed-on 2025-05-24", "900.00"),
        ("--suspended-on 2025-05-20 --resumed-on 2025-05-20", "900.00"),
        ("--suspended-on 2025-05-05 --resumed-on 2025-05-11", "870.00"),
        ("--suspended-on 2025-05-01 --resumed-on 2025-05-10", "900.00"),
        ("--suspended-on 2025-06-09 --resumed-on 2025-06-15", "870.00"),
        ("--suspended-on 2025-06-10 --resumed-on 2025-06-20", "900.00"),
        ("--suspended-on 2025-06-04", "720.00"),
        ("--suspended-on 2025-03-01", "0.00"),
        ("--resumed-on 2025-05-10", "900.00"),
        ("--suspended-on 2025-05-20 --resumed-on 2025-05-30 --suspended-days 6", "720.00"),
        ("--suspended-days 5", "750.00"),
        ("--suspended-days 4", "900.00"),
    ],
)
def test_a_stoppage_by_its_dates(tariff, priced, options, basic_charge):
    tariff(TARIFF + FROM_FIVE)
    assert priced(f"{DATED} --usage 0 {options}").json["basic_charge"] == basic_charge


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{DATED} --resumed-on 2025-05-11", "no earlier day"),
        (f"{DATED} --suspended-on 2025-05-30 --resumed-on 2025-05-20", "no earlier day"),
        (f"{BILL} --suspended-on 2025-05-20 --resumed-on 2025-05-30", "without the period's dates"),
    ],
)
def test_dates_that_cannot_be_counted(tariff, run, line, message):
    tariff(TARIFF + FROM_FIVE)
    run(f"{line} --usage 1").refused(message)


def test_dates_in_a_ledger_need_the_tariffs_rule(tariff, write, run, column):
    write(
        "in.csv",
        "前回検針日,検針日,使用量,供給停止日,供給再開日\n"
        "2025/5/10,2025/6/10,20,2025/5/20,2025/5/25\n2025/5/10,2025/6/10,20,2024/5/20,2024/5/25\n",
    )
    tariff(TARIFF)
    result = run("batch in.csv --tariffs t.yaml")
    assert column(result, "total") == ["4900", "4900"]
    assert ["'供給停止日'" in line and "(rows: 1)" in line for line in result.warnings] == [True]
    tariff(TARIFF + FROM_FIVE)
    result = run("batch in.csv --tariffs t.yaml")
    assert (column(result, "total"), result.warnings) == (["4750", "4900"], [])
