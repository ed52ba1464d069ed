"""The notice as a whole letter: beside the four real ones, and in an office's own months."""

from pathlib import Path

import pytest

TWO_PLANS = """plans:
  general: {basic_charge: 1729.20, base_unit_rate: 138.45}
  floor: {name: Floor, basic_charge: %s, flow_charge: %s, base_unit_rate: 134.06}"""
LP = """
from: %s
tax: excluded
subsidy: none
adjustment: none
standard_usage: 10
plans:
  1:
    name: Houses
    basic_charge: %s
    blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 650}]
  2: {name: Flats, basic_charge: 1500, base_unit_rate: 611}
"""


@pytest.fixture
def notice(run):
    def notice(options="", month="2025-02"):
        tariffs = "--tariffs d" if Path("d").exists() else ""
        result = run(f"notice {tariffs} --month {month} --format markdown {options}")
        assert result.status == 0, result.err
        return result.out

    return notice


def lacking(page, *texts):
    return [text for text in texts if text not in page]


def test_december_2024_on_the_optional_plans(notice):
    page = notice("--plans optional --issue-date 2024-10-30 --lang ja", "2024-12")
    caps = "698 1,397 2,095 2,794 3,492 4,191 4,889 5,588 635"
    words = "2024年10月30日 選択約款 各位 為替 原油 貿易統計 5か月前 0.0891円"
    words += " 上限は設けていません 酷暑乗り切り緊急支援"
    assert lacking(page, *caps.split(), *words.split(), "go.jp/", "円/㎥・月", "0㎥") == []
    assert "+1,100.00円（税込）［対象: 業務用季節別契約 その1" in page
    assert "| 12,100.00 | 11,000.00 | 550.00 |" in page
    assert (
        page.index("家庭用の契約種別") < page.index("床暖房契約（") < page.index("業務用の契約種別")
    )
    assert page.index("業務用の契約種別") < page.index("小型空調契約（小型")
    assert [page.count(text) for text in ("でんきセット割", "36か月", "10,728.43", "標準家庭")] == [
        1,
        1,
        0,
        0,
    ]
    assert "値上げ後の12月の額から逆算" in page


def test_the_general_notice_does_not_pass_its_rise_off_as_everyones(notice):
    page = notice(month="2024-12")
    assert (
        lacking(
            page,
            "- Basic charge: +440.00 yen",
            "other plans, basic charges change by +440.00 to +1,100.00",
        )
        == []
    )


def test_april_2019_by_era(notice):
    page = notice("--plans optional --era --issue-date 2019-02-27 --lang ja", "2019-04")
    dates = "平成31年2月27日 平成31年4月検針分 平成30年11月～平成31年1月 令和元年5月"
    assert lacking(page, *dates.split(), "0.43円", "0.08748円", "| 3% | 2,057 | 6% | 4,114 |") == []
    assert ("2019年" in page.rpartition("---")[0], "ご注意" in page) == (False, False)
    assert "平成" not in notice("--lang ja", "2019-04")


def test_oita_is_not_said_to_hide_its_formula(notice):
    page = notice("--utility oita --plans all", "2024-03")
    assert lacking(page, "300.31", "go.jp/general/", "For Last-resort supply, there is no") == []
    assert ("publish" in page, "no cap" in page, "April 2024" in page) == (False, False, True)


def test_a_revision_is_the_new_tariff_against_the_old_at_the_same_prices(city, run, notice):
    city()
    run("revise --tariffs d --from 2025-02 --base-price 92460 --add-unit-rate 5")
    causes = (
        "| Revision of the rates | +5.00 |\n| Adjustment for the cost of fuel | +0.27 |\n"
        "| The government's subsidy began | -10.00 |\n| Change in unit rates | -4.73 |"
    )
    assert lacking(notice(), causes, "| 92,460 | 56,160 |", "175.79 (was 138.45)") == []


@pytest.mark.parametrize(
    ("options", "causes"),
    [
        # 140.97 - 138.45 on the base rate, and 32.93 - 32.34 on the adjustment.
        (
            "",
            "| Adjustment for the cost of fuel | +0.27 |\n"
            "| Consumption tax, from 10% to 12% | +3.11 |",
        ),
        (
            "--add-unit-rate 2",
            "| Revision of the rates | +2.00 |\n| Adjustment for the cost of fuel | +0.27 |",
        ),
    ],
)
def test_tax_is_not_blamed_on_fuel(city, run, notice, options, causes):
    city()
    run(f"revise --tariffs d --from 2025-02 --tax-rate 12% {options}")
    page = notice()
    assert lacking(page, causes, "tax is 12% in place of 10%", "1,760.64 | 1,729.20") == []
    assert "From February 2025 readings, consumption tax is 12%" in notice(month="2025-01")


