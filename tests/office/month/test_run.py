"""What `run` writes in each situation, and what it leaves alone."""

import hashlib
import json
from pathlib import Path

import pytest

from gasbill import __version__
from gasbill.office.invoices import invoice_files

FIXED = "subsidy: none\nadjustment: none\n"


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def test_all_is_well(month, record):
    result = month("jan.csv --issue-date 2025-01-15")
    assert (result.status, result.warnings) == (0, [])
    assert names("months") == ["2025-01"]
    assert names("months/2025-01") == [
        *("bills.xlsx", "doubts.xlsx", "invoices.html", "journal.bak", "journal.csv"),
        *("next.xlsx", "notice.html", "rejects.xlsx", "run.json", "totals.xlsx"),
    ]
    assert "3, for 9,000 yen" in result.out
    assert "Next: open invoices.html" in result.out
    assert len(result.out.splitlines()) <= 5
    got = record("2025-01")
    assert (got["version"], got["month"], got["sample"]) == (__version__, "2025-01", False)
    assert (got["invoices"], got["issue_date"], got["totals"]["total"]) == (3, "2025-01-15", 9000)
    assert got["options"] == {"output": "months", "tariffs": "office", "issue-date": "2025-01-15"}


def test_the_record_has_a_hash_of_every_file(month, run, write, record):
    def sha256(path):
        return hashlib.sha256(Path(path).read_bytes()).hexdigest()

    run("layout jan.csv --tariffs office --output office/layout.yaml")
    write("t.html", "{{ invoices | length }}")
    month("jan.csv")
    assert month("feb.csv --template t.html").status == 0
    got = record("2025-02")
    assert [(each["role"], Path(each["path"]).name) for each in got["inputs"]] == [
        *(("ledger", "feb.csv"), ("previous", "journal.csv")),
        *(("layout", "layout.yaml"), ("template", "t.html")),
        *(("tariffs", name) for name in ("issuer.yaml", "layout.yaml", "t.yaml")),
    ]
    assert all(each["sha256"] == sha256(each["path"]) for each in got["inputs"])
    assert {each["name"]: each["sha256"] for each in got["outputs"]} == {
        name: sha256(f"months/2025-02/{name}")
        for name in names("months/2025-02")
        if name != "run.json"
    }


def test_a_bad_row_holds_the_invoices_until_the_ledger_is_mended(month, edit, table, record):
    edit("jan.csv", "0,20", "0,2o")
    for options in "", "--accept-doubts":
        result = month(f"jan.csv {options}")
        assert (result.status, "rejects.xlsx lists" in result.out) == (3, True)
        assert len(names("months/2025-01")) == 7
    assert table("months/2025-01/rejects.xlsx")[1][:3] == ["02", "井上", 3]
    assert (record("2025-01")["invoices"], record("2025-01")["totals"]["total"]) == (0, 6000)
    edit("jan.csv", "0,2o", "0,20")
    assert month("jan.csv").status == 0
    assert (names("months"), record("2025-01")["totals"]["total"]) == (["2025-01"], 9000)
    assert table("months/2025-01/rejects.xlsx")[1:] == []


def test_a_doubt_holds_the_invoices_until_it_is_accepted(month, edit, table, record):
    month("jan.csv")
    edit("feb.csv", "20,42", "21,42")
    held = month("feb.csv")
    assert (held.status, "--accept-doubts" in held.out) == (3, True)
    assert not list(Path("months/2025-02").glob("invoices*"))
    assert table("months/2025-02/doubts.xlsx")[1][:4] == ["02", "井上", 3100, "Gap in readings"]
    accepted = month("feb.csv --accept-doubts")
    assert (accepted.status, "accepted: 1" in accepted.out) == (0, True)
    assert (record("2025-02")["doubts"], record("2025-02")["invoices"]) == ({"reading-gap": 1}, 3)


@pytest.mark.parametrize(
    ("file", "content", "words"),
    [
        ("jan.csv", "id,name,month,usage,値引額\n1,a,2025-01,5,300\n", "A warning stops"),
        ("jan.csv", "id,name,month,usage\n1,a,2025-01,x\n", "No row could be billed"),
        ("jan.csv", "id,name,month,usage,reject_reason\n1,a,2025-01,5,x\n", "rejected rows"),
        ("jan.csv", "id,name,month,usage\n1,a,2025-01,5\n2,b,2025-02,5\n", "2025-01 (rows: 1)"),
        ("office/t.yaml", "format: 1\nplans: {}", "t.yaml:1"),
        (
            "office/issuer.yaml",
            "{format: 1, issuer: {name: x, registration_number: T1000000000000}}",
            "check digit",
        ),
    ],
)
def test_what_writes_nothing(month, write, file, content, words):
    write(file, content)
    month("jan.csv").refused(words)
    assert not Path("months").exists()


