from pathlib import Path

import pytest

STARTER = Path("d/my-gas/2024-12.yaml")


def edit(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_the_bundled_tariffs_prove_themselves(data):
    got = data("check --strict").json
    assert got["figures"] > 70
    assert got["rows"] == []


@pytest.mark.parametrize("options", ["", "--lang ja", "--utility 大東ガス"])
def test_a_new_folder_passes_and_prices(run, options):
    assert run(f"init d {options}").status == 0
    assert run("check d --strict").status == 0
    assert run("bill --tariffs d --usage 29 --field total").out == "6392\n"


def test_init_never_overwrites(write, run):
    write("d/daito/2024-12.yaml", "mine")
    run("init d --utility daito").refused("already exists")
    assert [(path.name, path.read_text()) for path in Path("d/daito").iterdir()] == [
        ("2024-12.yaml", "mine")
    ]


def test_a_mistyped_digit(run):
    run("init d")
    edit(STARTER, "138.45", "138.54")
    run("check d").refused(
        "unit_rates B for 2025-02: expected 160.79, actual 160.88, gap +0.09.",
        "total for 2025-02: expected 6,392, actual 6,394, gap +2.",
        "warning: Bands B and C disagree at 80 m3",
    )


def test_a_warning_fails_only_when_strict(run):
    run("init d")
    edit(STARTER, "2191.20", "2119.20")
    result = run("check d")
    assert (result.status, "a gap of -71.60" in result.err) == (0, True)
    run("check d --strict").refused("Warnings: 1")


@pytest.mark.parametrize(
    ("entry", "phrase"),
    [
        ("{month: 2025-02, total: 1}", "total cannot be computed"),
        ("{month: 2001-01, adjustment: 1}", "does not cover 2001-01"),
        ("{month: 2025-02, unit_rates: {Z: 1}}", "'Z' is not known"),
        ("{month: 2025-02, given: {plan: other, usage: 1}, total: 1}", "Unknown plan"),
    ],
)
def test_figures_that_cannot_be_recomputed(tariff, run, entry, phrase):
    tariff(f"printed: [{entry}]\nadjustment: none")
    run("check t.yaml").refused("t.yaml:1: error: ", phrase)


FORMULA = "adjustment: {weights: {lng: 0.9424, lpg: 0.0633}, "
FORMULA += "base_price: 83090, rate_per_100_yen: 0.082}\n"


@pytest.mark.parametrize(
    ("body", "hint"),
    [
        # 1,000 + 100 x 1.005
        (
            "adjustment: none\nprinted: [{month: 2025-01, given: {usage: 1.005}, total: 1101}]",
            "subtotal: {to: 1, mode: half-up}",
        ),
        (FORMULA + "printed: [{month: 2020-09, average_price: 49890}]", "propane in place of lpg"),
        (
            "adjustment: {by_month: {2025-02: 5}}\n"
            "printed: [{month: 2025-02, unit_rates: {1: 105}}]",
            "net_by_month",
        ),
        (
            "adjustment: {by_month: {2025-02: 15}}\nprinted: [{month: 2025-02, adjustment: 5}]",
            "as net_adjustment",
        ),
    ],
)
def test_a_miss_names_the_rule_that_reproduces_it(tariff, run, body, hint):
    tariff(body)
    assert hint in run("check t.yaml").err


@pytest.mark.parametrize(("printed", "status", "level"), [(21, 0, "warning"), (20, 1, "error")])
def test_a_miss_within_the_estimates_error(tariff, run, printed, status, level):
    # The estimate of 93,860 gives 238 x 0.0891 = 21.20.
    tariff(
        "adjustment: {weights: {lng: 1}, base_price: 70000, rate_per_100_yen: 0.081}\n"
        f"printed: [{{month: 2025-03, adjustment: {printed}}}]"
    )
    result = run("check t.yaml")
    assert (result.status, f"t.yaml:2: {level}: " in result.err) == (status, True)


def test_a_real_gap_can_be_accepted(run):
    run("init d")
    edit(STARTER, "2191.20", "2119.20, accepted_gap: -71.60")
    assert run("check d --strict").status == 0
    edit(STARTER, "2119.20", "2019.20")
    run("check d --strict").refused("a gap of -171.60")


def test_edge_warnings_stand_beside_other_faults(run):
    run("init d")
    edit(STARTER, "2191.20", "2119.20")
    edit(STARTER, "standard_usage", "standard")
    run("check d").refused("Errors: 1. Warnings: 1.")


def test_a_day_in_from_and_a_file_that_proves_nothing(tariff, run):
    tariff("from: 2016-10-14\nadjustment: none")
    result = run("check t.yaml")
    assert result.status == 0
    assert "changeover: {date: 2016-10-14" in result.err
    assert "nothing in it was proven" in result.err
    assert "warning" not in run("bill --tariffs t.yaml --usage 1").err


def test_new_rules_can_be_printed(tariff, run):
    tariff("""
        adjustment: none
        payment: {early_days: 20, late_percent: 3}
        fees: {rent: {yen: given}}
        printed:
          - month: 2025-06
            given: {usage: 1, fees: {rent: 50}, reading_date: 2025-06-04, paid: 2025-07-01}
            <<: [{fee: 50, late_charge: 33}, {fee: 0, early_until: 2025-06-25}]
    """)
    run("check t.yaml").refused(
        "early_until for 2025-06: expected 2025-06-25, actual 2025-06-24",
        "Printed figures: 3. Errors: 1.",
    )
