import os

import pytest

BAND = "basic_charge: 1, base_unit_rate: 1"


def bands(*limits):
    return "plans:\n  general:\n    bands:\n" + "".join(
        f"      - {{up_to: {limit}, {BAND}}}\n" for limit in limits
    )


def seasons(*keys):
    return "plans:\n  general:\n    seasons:\n" + "".join(
        f"      {key}: {{{BAND}}}\n" for key in keys
    )


@pytest.mark.parametrize(
    ("body", "line", "phrase"),
    [
        ("sorce: x", 1, "Did you mean 'source'?"),
        ("source: a\nsource: b", 2, "also on line 1"),
        ("format: 2\nnovelty: 1", 1, "Upgrade gasbill"),
        ("tax: no", 1, "included, excluded"),
        ("tax_rate: 10", 1, "0.10"),
        ("from: 2025-13", 1, "not a month"),
        ("until: 2004-01", 1, "until is before from"),
        ("utility: ../x", 1, "cannot be an id"),
        ("standard_usage: [1, 2]", 1, "single value"),
        ("standard_usage: 1e3", 1, "has an exponent"),
        ("plans: {}", 1, "from 1 to 10,000 plans"),
        ("plans: [a]", 1, "keys and values"),
        ("plans:\n  general: {name: x}", 2, "Add one of: seasons, bands"),
        ("plans:\n  general: {base_unit_rate: 1}", 2, "basic_charge is missing"),
        ("plans:\n  general: {basic_charg: 1, base_unit_rate: 1}", 2, "'basic_charge'"),
        (f"plans:\n  general: {{{BAND}}}\n  GENERAL: {{{BAND}}}", 3, "written twice"),
        (f"plans:\n  general: {{name: a, b, {BAND}}}", 2, "in quotes"),
        (bands(80, 20, "~"), 5, "up_to 20 follows 80"),
        (bands(20, 80), 5, "last row has up_to"),
        (bands("~", "~"), 4, "Only the last row"),
        (seasons("12-3", "5-11"), 3, "No season covers these months: 4"),
        (seasons("12-4", "4-11"), 5, "overlap in these months: 4"),
        (f"plans:\n  general: {{{BAND}}}\n  b: {{same_as: genral}}", 3, "Did you mean 'general'?"),
        ("plans:\n  a: {same_as: b}\n  b: {same_as: a}", 3, "a -> b -> a"),
        ("discounts:\n  d: {percent: 3, plans: [other]}", 2, "'other' is not known"),
        ("discounts:\n  d: {percent: 3, yen: 5}", 2, "cannot be combined"),
        ("discounts:\n  d: {percent: 0.03}", 2, "Write 3% as 3"),
        ("fees:\n  f: {yen: 1.5}", 2, "whole number"),
        ("rounding:\n  tax: {to: 0.1, mode: floor}", 2, "whole yen"),
        ("rounding:\n  adjustment: {to: 0, mode: floor}", 2, "cannot be zero"),
        ("adjustment: {weights: {lng: 1}, base_price: 56160}", 1, "rate_per_100_yen is missing"),
        ("adjustment:\n  by_month:\n    2025-02: 1\n    2025/2: 2", 4, "written twice"),
        (
            "proration: {regular: {up_to: 40, from: 30}, moving: {up_to: 1, from: 2}}",
            1,
            "smaller than",
        ),
        (
            "caveats:\n  - {kind: assumed-rule, message: m, about: subsidy, bands: []}",
            2,
            "cannot be combined",
        ),
        ("source: !!python/object/apply:os.getcwd x", 1, "tag"),
        ("source: *nowhere", 1, "anchor"),
        ("source: &a [*a]", 1, "anchor"),
        ("rounding:\n\u3000tax: {to: 1, mode: floor}", 2, "full-width"),
        ("rounding:\n\ttax: 1", 2, "has a tab"),
        ("source: a\nsubsidy：none", 2, "full-width colon"),
        ("source: a\nsubsidy:none", 2, "space after the colon"),
        ("source: a\nmeter_step: \x01", 2, "control character"),
        ("aliases: [a, b", 1, "not valid YAML"),
        ("source: a\n---", 3, "second YAML document"),
    ],
)
def test_one_fault_with_its_place_and_remedy(tariff, run, body, line, phrase):
    tariff(body)
    checked = run("check t.yaml")
    checked.refused(f"t.yaml:{line}: error: ", f"\n  {line} | ", phrase, "Errors: 1.")
    other = run("bill --usage 1 --tariffs t.yaml")
    other.refused()
    assert checked.err.startswith(other.err)
    run("check t.yaml --lang ja").refused(f"t.yaml:{line}: エラー: ")


def test_every_fault_in_one_run(tariff, data):
    tariff("sorce: x\ntax: maybe\n" + bands(80, 20), "d/a.yaml")
    tariff("from: 2010-01\nuntil: 2020-01\nutility: two", "d/b.yaml")
    tariff("from: 2020-01\nutility: two", "d/c.yml")
    result = data("check d")
    assert result.status == 1
    said = result.err.replace(os.sep, "/")
    assert [line.split(": ")[0] for line in said.splitlines() if line.startswith("d/")] == [
        "d/a.yaml:1",
        "d/a.yaml:2",
        "d/a.yaml:7",
        "d/a.yaml:7",
        "d/c.yml:1",
    ]
    assert "overlaps d/b.yaml in 2020-01" in said


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 30)
)


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        pytest.param("[" * 500_000, "nests deeper than 20", id="brackets"),
        pytest.param("- " * 200_000, "nests deeper than 20", id="dashes"),
        pytest.param(BOMB, "aliases expanded", id="aliases"),
        pytest.param("#" * (4 * 2**20 + 1), "limit of 4 MiB", id="size"),
        pytest.param("".join(f"k{n}: 1\n" for n in range(40_000)), "after 300 faults", id="faults"),
        pytest.param("", "empty", id="empty"),
        pytest.param("words", "keys and values", id="prose"),
        pytest.param(
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff\x81", "Save the file as UTF-8", id="picture"
        ),
        pytest.param(
            "name: 大東ガス\n".encode() + "source: 大東\n".encode("cp932"),
            "t.yaml:2: error: This line is not valid UTF-8",
            id="mixed",
        ),
    ],
)
def test_limits(write, run, content, phrase):
    write("t.yaml", content)
    run("check t.yaml").refused(phrase)
