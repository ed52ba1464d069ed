"""What a folder from `init` prints before it has been edited much."""

import shutil
from pathlib import Path

import pytest


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_lp_starter_states_its_proration(run, data, lang):
    run(f"init d --kind lp --lang {lang}")
    bill = data("bill --tariffs d --usage 2 --moved-in 2025-04-01 --reading-date 2025-04-15")
    assert (bill.json["total"], bill.kinds) == (2640, ["unverified-figure"])  # 1,000 + 1,400


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_starters_source_is_on_no_notice(run, lang):
    run(f"init d --lang {lang}")
    shutil.copytree(Path(__file__).parent.parent / "released/1.0.0/starter", "old")
    for folder in "d", "old":
        page = run(f"notice --tariffs {folder} --month 2025-02 --lang {lang}").out
        assert "160.79" in page
        assert "Daito" not in page
        assert "大東" not in page


def test_an_own_source_is_on_the_notice(run, tariff):
    tariff("source: 当社の約款\nadjustment: none")
    assert "当社の約款" in run("notice --tariffs t.yaml --month 2025-02").out
