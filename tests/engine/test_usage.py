"""Usages that are not one reading less another."""

import pytest

import gasbill

BILL = "bill --tariffs t.yaml --month 2025-02"
READ = "--previous-reading 100 --current-reading"


@pytest.fixture(autouse=True)
def _tariff(tariff):
    tariff("subsidy: none\nadjustment: none\nmeter_step: 1")  # 1,000 yen, and 100 yen a m3


@pytest.mark.parametrize(
    ("options", "total", "working"),
    [
        (f"{READ} 102 --multiplier 10", 3000, "readings 2 × multiplier 10 = 20"),
        (f"{READ} 102.9 --multiplier ×10", 3000, "readings 2 × multiplier 10 = 20"),
        (f"{READ} 110 --other-usage 4", 2400, "readings 10 + other meters 4 = 14"),
        (f"{READ} 110 --other-usage -10", 1000, "readings 10 - other meters 10 = 0"),
        (f"{READ} 102 --multiplier 10倍 --other-usage 3", 3300, "10 + other meters 3 = 23"),
        (
            "--previous-reading 999 --current-reading 1 --meter-digits 3 --multiplier 10",
            3000,
            "readings 2 × multiplier 10 = 20",
        ),
        (
            f"{READ} 5 --removed-reading 104 --installed-reading 0 --other-usage 7",
            2600,
            "readings 9 + other meters 7 = 16",
        ),
        (f"{READ} 160 --previous-estimate 31", 3900, "60 - billed on estimate 31 = 29"),
        (f"{READ} 131 --previous-estimate 31", 1000, "31 - billed on estimate 31 = 0"),
        (
            f"{READ} 106 --previous-estimate 31 --other-usage 2 --multiplier 10",
            4100,
            "6 × multiplier 10 + other meters 2 - billed on estimate 31 = 31",
        ),
        ("--estimated --previous-usage 9 --previous-estimate 9", 1900, "usage 9"),
        ("--estimated --usage 7 --previous-usage 9", 1700, "Estimate 7"),
        ("--estimated --previous-usage 9", 1900, "last period's usage 9"),
        ("--period 推定 --previous-usage 9", 1900, "last period's usage 9"),
        (f"{READ} 100 --estimated --previous-usage 9 --multiplier 10", 1900, "usage 9"),
        (f"{READ} 0 --estimated --previous-usage 9", 1900, "usage 9"),
        ("--previous-reading 100 --estimated --usage 7", 1700, "Estimate 7"),
        (f"{READ} 108 --estimated", 1800, "estimated reading 8"),
        ("--estimated --previous-usage 0", 1000, "usage 0"),
    ],
)
def test_the_usage_and_its_working(priced, run, options, total, working):
    got = priced(f"{BILL} {options}")
    assert (got.json["total"], got.warnings) == (total, [])
    assert working in " ".join(run(f"{BILL} {options} --explain").out.split())


@pytest.mark.parametrize("options", [f"{READ} 110 --multiplier 1", "--usage 10 --previous-usage 5"])
def test_a_plain_usage_has_no_working(data, options):
    assert data(f"{BILL} {options} --explain").json == data(f"{BILL} --usage 10 --explain").json


@pytest.mark.parametrize(
    ("options", "total", "said", "warns"),
    [
        ("--usage 5 --multiplier 10", 1500, "--multiplier was not used", False),
        ("--usage 5 --previous-estimate 3", 1500, "--previous-estimate was not used", False),
        ("--usage 5 --other-usage 3", 1500, "--other-usage was not used", True),
        ("--estimated --usage 5 --other-usage 3", 1500, "--other-usage was not used", True),
        (f"{READ} 110 --multiplier 1.02", 2020, "was not rounded", False),
        (
            f"{READ} 5 --removed-reading 104 --installed-reading 0 --other-usage 4",
            1900,
            "counted once",
            False,
        ),
        ("--estimated --usage 0", 1000, "An estimate of 0", True),
        (f"{READ} 108 --estimated --previous-usage 9", 1900, "differs from the readings", True),
        ("--estimated --usage 5", 1500, "as --previous-estimate at the next reading", False),
    ],
)
def test_what_is_said(data, options, total, said, warns):
    got = data(f"{BILL} {options}")
    assert (got.json["total"], bool(got.warnings)) == (total, warns)
    assert said in got.err


@pytest.mark.parametrize(
    ("options", "said", "status"),
    [
        (f"{READ} 110 --other-usage -11", "readings 10 - other meters 11 = -1", 1),
        (f"{READ} 130 --previous-estimate 31", "billed on estimate 31 = -1", 1),
        (f"{READ} 110 --multiplier 0", "cannot be 0", 1),
        (f"{READ} 1100 --multiplier 10000", "out of range", 1),
        (f"{READ} 99 --other-usage 30", "backwards", 1),
        (f"{READ} 100 --estimated", "--usage or --previous-usage", 2),
        ("--previous-usage 9", "usage is missing", 2),
    ],
)
def test_refusals(run, options, said, status):
    run(f"{BILL} {options}").refused(said, status=status)


@pytest.mark.parametrize(("stated", "total"), [(10, 2000), (11, 2100), (9, None), (12, None)])
def test_a_stated_usage_may_be_the_rounded_product(stated, total):
    keywords = {"previous_reading": 100, "current_reading": 110, "multiplier": "1.02"}
    if total:
        assert gasbill.bill(stated, tariffs="t.yaml", month="2025-02", **keywords).total == total
    else:
        with pytest.raises(gasbill.GasbillError, match=r"readings make 10\.2"):
            gasbill.bill(stated, tariffs="t.yaml", month="2025-02", **keywords)


def test_the_api_compare_and_printed_figures(run, data, tariff):
    keywords = {"tariffs": "t.yaml", "month": "2025-02", "previous_usage": 9}
    assert gasbill.bill(estimated=True, **keywords).total == 1900
    assert not gasbill.bill(5, estimated=False, **keywords).notes
    compared = data(f"compare --tariffs t.yaml --month 2025-02 {READ} 102 --multiplier 10")
    assert compared.json["rows"][0]["total"] == 3000
    tariff("""
        subsidy: none
        adjustment: none
        printed:
          - {month: 2025-02, given: {estimated: true, previous_usage: 9}, total: 1900}
          - {month: 2025-02, given: {previous_reading: 1, current_reading: 3, multiplier: 10},
             total: 3000}
    """)
    assert run("check t.yaml").status == 0


def test_a_product_that_needs_no_rounding_must_be_stated_exactly():
    keywords = {"previous_reading": 100, "current_reading": 102, "multiplier": 10}
    assert gasbill.bill(20, tariffs="t.yaml", month="2025-02", **keywords).total == 3000
    with pytest.raises(gasbill.GasbillError, match="readings make 20 m3"):
        gasbill.bill("20.5", tariffs="t.yaml", month="2025-02", **keywords)