def test_tax_in_a_listed_adjustment_and_in_a_tariff_that_was_not_restated(city, write, run, notice):
    city()
    write("d/tax.yaml", "format: 1\ntax_rates: {2025-02: 12%}")
    assert lacking(notice(), "fuel | +0.27 |", "12% | +0.59 |", "written for 10%") == []
    city("subsidy: none\nadjustment: {by_month: {2025-01: 11, 2025-02: 11.2}}")
    run("revise --tariffs d --from 2025-02 --tax-rate 12%")
    assert lacking(notice(), "fuel | 0.00 |", "12% | +2.72 |") == []


def test_a_change_on_any_plan_that_is_shown(city, notice):
    city(
        TWO_PLANS % (1816.79, 500) + "\ndiscounts: {stove: {percent: 3}, old: {name: Old, yen: 50}}"
    )
    city(
        "from: 2025-02\n" + TWO_PLANS % (2316.79, 550) + "\ndiscounts: {stove: {percent: 2}}",
        "d/b.yaml",
    )
    said = (
        r"Basic charge: +500.00 yen a month, with tax \[Floor\]",
        "| 2,316.79 | 1,816.79 | 550.00 (was 500.00) |",
        "stove: from 3% to 2%",
        "Old is withdrawn",
    )
    assert lacking(notice("--plans all"), *said) == []
    assert "What is revised" not in notice()
    assert "revision of our rates is due from February 2025" in notice("--plans all", "2025-01")
    assert "is due from" not in notice(month="2025-01")


@pytest.mark.parametrize(
    ("more", "day", "words"),
    [
        ("", "2025-01-31", "We will revise our rates from February 2025"),
        ("", "2025-02-01", "We have revised our rates from February 2025"),
        (
            "changeover: {date: 2025-01-15, cut: old}",
            "2025-01-14",
            "We will revise our rates on 15 Jan",
        ),
        (
            "changeover: {date: 2025-01-15, cut: old}",
            "2025-01-15",
            "We revised our rates on 15 Jan",
        ),
    ],
)
def test_a_dealers_letter_for_each_table(tariff, run, notice, more, day, words):
    tariff(LP % ("2024-12", 2000), "d/a.yaml")
    tariff(LP % ("2025-02", 2100) + more, "d/b.yaml")
    houses, flats, _footer = notice(f"--plans all --issue-date {day}").split("\n---\n")
    assert (
        lacking(
            houses,
            words,
            "+100.00 yen a month, before tax",
            "| 2,100.00 | 2,310.00 | 2,000.00 | 700.00 | 770.00 |",
        )
        == []
    )
    assert lacking(flats, "| 611.00 | 672.10 |", "8,371", "usage + consumption tax") == []
    assert ("611" in houses, "revis" in flats, "adjustment" in (houses + flats).lower()) == (
        False,
    ) * 3
    assert run("notice --tariffs d --month 2025-02 --plans all").out.count("<article>") == 2


@pytest.mark.parametrize(
    ("month", "words"),
    [
        ("2025-01", "comes off"),
        ("2025-02", "comes off"),
        ("2025-03", "ended"),
        ("2024-12", None),
        ("2025-04", None),
    ],
)
def test_relief_is_named_for_as_long_as_it_runs(city, notice, month, words):
    city("discounts: {r: {name: Relief, yen: 700, automatic: true, from: 2025-01, until: 2025-02}}")
    lead = notice(month=month).partition("\n## ")[0]
    assert (f"Relief (700 yen) {words}" in lead) if words else ("Relief" not in lead)


def test_figures_before_tax_say_so(city, notice):
    city("tax: excluded\ndiscounts: {r: {yen: 700, automatic: true}}")
    # 29.40 - 29.16 for fuel, and 10 / 1.1 rounded up.
    said = (
        "8.86円（税抜）の値下げ",
        "増減（円/㎥、税抜）",
        "調整額（円/㎥、税抜）",
        "700円、税抜",
        "9.10円",
        "0.081円（税抜）",
    )
    assert lacking(notice("--lang ja"), *said) == []


