import json
from pathlib import Path

import pytest

from gasbill.loading.catalog import Catalog

SAVED = """\
format: 1
utility: test
name: 髙松ガス①
from: 2024.10
tax: included
adjustment: none
subsidy: none
plans:
  general:
    bands:
      - {name: no, up_to: 020, basic_charge: 1,239.70, base_unit_rate: "162.93"}
\u3000
      - name: B
        basic_charge: １，７２９．２０\u3000
        base_unit_rate: 138.45円
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"]
)
def test_files_as_people_save_them(write, data, run, encoding, newline):
    write("t.yaml", SAVED.replace("\n", newline), encoding)
    got = data("rates --tariffs t.yaml").json
    assert got["month"] == "2024-10"
    assert [
        (row["band"], row["up_to"], row["basic_charge"], row["unit_rate"]) for row in got["rows"]
    ] == [
        ("no", "20", "1239.70", "162.93"),
        ("B", None, "1729.20", "138.45"),
    ]
    assert "髙松ガス①" in run("rates --tariffs t.yaml").out


def test_json_is_a_tariff_too(write, data):
    plans = {"general": {"bands": [{"basic_charge": 1056.0, "base_unit_rate": 130.46}]}}
    write(
        "t.yaml",
        json.dumps(
            {
                "format": 1,
                "utility": "x",
                "name": "x",
                "from": "2005-01",
                "tax": "included",
                "plans": plans,
            }
        ),
    )
    assert data("bill --tariffs t.yaml --usage 30 --adjustment 0").json["total"] == 4969


def test_own_files_lie_over_the_bundled_ones(tariff, data, monkeypatch):
    tariff("utility: daito\nfrom: 2025-02\nadjustment: none\nsubsidy: none", "mine/daito.yaml")
    monkeypatch.setenv("GASBILL_TARIFFS", "mine")
    assert [
        data(f"bill --usage 29 --month {month}").json["total"] for month in ("2025-01", "2025-02")
    ] == [6674, 3900]


def test_an_open_revision_ends_where_the_next_begins(tariff, run):
    tariff("adjustment: none", "d/old.yaml")
    tariff("from: 2020-01\nuntil: 2020-12\nadjustment: {by_month: {2020-01: 5}}", "d/new.yaml")
    bill = "bill --tariffs d --usage 1 --field total --month"
    assert [run(bill, month).out for month in ("2019-12", "2020-01")] == ["1100\n", "1105\n"]
    run(bill, "2020-02").refused("--adjustment", "by_month")
    run(bill, "2021-01").refused("2005-01 to 2020-12")


def test_an_own_estimate_never_hides_a_published_price(write, data):
    write(
        "p.yaml",
        "format: 1\nprices:\n  2025-02:\n    lng: "
        "{yen_per_tonne: 50000, evidence: estimated}\n    lpg: 60000\n",
    )
    assert data("adjust --tariffs p.yaml").json["prices"] == {"lng": 92320, "lpg": 60000}


def test_bundled_files_are_named_as_the_catalog_expects():
    catalog = Catalog()
    assert catalog.utilities == ["daito", "kepco", "oita", "osaka", "sala", "toho", "tokyo"]
    for utility in catalog.utilities:
        for path, revision in zip(
            catalog.bundled_files(utility), catalog.revisions(utility), strict=True
        ):
            assert (path.parent.name, path.stem) == (revision.id, str(revision.first))
            assert revision.source
    for key, figure in catalog.figures().items():
        if key.section == "prices":
            assert catalog.national(key.month).prices[key.feedstock] == figure
        assert figure.source or key.section == "tax_rates"


def test_the_default_month_has_published_prices(tariff, write, data):
    tariff("adjustment: {weights: {lng: 1}, base_price: 50000, rate_per_100_yen: 0.08}", "d/t.yaml")
    write("d/p.yaml", "format: 1\nprices: {2030-01: {lng: 60000}, 2030-02: {lpg: 60000}}")
    assert data("adjust --tariffs d").json["month"] == "2030-01"


def test_one_figure_in_two_files(write, run):
    for name in "ab":
        write(f"d/{name}.yaml", "format: 1\nsubsidies:\n  2030-01: 5\n")
    first, second = Path("d/a.yaml"), Path("d/b.yaml")
    run("adjust --tariffs d").refused(f"{second}:3: error: This figure is also at {first}:3.")


def test_tokyo_gas_was_revised(run, data):
    line = "bill --utility tokyo --usage 30 --month"
    november = data(line, "2026-11")
    assert (november.json["total"], november.kinds) == (6488, ["unverified-figure"])
    run(line, "2026-12").refused("revised its tariff from 2026-11", "--unit-rate")
    assert data(line, "2026-12", "--unit-rate", "180").json["total"] == 1206 + 5400


def test_a_table_that_is_known_only_up_to_a_usage(run):
    line = "bill --utility kepco --month 2026-02 --usage"
    assert run(line, 1000).status == 0
    run(line, 1001).refused("known only up to 1,000 m3")
    run(line, 400, "--days", 10).refused("known only up to")


def test_where_own_and_bundled_revisions_meet(tariff, run):
    line = "bill --tariffs t.yaml --usage 1 --month"
    tariff("utility: tokyo\nfrom: 2024-01\nadjustment: none")
    assert "2024-01" in run("bill --tariffs t.yaml --usage 1").out
    assert "hides" not in run(line, "2026-10").err
    assert "t.yaml hides the bundled revision from 2026-11" in run(line, "2026-11").err
    tariff("utility: tokyo\nfrom: 2024-01\nuntil: 2024-12\nadjustment: none")
    assert "falls back to the older bundled revision from 2023-03" in run(line, "2025-01").err
    assert "falls back" not in run(line, "2023-12").err + run(line, "2026-11").err


@pytest.mark.parametrize("name", ["京葉ガス", "西部ガス", "大垣ガス", "keiyo", "Saibu Gas", "ガス"])
def test_another_utility_is_not_taken_for_a_slip(run, name):
    result = run("bill --usage 1 --utility", name)
    result.refused(f"'{name}' is not bundled.", "gasbill init DIR", "--tariffs", "daito, kepco")
    assert "Did you mean" not in result.err


@pytest.mark.parametrize(
    ("name", "meant"), [("tokio", "tokyo"), ("大阪ガス株式会社", "osaka"), ("Oosaka Gas", "osaka")]
)
def test_a_slip_in_a_utilitys_name(run, name, meant):
    run("bill --usage 1 --utility", name).refused(f"Did you mean '{meant}'?", "gasbill init DIR")


def test_a_utility_that_is_not_in_the_users_folder_either(run, tariff):
    line = f"bill --usage 1 --tariffs {tariff('adjustment: none')} --utility 京葉ガス"
    run(line).refused("not bundled, nor in your tariffs", "Those known are test, daito")
