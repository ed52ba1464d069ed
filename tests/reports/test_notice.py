import re
from pathlib import Path

import pytest

FEBRUARY = (
    "9.73  92,535.512 36,380 36,300 +32.34 +22.34 6,392 6,674 6,682 -282 +8 -290 "
    "56,190 53,100 185.27 195.00 162.93 10,728.43 電気・ガス料金負担軽減支援"
)


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("name", ["notice.html", "notice.md"])
def test_it_carries_the_printed_figures(run, name, lang):
    assert run(f"notice --month 2025-02 --output {name} --lang {lang}").status == 0
    page = Path(name).read_text("utf-8")
    assert [figure for figure in FEBRUARY.split() if figure not in page] == []
    assert page.startswith("<!DOCTYPE html>" if name.endswith("html") else "# ")
    assert "gasbill" in page
    assert not re.search(r"<script|<link|src=|url\(|@import", page)


def test_optional_plans_come_on_request(run):
    assert "4,191" not in run("notice --month 2024-12").out
    page = run("notice --month 2024-12 --optional-plans").out
    assert all(
        figure in page
        for figure in ("rise by 9.11", "4,191", "2,095", "167.65", "158.54", "752.40", "3.91")
    )
    assert "revised our rates from December 2024" in page


def test_oita(run):
    page = run("notice --utility oita --format markdown").out
    assert all(
        text in page
        for text in (
            "rise by 3.83",
            "4,967",
            "4,902",
            "+65",
            "247.87",
            "February 2024's table is derived",
        )
    )


def test_with_no_previous_month(run):
    page = run("notice --month 2024-11 --format markdown").out
    assert "These are our rates for November 2024" in page
    assert "2024-10" not in page


def test_a_negative_adjustment(run):
    # 40,000 - 56,160 = -16,160; -161 x 0.0891 = -14.3451
    page = run("notice --month 2025-02 --average-price 40000 --format markdown").out
    assert "-14.35 (rounded down to 0.01 yen)" in page


def test_strict_writes_nothing(run):
    run("notice --month 2026-12 --strict --output n.html").refused("estimated-price")
    assert not Path("n.html").exists()


def test_names_are_escaped(tariff, run):
    tariff("name: <script>a|b</script>\nadjustment: none")
    assert "&lt;script&gt;a|b" in run("notice --tariffs t.yaml").out
    assert r"\<script\>a\|b" in run("notice --tariffs t.yaml --format markdown").out
    assert "<script>" not in run("notice --tariffs t.yaml").out


def test_a_caveat_is_printed_whole_and_without_its_advice(run, tariff):
    tariff(
        """
        name: The Daiwa Gas Co. Ltd
        adjustment: none
        confirmed_through: 2025-01
        caveats: [{kind: unverified-figure, message: Mr. Ito derived it., advice: Ask him.}]
        """
    )
    result = run("notice --tariffs t.yaml --month 2025-02 --format markdown")
    assert "The Daiwa Gas Co. Ltd tariff is confirmed only through 2025-01" in result.out
    assert "Mr. Ito derived it." in result.out
    assert ("Ask him" in result.out, "later notice" in result.out) == (False, False)
    assert "Mr. Ito derived it. Ask him." in result.err