def test_the_scheme_and_the_terms_are_the_tariffs_own(city, notice):
    city("""
        adjustment: {weights: {propane: 1}, base_price: 60000, rate_per_100_yen: 0.2,
          price_cap: 96000, threshold: 2000}
        payment: {early_days: 20, late_percent: 3, due_days: 50}
        rounding: {subtotal: {to: 10, mode: half-up}}
        plans:
          general: {basic_charge: 1, base_unit_rate: 100}
          free: {basic_charge: 1, base_unit_rate: 100, price_cap: none}
    """)
    said = (
        *("import prices of Propane", "60,000 yen/t", "by 0.22 yen", "under 2,000 yen/t"),
        *("general: An average price above the cap of 96,000", "free: There is no cap"),
        *("within 20 days", "3% more", "due 50 days", "half up to 10 yen"),
        "October 2026 readings are settled around the end of August 2026",
    )
    assert lacking(notice("--plans all", "2026-09"), *said) == []


@pytest.mark.parametrize(
    ("month", "options", "is_provisional"),
    [
        ("2025-02", "", False),
        ("2025-05", "", False),  # only last month's prices are estimates
        ("2025-02", "--price lng=92320 --subsidy 10", False),
        ("2025-03", "", True),
        ("2025-03", "--price lng=93860 --price lpg=94000", True),
        ("2025-02", "--average-price 92540", True),
        ("2025-02", "--adjustment 32.34", True),
        ("2025-02", "--subsidy 0", True),
    ],
)
def test_provisional(city, notice, month, options, is_provisional):
    city()
    assert ("Provisional" in notice(options, month)) == is_provisional


def test_strict_refuses_a_warning_of_any_origin(city, write, run):
    strict = "notice --tariffs d --month 2025-02 --strict --output n.html"
    city()
    run(f"{strict} --price lng=9232").refused("9,232", "--strict refuses")
    write("d/p.yaml", "format: 1\nprices: {2025-01: {lng: 9210}}")
    run(strict).refused("9,210")
    Path("d/p.yaml").unlink()
    city("discounts: {r: {yen: 700, automatic: true, until: 2025-02}}")
    city("from: 2025-02", "d/b.yaml")
    run(strict).refused("this revision lacks it")
    assert not Path("n.html").exists()


def test_the_issuers_own_words(city, write, notice):
    city()
    write(
        "d/issuer.yaml",
        "format: 1\nissuer:\n  name: X\n  notice:\n    addressee: Dear all\n"
        "    opening: |\n      One.\n\n      # Two.\n    closing: {ja: 終, en: Bye.}\n"
        "    standard_usage_note: A mean of five years.\n",
    )
    page = notice()
    assert lacking(page, "Dear all", "One.\n\n\\# Two.\n", "a month. A mean of five years.") == []
    assert (page.endswith("Bye.\n"), "Thank you" in page) == (True, False)


def test_a_programme_of_ones_own_does_not_borrow_the_bundled_address(city, run, notice):
    city()
    add = "prices add --tariffs d --month 2025-02 --subsidy 10 --programme Other"
    run(add)
    assert ("programme Other" in notice(), "go.jp" in notice()) == (True, False)
    run(f"{add} --programme-url javascript:x").refused("not a web address")
    run(f"{add} --programme-url https://example.jp/a")
    assert "see https://example.jp/a" in notice()


def test_an_own_template(write, run):
    built_in = Path(__file__).parents[2] / "gasbill/output/templates/notice.html.jinja"
    line = "notice --month 2024-12 --plans all"
    assert run(line, "--template", built_in).out == run(line).out != ""
    write("t.html", "{% for p in pages %}{{ p.issue_date }}|{{ p.figures.bill.total }}{% endfor %}")
    own = "notice --month 2025-02 --issue-date 2024-12-26 --template t.html"
    assert run(own).out == "26 Dec 2024|6392"
    run(f"{own} --output n.md").refused("not Markdown", status=2)
    run(f"{own} --output t.html").refused("overwrite the input")
    write("t.html", "\n{{ nothing }}")
    run(own).refused("t.html:2: The template failed")


def test_a_choice_of_plans_that_makes_no_sense(city, run):
    city()
    run("notice --tariffs d --plans optional").refused("no optional plan")
    run("notice --plans all --optional-plans").refused("cannot be combined", status=2)


CAPPED = """
adjustment: {weights: {lng: 1}, base_price: 56160, rate_per_100_yen: 0.081, price_cap: 80000}
plans:
  general: {basic_charge: 1000, base_unit_rate: 140}
  free: {name: Free, same_as: general%s}
"""


