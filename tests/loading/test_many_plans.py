"""A dealer's thousands of price tables, and their codes."""

import pytest

from gasbill.loading import one_plan, plans
from gasbill.loading.catalog import own_files

RULES = "subsidy: none\nadjustment: none\n"
BILL = "bill --tariffs t.yaml --month 2025-02 --usage 10"


def many(count):
    """Plan N has a basic charge of 1,000 + N."""
    return "plans:\n" + "".join(
        f"  '{n:04}':\n    name: 表{n}号\n    basic_charge: {1000 + n}\n    base_unit_rate: 500\n"
        for n in range(1, count + 1)
    )


@pytest.mark.parametrize("plan", ["1999", "表1999号", "１９９９", "01999", "1999.0"])
def test_one_bill(tariff, data, plan):
    tariff(RULES + many(2000))
    assert data(BILL, "--plan", plan).json["total"] == 2999 + 5000


def test_one_bill_reads_little_but_what_its_plan_refers_to(tariff, data):
    extra = "  x: {same_as: '0700'}\n  y: {same_as: x}\n"
    tariff(RULES + many(2000) + extra + "discounts: {d: {yen: 9, plans: [x, '0033']}}")
    (revision,) = one_plan.read_for_one_plan(own_files("t.yaml"), "x").verified().revisions
    ids = {plan.id for plan in revision.tariff.plans}
    assert {"x", "0700", "0033"} <= ids
    assert len(ids) < 12
    assert data(f"{BILL} --plan x --discount d").json["total"] == 1700 + 5000 - 9
    assert data(f"{BILL} --plan y").json["total"] == 1700 + 5000


def test_refusals_know_every_plan_and_list_a_few(tariff, run):
    tariff(RULES + many(2000) + "  x: {name: 表77号, same_as: '0001'}\n")
    for options, said in ("--plan 2001", "Unknown plan '2001'"), ("", "Give --plan"):
        result = run(f"{BILL} {options}")
        result.refused(said, "0010 and 1,991 more")
        assert len(result.err) < 300
    run(f"{BILL} --plan 表77号").refused("more than one", "0077, x")


def test_a_batch_finds_the_column_of_codes(tariff, batch, column):
    tariff(RULES + many(2500))
    rows = "".join(f"{n},{n},10\n" for n in range(1, 2502))
    result = batch(f"顧客番号,料金表No,使用量\n{rows}", "--tariffs t.yaml --rejects r.csv")
    assert column(result, "total") == [str(6000 + n) for n in range(1, 2501)]
    assert (result.status, result.warnings) == (3, [])


@pytest.mark.parametrize(
    "command", ["plans --utility test", "rates", "compare --usage 9 --plan 41"]
)
@pytest.mark.parametrize(("count", "is_cut"), [(41, True), (40, False)])
def test_tables_stay_short(tariff, run, data, command, count, is_cut):
    tariff(RULES + many(count))
    line = f"{command.replace('41', str(count))} --tariffs t.yaml --month 2025-02"
    shown = run(line).out
    assert ("1 more plans. --format csv" in shown) is is_cut
    assert (f"表{count}号" in shown) is (not is_cut or "compare" in command)
    assert len(data(line).json["rows"]) == count


def test_codes_that_look_alike_stay_apart(tariff, run, data):
    ids = ["11", "1-1", "2-1", "07", "7", "008", "a-1", "a1"]
    tables = (f"  '{id}': {{basic_charge: {at}, base_unit_rate: 0}}\n" for at, id in enumerate(ids))
    tariff(RULES + "plans:\n" + "".join(tables))
    typed = [*ids, "8", "A1"]
    totals = [data(BILL, "--plan", text).json["total"] for text in typed]
    assert totals == [*range(8), 5, 7]
    run(f"{BILL} --plan 21").refused("Unknown plan")
    run(f"{BILL} --plan 007").refused("more than one")


def test_limits(tariff, run, monkeypatch):
    chain = "".join(f"  p{n}: {{same_as: p{n + 1}}}\n" for n in range(500))
    tariff(f"{RULES}plans:\n{chain}  p500: {{basic_charge: 1, base_unit_rate: 1}}")
    run("check t.yaml").refused("over 100 plans")
    monkeypatch.setattr(plans, "MAX_PLANS", 3)
    tariff(RULES + many(3))
    assert run("check t.yaml").status == 0
    tariff(RULES + many(4))
    run("check t.yaml").refused("from 1 to 3 plans")


def test_a_ledger_whose_codes_have_another_header(tariff, batch, column):
    tariff(RULES + many(3))
    batch("表,使用量\n2,10\n", "--tariffs t.yaml").refused("--column plan=HEADER")
    assert column(batch("表,使用量\n2,10\n", "--tariffs t.yaml --column plan=表"), "total") == [
        "6002"
    ]


@pytest.mark.parametrize("gap", ["", "\u3000\n", "# note\n"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_no_line_of_another_plan_reaches_the_one_that_is_read(tariff, write, data, gap, newline):
    text = tariff(RULES + many(2000)).read_text("utf-8")
    head, plans = text[text.index("format:") :], text[: text.index("format:")]
    write("t.yaml", f"{head}{plans}{gap}    flow_charge: 7".replace("\n", newline))
    folder = one_plan.read_for_one_plan(own_files("t.yaml"), "1500").verified()
    assert not any(plan.required_inputs for plan in folder.revisions[0].tariff.plans)
    assert data(f"{BILL} --plan 1500").json["total"] == 2500 + 5000
    assert len(folder.revisions[0].tariff.plans) < 12


def test_one_bill_sees_an_anchor_that_another_plan_sets_again(tariff, data):
    plans = many(2000).replace("charge: 1001", "charge: &b 1001")
    plans = plans.replace("charge: 1700", "charge: &b 1700")
    tariff(RULES + plans + "  x: {basic_charge: *b, base_unit_rate: 500}\n")
    assert data(f"{BILL} --plan x").json["total"] == 1700 + 5000
