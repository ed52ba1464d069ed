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
