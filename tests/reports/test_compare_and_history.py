"""compare, history and the quick-reference table. Expected totals are worked by hand."""


def by_plan(record, key):
    return {row["plan"]: row[key] for row in record["rows"]}


def test_compare_ranks_household_plans(data):
    got = data("compare --usage 60 --month 2025-02 --plan heating").json
    # general 1,729.20 + 160.79 x 60 = 11,376, less 341; cogeneration 3,603.28 + 109.00 x 60
    assert [(row["rank"], row["plan"], row["total"], row["saving"]) for row in got["rows"]] == [
        (1, "cogeneration", 10143, 892),
        (2, "bath-dryer", 11035, 0),
        (2, "heating", 11035, 0),
        (4, "floor-heating", 11200, -165),
        (4, "home-aircon", 11200, -165),
        (6, "general", 11376, -341),
    ]
    assert by_plan(got, "condition")["heating"] == "A gas heater"


def test_a_discount_applies_where_it_is_offered(data):
    totals = by_plan(data("compare --usage 60 --month 2025-02 --discount set").json, "total")
    assert (totals["floor-heating"], totals["general"]) == (11200 - 672, 11376)


def test_business_plans_come_with_reasons(data):
    got = data("compare --usage 60 --month 2025-02 --business --flow 2").json
    assert by_plan(got, "total")["seasonal-1"] == 19669  # 12,100 + 1,100 + 107.82 x 60
    assert by_plan(got, "reason")["industrial"] == "The plan industrial needs --peak-month-usage."


def test_seasons_count_in_a_file_of_months(write, data, run):
    write("year.csv", "検針月,ご使用量（㎥）\n2025年5月分,29\nFeb-25,29㎥\n")
    got = data("compare year.csv --adjustment 0 --subsidy 0").json
    assert (got["months"], got["usage"]) == (["2025-02", "2025-05"], "58")
    # 5,744 a month, with 3% off in both months or in February only
    assert [by_plan(got, "total")[plan] for plan in ("general", "bath-dryer", "heating")] == [
        11488,
        11144,
        11316,
    ]
    assert "58 m3 over 2 months" in run("compare year.csv").out


def test_bad_months_are_listed(write, run):
    write("year.csv", "month,usage\n2025-02,1\n2025/2,2\n2025-01,\n2022-01,5\n")
    run("compare year.csv").refused(
        "year.csv:3: month: 2025-02 is given twice",
        "year.csv:4: usage:",
        "year.csv:5: month: No Daito",
    )


def test_history_marks_gaps_and_estimates(run, data):
    line = "history --from 2024-10 --to 2025-03"
    rows = data(line).json["rows"]
    assert [row["net_adjustment"] for row in rows[:5]] == [None, "24.48", "33.59", "32.07", "22.34"]
    assert [row["total"] for row in rows[:5]] == [None, 6014, 6718, 6674, 6392]
    assert [row["estimated"] for row in rows] == [False] * 5 + [True]
    assert rows[0]["reason"] == "No Daito Gas tariff covers 2024-10."
    lines = {text[:8].strip(): text for text in run(line).out.splitlines()}
    assert (
        0 == lines["2024-10"].count("█") < lines["2024-11"].count("█") < lines["2024-12"].count("█")
    )
    assert "2025-03*" in lines


def test_history_without_a_standard_household_charts_the_adjustment(run):
    assert "█" in run("history --utility osaka").out


def test_quick_table(data, run):
    rows = data("rates --plan general --month 2025-02 --quick-table 0..100").json["rows"]
    assert (len(rows), rows[0]["total"], rows[29]["total"], rows[100]["total"]) == (
        101,
        1239,
        6392,
        17693,
    )
    assert [row["usage"] for row in data("rates --quick-table 0～0.25:0.1").json["rows"]] == [
        "0",
        "0.1",
        "0.2",
    ]
    assert "6,265" in run("rates --quick-table 29..29 --discount electricity").out


def test_compare_across_suppliers(run, data):
    line = "compare --usage 30 --month 2025-05 --utility osaka --utility kepco"
    # Both are adjusted by 29.31: 1,262.33 + 162.97 x 30, against the printed 6,579
    assert [(row["utility"], row["total"], row["saving"]) for row in data(line).json["rows"]] == [
        ("kepco", 6151, 428),
        ("osaka", 6579, 0),
    ]
    result = run(line)
    assert ("428 less" in result.out, "areas differ" in result.err) == (True, False)
    assert "areas differ" in run(f"{line} --utility tokyo").err
    run(f"{line} --adjustment 1").refused("cannot hold for several", status=2)


def test_compare_notes_the_cells_that_it_fills(write, run):
    write("year.csv", "month,plan,usage\n2025-01,heating,5\n,heating,6\n")
    assert "The cell under 'month' is empty" in run("compare year.csv --month 2025-02").err


def test_a_bar_has_its_number_and_a_heading_its_id(run):
    assert "+29.31  █" in run("history --utility osaka").out
    assert "General (Tokyo area) [general]" in run("rates --utility tokyo").out
