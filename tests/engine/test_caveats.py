"""A caveat reaches each result that depends on it, and no other."""

import pytest

ESTIMATED, UNCONFIRMED, UNVERIFIED, ASSUMED = (
    "estimated-price",
    "unconfirmed-month",
    "unverified-figure",
    "assumed-rule",
)


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        ("bill --usage 29 --month 2025-02", []),
        ("bill --usage 29 --month 2026-12", [ESTIMATED, UNCONFIRMED]),
        ("bill --usage 29 --month 2026-12 --price lng=90000", [ESTIMATED, UNCONFIRMED]),
        ("bill --usage 29 --month 2026-12 --price lng=90000 --price lpg=90000", [UNCONFIRMED]),
        ("bill --usage 29 --month 2027-01 --adjustment 1", [UNCONFIRMED, UNVERIFIED]),
        ("bill --usage 29 --month 2027-01 --adjustment 1 --subsidy 4", [UNCONFIRMED]),
        ("bill --usage 29 --month 2019-04", [UNVERIFIED]),
        ("bill --usage 29 --month 2019-04 --plan heating", [ASSUMED, UNVERIFIED]),
        ("bill --usage 9 --month 2019-04 --plan floor-heating", []),
        ("bill --usage 29 --month 2024-11 --plan cogeneration", [UNVERIFIED]),
        ("bill --usage 29 --month 2025-02 --discount electricity", [ASSUMED]),
        ("bill --usage 0 --month 2025-02 --discount electricity", []),
        ("bill --usage 900000 --month 2025-02", [ASSUMED]),
        ("rates --month 2024-12 --plan cogeneration", []),
        ("rates --month 2024-12 --plan general", [UNVERIFIED]),
        ("bill --utility tokyo --month 2025-02 --usage 30 --adjustment 1", []),
        ("bill --utility tokyo --month 2025-02 --usage 20 --adjustment 1", [UNVERIFIED]),
        ("bill --utility osaka --month 2025-05 --usage 30", []),
        ("bill --utility osaka --month 2025-04 --usage 30", [ASSUMED, ESTIMATED]),
        ("bill --utility oita --month 2024-03 --usage 17", []),
        ("bill --utility oita --month 2024-02 --usage 17", [UNVERIFIED]),
    ],
)
def test_which_caveats(data, line, kinds):
    result = data(line)
    assert result.kinds == kinds
    for caveat in result.json["caveats"]:
        assert result.err.count(caveat["message"]) == 1
    assert data(line, "--strict").status == (1 if kinds else 0)


def test_past_the_last_known_subsidy(tariff, data):
    tariff("adjustment: none")
    assert data("bill --tariffs t.yaml --usage 1 --month 2027-04").kinds == [UNCONFIRMED]
    assert data("bill --tariffs t.yaml --usage 1 --month 2027-04 --subsidy 0").kinds == []
    assert data("bill --tariffs t.yaml --usage 1 --month 2026-12").kinds == []


def test_staleness_is_put_in_figures(run):
    err = run("bill --usage 30 --month 2026-12").err
    assert "22 months before 2026-12" in err
    assert "off by about 24 yen" in err  # 0.8 x 30


@pytest.mark.parametrize(
    ("lang", "said"), [("en", "4 months in all, from 2025-03"), ("ja", "2025年3月以降の計4か月")]
)
def test_caveats_that_repeat_by_month_are_folded(run, data, lang, said):
    line = f"history --from 2025-03 --to 2025-06 --lang {lang}"
    err = run(line).err
    assert (err.count("[unconfirmed-month]"), said in err) == (1, True)
    assert data(line).err.count("[unconfirmed-month]") == 4
