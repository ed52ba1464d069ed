"""One of each kind of rule, with figures model-transcribed from the suppliers' own pages."""

import pytest


def formula(weights, base, rate, more=""):
    rest = f"base_price: {base}, rate_per_100_yen: {rate}{more}"
    return f"adjustment: {{weights: {{{weights}}}, {rest}}}\n"


def one_band(basic, rate):
    return f"plans: {{general: {{basic_charge: {basic}, base_unit_rate: {rate}}}}}\n"


def blocks(basic, *rates):
    rows = ", ".join(
        f"{{up_to: {limit}, base_unit_rate: {rate}}}"
        for limit, rate in zip((5, 15, 25, "null"), rates, strict=True)
    )
    return f"plans: {{general: {{basic_charge: {basic}, blocks: [{rows}]}}}}\n"


CASES = {
    "Toho Gas: a negative adjustment is floored": (
        formula("lng: 0.9576, lpg: 0.0466", 83350, 0.081),
        "adjust --month 2016-10 --price lng=33420 --price lpg=39230",
        {"average_price": 33830, "price_change": -49500, "adjustment": "-43.31"},
    ),
    "Shizuoka Gas: propane": (
        formula("lng: 0.9424, propane: 0.0633", 83090, 0.082),
        "adjust --month 2020-09 --price lng=50520 --price propane=36080",
        {"average_price": 49890, "price_change": -33200, "adjustment": "-29.95"},
    ),
    "Sendai City Gas: butane, with LNG supplied too": (
        formula("lng: 0.9516, butane: 0.0407", 83790, "0.080"),
        "adjust --month 2023-10 --price LNG=88,550 --price butane=77520",
        {"average_price": 87420, "adjustment": "3.16", "subsidy": "15.00"},
    ),
    "Biwako Blue Energy: the price cap": (
        formula("lng: 0.9783, lpg: 0.0232", 65360, 0.081, ", price_cap: 104580"),
        "adjust --month 2023-03",
        {"average_price": 140760, "net_adjustment": "4.92"},
    ),
    "Kansai Electric: the average price supplied": (
        formula("lng: 1", 85050, 0.081),
        "adjust --month 2018-11 --average-price 57580",
        {"prices": None, "adjustment": "-23.97"},
    ),
    "Tomakomai Gas: no tax factor": (
        "tax: excluded\nsubsidy: none\n" + formula("lng: 1", 87530, 0.215),
        "adjust --month 2024-03 --average-price 93480",
        {"price_change": 5900, "adjustment": "12.68", "subsidy": "0.00"},
    ),
    "Tomakomai Gas: tax added to the bill": (
        "tax: excluded\nsubsidy: none\nadjustment: none\n" + one_band(1000, 538.32),
        "bill --month 2024-03 --usage 2.8",
        {"total_before_tax": 2507, "tax": 250, "total": 2757},
    ),
    "Tomakomai Gas: a subsidy of 30 without tax": (
        "tax: excluded\nadjustment: none",
        "adjust --month 2023-03",
        {"subsidy": "27.28"},
    ),
    "Tomakomai Gas: a subsidy of 15 without tax": (
        "tax: excluded\nadjustment: none",
        "adjust --month 2024-03",
        {"subsidy": "13.64"},
    ),
    "Matsue City Gas: listed by month, and the unit rate rounded again": (
        "tax: excluded\nsubsidy: none\nadjustment: {by_month: {2024-05: 15.256}}\n"
        "rounding: {unit_rate: {to: 0.01, mode: toward-zero}}\n" + one_band(1000, 241.14),
        "bill --month 2024-05 --usage 1",
        {"unit_rate": "256.39"},
    ),
    "Tokyo Gas: 5% tax": (
        one_band(1081.50, 127.31),
        "bill --month 2011-07 --usage 32 --adjustment 0",
        {"total": 5155},
    ),
    "Chubu Electric: the tax inside a bill": (
        "tax_rate: 8%\nadjustment: none\n" + one_band(1587, 153.45),
        "bill --month 2024-12 --usage 31",
        {"total": 6343, "tax": 469},
    ),
    "eg-energy.jp: incremental blocks": (
        "adjustment: none\n" + blocks(1870, 715, 605, 495, 495),
        "bill --month 2024-12 --usage 20",
        {"total": 13970, "unit_rate": None, "band": None},
    ),
    "geyabuta.co.jp: blocks before tax, with an adjustment": (
        "tax: excluded\nsubsidy: none\n" + blocks(1900, 600, 405, 380, 330),
        "bill --month 2025-09 --usage 14.7 --adjustment 166.870",
        {"total": 12409},
    ),
    "Kansai Electric: a discount on the bill at base rates, rounded up": (
        "discount_rules: {base: before-adjustment}\nrounding: "
        "{discount: {to: 1, mode: away-from-zero}}\n"
        "discounts: {bundle: {percent: 3}}\n" + one_band(1262.33, 133.66),
        "bill --month 2024-12 --usage 31 --adjustment=-9.00 --discount bundle",
        {"discount": 163, "total": 4963, "caveats": []},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_printed_figure(tariff, run, data, case):
    body, line, printed = CASES[case]
    tariff(body)
    got = data(line, "--tariffs", "t.yaml").json
    assert {key: got[key] for key in printed} == printed
    for language in "en", "ja":
        assert run(line, "--tariffs", "t.yaml", "--explain", "--lang", language).status == 0