@pytest.mark.parametrize(("total", "status"), [(1100, 0), (1101, 1)])
def test_the_tariffs_printed_figures_are_checked(month, tariff, total, status):
    tariff(
        f"{FIXED}printed: [{{month: 2025-01, given: {{usage: 1}}, total: {total}}}]",
        "office/t.yaml",
    )
    assert (month("jan.csv").status, Path("months").exists()) == (status, not status)


def test_an_estimated_price_stops_it_and_another_caveat_does_not(month, run, write):
    Path("office/t.yaml").unlink()
    write("mar.csv", "id,name,usage\n1,a,29\n")
    month("mar.csv --month 2025-03").refused("estimated price", "prices add")
    assert not Path("months").exists()
    run("prices add --tariffs office --month 2025-03 --price lng=93000 --price lpg=94000")
    result = month("mar.csv --month 2025-03")
    assert (result.status, "provisional, for the caveats above: 1" in result.out) == (0, True)


def test_a_month_with_invoices_is_replaced_only_on_request(month, edit, tree, record):
    month("jan.csv")
    before = tree()
    edit("jan.csv", "0,30", "0,31")
    month("jan.csv").refused("already has invoices", "--replace")
    assert tree() == before
    assert "2025-01.replaced-1" in month("jan.csv --replace").out
    assert [record(each)["totals"]["total"] for each in ("2025-01.replaced-1", "2025-01")] == [
        9000,
        9100,
    ]
    Path("months/2025-01/invoices.html").unlink()  # as when it is moved to be printed
    month("jan.csv").refused("already has invoices")
    month("jan.csv --replace")
    assert names("months") == ["2025-01", "2025-01.replaced-1", "2025-01.replaced-2"]


@pytest.mark.parametrize(
    ("name", "is_kept"),
    [
        ("memo.txt", True),
        ("next.xlsx", True),
        ("run.json", True),
        ("sub/a", True),
        ("~$bills.xlsx", False),
    ],
)
def test_an_unfinished_month_is_kept_if_the_user_changed_it(month, edit, write, name, is_kept):
    edit("jan.csv", "0,20", "0,2o")
    month("jan.csv")
    write(f"months/2025-01/{name}", "mine")
    assert month("jan.csv").status == 3
    assert Path(f"months/2025-01.replaced-1/{name}").exists() == is_kept
    assert len(names("months")) == 1 + is_kept


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_while_writing_changes_nothing(month, tree, monkeypatch, failure):
    def fail(*_arguments):
        raise failure

    month("jan.csv")
    before = tree()
    monkeypatch.setattr(invoice_files.InvoiceFiles, "finish", fail)
    monkeypatch.setattr("gasbill.cli.app._discard", lambda _stream: None)
    assert month("jan.csv --replace").status != 0
    assert tree() == before


@pytest.mark.parametrize("failing", ["2025-01", ".gasbill"])
def test_a_folder_that_cannot_be_renamed_stays_as_it_was(month, tree, monkeypatch, failing):
    def rename(path, target, rename=Path.replace):
        if path.is_dir() and path.name.startswith(failing) and "replaced" not in path.name:
            raise PermissionError(13, "Access is denied")
        return rename(path, target)

    month("jan.csv")
    before = tree()
    monkeypatch.setattr(Path, "replace", rename)
    month("jan.csv --replace").refused("open in Excel")
    assert tree() == before


def test_invoices_that_another_run_wrote_meanwhile_are_not_replaced(month, write, monkeypatch):
    def finish(files, finish=invoice_files.InvoiceFiles.finish):
        write("months/2025-01/invoices.html", "theirs")
        return finish(files)

    monkeypatch.setattr(invoice_files.InvoiceFiles, "finish", finish)
    month("jan.csv").refused("already has invoices")
    assert (names("months"), names("months/2025-01")) == (["2025-01"], ["invoices.html"])


def test_what_cannot_be_a_months_ledger(month, write):
    month("-").refused("pipe", status=2)
    month("nonesuch.csv").refused("does not exist")
    write("months/2025-01/jan.csv", Path("jan.csv").read_bytes())
    month("months/2025-01/jan.csv --replace").refused("in the folder that this run writes")
    write("months/2025-02", "a file")
    month("feb.csv").refused("already exists")