@pytest.mark.parametrize("options", ["--plans optional", "--plan free", "--plans all"])
def test_a_plan_with_its_own_cap_has_its_own_adjustment(city, notice, options):
    city(CAPPED % ", price_cap: none")
    page = notice(options)
    # 361 x 0.0891, where the cap gives 238 x 0.0891. Last month had 359 x 0.0891.
    assert lacking(page, "The adjustment is +32.16", "| 162.16 | 171.98 |") == []
    assert [text in page for text in ("+21.20", "(the cap)")] == [options == "--plans all"] * 2
    assert "Revision" not in page


def test_a_cap_that_is_lifted_from_one_plan(city, notice):
    city(CAPPED % "")
    city("from: 2025-02" + CAPPED % ", price_cap: none", "d/b.yaml")
    said = r"Price cap: from 80,000 yen/t to no cap \[Free\]", "rates | 0.00 to +10.96 |"
    assert lacking(notice("--plans all"), *said) == []


PAYMENT = "payment: {early_days: 20, late_percent: %s, base: gas-charge}"
PRORATION = "proration: {regular: {up_to: %s, from: 36}, moving: {up_to: 29, from: 36}}"
BUILT_IN = TWO_PLANS % (1, 1) + "\ndiscounts: {d: {percent: 5, automatic: true, %s}}"
ONE_PLAN = "plans: {general: {basic_charge: %s, base_unit_rate: 138.45}}"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (PAYMENT % 3, PAYMENT % 5, "The terms of payment change. They were: These rates hold"),
        (PRORATION % 24, PRORATION % 25, "by days change"),
        (TWO_PLANS % (1, 1), "", "Floor is withdrawn"),
        (BUILT_IN % "name: D", BUILT_IN % "name: D, plans: general", r"D is withdrawn \[Floor"),
        (BUILT_IN % "months: 1-3", BUILT_IN % "months: 1-2", "d: from Jan-Mar to Jan-Feb"),
        ("", "fees: {slip: {yen: 110}}", "slip (110 yen) is introduced"),
        ("", "adjustment: none", "from made each month to not made"),
        ("", "tax: excluded", "now stated before tax"),
        ("adjustment: {by_month: {2024-12: 1}}", ONE_PLAN % 2229.2, "| 2,229.20 | 1,729.20 |"),
        ("", PAYMENT % 3, None),
        ("", PRORATION % 25, None),
        (
            "discounts: {a: {name: R, yen: 9, automatic: true, until: 2025-02}}",
            "discounts: {b: {name: R, yen: 9, automatic: true, until: 2025-02}}",
            None,
        ),
    ],
)
def test_what_else_a_revision_changes(city, notice, old, new, words):
    city(old)
    city(f"from: 2025-02\n{new}", "d/b.yaml")
    page = notice("--plans all")
    assert ("Notice of the revision" in page, (words or "") in page) == (bool(words), True)
    assert "ended with" not in page


def test_a_supplied_adjustment_does_not_bring_back_the_false_split(city, run, notice):
    city()
    run("revise --tariffs d --from 2025-02 --base-price 92460")
    said = "| Revision of the rates | 0.00 |", "fuel | +0.27 |", "revision moves unit rates by 0.00"
    assert lacking(notice("--adjustment 0"), *said) == []


def test_a_season_that_a_revision_lengthens_is_no_fall(city, notice):
    seasons = "subsidy: none\nadjustment: none\nplans: {general: {basic_charge: 1, seasons: "
    seasons += "{%s: {base_unit_rate: 100}, %s: {base_unit_rate: 150}}}}"
    city(seasons % ("12-3", "4-11"))
    city("from: 2025-04\n" + seasons % ("12-4", "5-11"), "d/b.yaml")
    assert "are the same as for March" in notice(month="2025-04")


def test_a_changeover_and_a_relief_in_the_standard_bill(city, notice):
    relief = (
        "discounts: {r: {name: Relief, yen: 700, automatic: true, from: 2025-02, until: 2025-02}}"
    )
    city()
    city(f"from: 2025-02\nchangeover: {{date: 2025-01-15, cut: old}}\n{relief}", "d/b.yaml")
    page = notice("--strict")
    assert (
        lacking(page, "| 5,692 | 6,674 |", "in the bill (with tax) | -700 | 0 |", "**Relief**")
        == []
    )