def test_the_month_is_the_files_or_the_options(month, write, edit, table):
    write("bare.csv", "id,name,usage\n1,a,5\n")
    month("bare.csv").refused("--month", status=2)
    assert month("bare.csv --month R6.5").status == 0
    write("column.csv", "id,name,month,usage\n1,a,2024-08,5\n2,b,2024-09,5\n")
    month("column.csv --month 2024-10").refused("2024-08")
    assert month("column.csv --only month=2024-08").status == 0
    edit("jan.csv", "井上,2025/1/10", "井上,2025/11/10")
    assert month("jan.csv").status == 3
    assert "ends in 2025-11" in table("months/2025-01/rejects.xlsx")[1][-1]
    assert names("months") == ["2024-05", "2024-08", "2025-01"]


def test_closings_from_last_month_do_not_decide_the_month(month, write, record):
    closed = "".join(f"{number},a,2024/12/10,2024/12/28,2024/12/28,3\n" for number in (1, 2))
    write(
        "in.csv", f"id,name,前回検針日,検針日,閉栓日,usage\n{closed}3,c,2024/12/10,2025/1/10,,5\n"
    )
    assert month("in.csv").status == 0
    assert record("2025-01")["invoices"] == 3


ONE_READING = "お客様番号,検針日,今回指針\n1,2025/2/10,21\n2,2025/2/10,42\n3,2025/2/10,63\n"


def test_last_months_folder_supplies_readings_and_names(month, write, table):
    month("jan.csv")
    write("feb.csv", ONE_READING)
    assert month("feb.csv").status == 0
    assert [row[1:4] for row in table("months/2025-02/bills.xlsx")[1:]] == [
        ["青木", 11, 2100],
        ["井上", 22, 3200],
        ["上田", 33, 4300],
    ]
    assert "months/2025-02 was made before" in month("jan.csv --replace").err.replace("\\", "/")


def test_a_month_that_was_never_invoiced_is_passed_only_if_it_is_named(month, write, record):
    write("dec.csv", "id,usage\n1,10\n2,20\n3,30\n4,5\n")
    assert month("jan.csv --previous dec.csv").status == 3
    month("feb.csv").refused("2025-01 has no invoices yet", "Finish that month first")
    write("feb.csv", ONE_READING)
    assert month("feb.csv --previous months/2025-01").status == 0
    assert record("2025-02")["totals"]["total"] == 9600


def test_a_ledger_of_rooms_has_no_last_month(month, write, table):
    write("in.csv", "部屋番号,氏名,使用量\n101,青木,5\n")
    month("in.csv --month 2025-01")
    assert "no customer numbers" in month("in.csv --month 2025-02").err
    assert table("months/2025-02/bills.xlsx")[1][:4] == ["101", "青木", 5, 1500]


LAYOUT = """format: 1
header: none
columns: {customer: 1, name: 2, current_reading: 3, previous_reading: 4}
skip: {"#5": [x]}
"""


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_offices_only_layout_is_used_for_both_months(month, write, record, lang):
    write("office/layout.yaml", LAYOUT)
    write("jan.csv", "1,a,10,0,\n2,b,9,0,x\n")
    write("feb.csv", "1,a,21,10,\n2,b,9,9,x\n")
    assert month(f"jan.csv --month 2025-01 --lang {lang}").status == 0
    result = month(f"feb.csv --month 2025-02 --lang {lang}")
    assert (result.status, record("2025-02")["totals"]["total"]) == (0, 2100), result.err


def test_of_two_layouts_neither_is_used(month, write):
    write("office/a.yaml", LAYOUT)
    assert "No layout was used" in month("jan.csv --column customer=お客様番号").err
    write("office/b.yaml", LAYOUT)
    result = month("feb.csv")
    assert (result.status, "No layout was used" in result.err) == (0, True)


def test_several_utilities_need_a_choice(month, tariff):
    tariff(f"{FIXED}utility: other", "office/other.yaml")
    month("jan.csv").refused("--utility", status=2)
    assert month("jan.csv --utility other").status == 0


TABLES = "plans: {a: &a {basic_charge: 1000, base_unit_rate: 100}, b: *a}"


@pytest.mark.parametrize(
    ("body", "ledger", "reason"),
    [
        (FIXED, "id,name,utility,usage\n1,x,test,5\n2,y,daito,5\n", "several utilities"),
        (FIXED + TABLES, "id,name,plan,usage\n1,x,a,5\n", "2 price tables"),
        (
            "adjustment: {by_month: {2025-01: 3}}",
            "id,name,調整単価,usage\n1,x,3,5\n",
            "rates of their own",
        ),
    ],
)
def test_a_notice_that_does_not_apply_is_left_out(month, tariff, write, body, ledger, reason):
    tariff(body, "office/t.yaml")
    write("in.csv", ledger)
    result = month("in.csv --month 2025-01 --verbose")
    assert (result.status, reason in result.err) == (0, True), result.err
    assert {"notice.html", "invoices.html"} & set(names("months/2025-01")) == {"invoices.html"}


def test_a_ledger_with_a_column_for_each_month_needs_no_next(month, write):
    write("in.csv", "id,name,12月指針,1月指針,2月指針\n1,a,100,110,\n")
    result = month("in.csv --month 2025-01 --verbose")
    assert (result.status, "next.xlsx is not written" in result.err) == (0, True)
    assert "next.xlsx" not in result.out


def test_many_invoices_go_to_numbered_files(month, monkeypatch):
    monkeypatch.setattr(invoice_files, "PAGES_PER_FILE", 2)
    assert "open invoices.html, invoices-002.html" in month("jan.csv").out
    assert "invoices-002.html" in json.dumps(names("months/2025-01"))


@pytest.mark.parametrize(
    ("options", "status", "priced"), [("", 0, 2), ("--strict", 3, 1)], ids=["lenient", "strict"]
)
def test_strict_makes_a_row_with_a_caveat_bad(month, write, record, options, status, priced):
    # The tariff states no rule of proration, so the short period has a caveat.
    write("jan.csv", "id,name,days,usage\n1,a,30,10\n2,b,10,10\n")
    assert month(f"jan.csv --month 2025-01 {options}").status == status
    assert record("2025-01")["totals"]["priced"] == priced
    assert Path("months/2025-01/invoices.html").exists() == (not status)


@pytest.mark.parametrize(
    ("options", "doubts"),
    [("", 0), ("--usage-limits 50-150", 1), ("--usage-limits 50-150 --least-difference 20", 0)],
)
def test_the_limits_of_usage_reach_the_review(month, edit, record, options, doubts):
    month("jan.csv")
    edit("feb.csv", "10,21", "10,32")  # 22 m3 where 11 are expected
    month(f"feb.csv {options}")
    assert sum(record("2025-02")["doubts"].values()) == doubts


def test_the_options_for_the_workbooks_reach_them(month, write, table, record):
    write("jan.csv", "id,name,地区,検針済,usage\n1,a,東,○,10\n2,b,西,○,20\n")
    month("jan.csv --month 2025-01 --group-by 地区 --next-keep 検針済 --next-empty 地区")
    assert [each["total"] for each in record("2025-01")["totals"]["groups"]] == [2000, 3000]
    assert table("months/2025-01/next.xlsx")[1][2:4] == [None, "○"]


@pytest.mark.parametrize(
    ("options", "rate"),
    [("", 110), ("--adjustment 25", 125), ("--subsidy 0", 110), ("--plan shop", 90)],
)
def test_the_notice_has_the_rate_that_was_billed(month, tariff, write, record, options, rate):
    tariff(
        """
        adjustment: {by_month: {2020-01: 10}}
        plans:
          general: {basic_charge: 1000, base_unit_rate: 100}
          shop: {basic_charge: 1000, base_unit_rate: 80}
        """,
        "office/t.yaml",
    )
    write("jan.csv", "id,name,usage\n1,a,1\n")
    assert month(f"jan.csv --month 2020-01 {options}").status == 0
    assert record("2020-01")["totals"]["total"] == 1000 + rate
    assert f"{rate}.00" in Path("months/2020-01/notice.html").read_text("utf-8")


def test_a_script_gets_the_record_and_can_tell_a_month_that_is_done(month, record):
    result = month("jan.csv --format json --quiet")
    assert (result.json, result.err) == (record("2025-01"), "")
    assert result.json["totals"]["total"] == 9000
    again = month("jan.csv --format json --messages json")
    assert (again.status, again.out) == (1, "")
    assert json.loads(again.err.splitlines()[-1])["kind"] == "already-invoiced"


def test_a_month_that_is_held_back_prints_its_record_too(month, edit):
    edit("jan.csv", "0,20", "0,x")
    result = month("jan.csv --format json")
    assert (result.status, json.loads(result.out)["invoices"]) == (3, 0)
