"""Random years of an office's work: each m3 and each sale is invoiced once, or the run stops.

Each yen that is charged is then paid or owed, and the bank is never asked for it twice.

The model knows what each meter has counted, and reads only the invoices that it is told to print.
"""

import csv
import random
import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

COLUMNS = (
    *("customer", "name", "previous_reading_date", "reading_date", "moved_in", "moved_out"),
    *("previous_reading", "current_reading", "removed_reading", "installed_reading"),
    *("estimated", "previous_usage", "previous_estimate", "usage", "route", "meter_number"),
    *("payer", "payment_method", "bank_code", "branch_code", "account_kind", "account_number"),
    "account_holder",
)
TARIFF = """
subsidy: none
adjustment: none
plans: {general: {basic_charge: 0, base_unit_rate: 100}}
"""
TEMPLATE = (
    "{% for each in invoices %}"
    "{{ each.customer }},{{ each.name }},{{ each.bill.usage }},{{ each.bill.total }},"
    "{% for line in each.bill.lines if line.kind == 'carried' %}{{ line.amount }}{% endfor %},"
    "{% for line in each.lines if line.kind == 'sale' %}{{ line.label }};{% endfor %}.\n"
    "{% endfor %}"
)
# The model's usages are far more erratic than real ones, and are not what is tested.
OPTIONS = "--template line.html --least-difference 9999 --sum-meters --sales sales.csv"
# This customer has a second meter, and this one has no gas.
RESTAURANT, BUYER = 3, 99
# The landlord pays for these rooms. These numbers pay by direct debit.
LANDLORD, ROOMS, DEBITED = 2, (7, 8), (1, 2, RESTAURANT)
ACCOUNT = {"payment_method": "口座振替", "bank_code": 1, "branch_code": 1, "account_kind": 1}
ACCOUNT |= {"account_number": 1, "account_holder": "A"}


@dataclass
class Supply:
    """A meter, and how far the office has billed it."""

    number: int
    reading: int
    tenant: str | None
    # All the gas that has passed, and what the invoices should add up to.
    passed: int = 0
    invoiceable: int = 0
    # The cells with which the next bill begins, and the m3 that are billed ahead on estimate.
    start: dict = field(default_factory=dict)
    ahead: int = 0
    meter: str = "main"

    def use(self, m3):
        self.reading += m3
        self.passed += m3

    def exchange(self):
        if "removed_reading" not in self.start:
            self.start |= {"removed_reading": self.reading, "installed_reading": 1}
            self.reading = 1

    def row(self, day):
        who = {"customer": self.number, "name": self.tenant, "reading_date": day}
        who |= ACCOUNT if self.number in DEBITED else {}
        who |= {"payer": LANDLORD} if self.number in ROOMS else {}
        return (
            who | self.start | {"meter_number": self.meter, "previous_estimate": self.ahead or ""}
        )

    def read(self, day, **more):
        row = self.row(day) | {"current_reading": self.reading} | more
        self.ahead = max(0, self.invoiceable - self.passed)
        row["usage"] = 0 if self.ahead else ""
        self.invoiceable = max(self.invoiceable, self.passed)
        self.start = {"previous_reading_date": day, "previous_reading": self.reading}
        return row

    def estimate(self, day, m3):
        row = self.row(day) | {"estimated": "yes", "previous_usage": m3}
        self.invoiceable += m3
        self.ahead += m3
        self.start = {"previous_reading_date": day, "previous_reading": row["previous_reading"]}
        return row


def payer(number, name):
    return (LANDLORD, f"n{LANDLORD}") if number in ROOMS else (number, name)


class Money:
    """What each payer has been charged and has paid, and what their bank has been asked for."""

    def __init__(self, chance, bank, done):
        self.random, self.bank, self.done = chance, bank, done
        # Each invoice's own charges and its total, by month, number and name.
        self.charges, self.totals = {}, {}
        self.paid, self.book = Counter(), []
        # The requests that have been seen, those that wait, and the options that settle some.
        self.requests, self.waiting, self.options = set(), [], []

    def owed(self):
        owed = Counter({whose: -yen for whose, yen in self.paid.items()})
        for (_month, *whose), yen in self.charges.items():
            owed[payer(*whose)] += yen
        return owed

    def come_in(self, month):
        """Have people pay all, some or too much, or be refunded, and the bank answer."""
        for whose, owed in self.owed().items():
            amounts = [0, owed, owed, owed // 2, owed + 5000] if owed > 0 else [0, 0, owed]
            # A line of the book that equals a debit would be doubted.
            if yen := self.random.choice(
                [0, 0, 0, 77, owed + 9999] if whose[0] in DEBITED else amounts
            ):
                self.done.add("refund" if yen < 0 else "credit" if yen > owed else "payment")
                self.book.append(f"2025-{month:02}-15,{whose[0]},{whose[1]},{yen}\n")
                self.paid[whose] += yen
        Path("paid.csv").write_text("入金日,顧客No,氏名,入金額\n" + "".join(self.book), "utf-8")
        # The last month's answer may be given again.
        self.options = [each for each in self.options[-1:] if self.random.random() < 0.3]
        while self.waiting:
            name = self.waiting.pop()
            if self.random.random() < 0.15:
                self.done.add("never sent")
                self.options.append(f"--close-debit {name}")
                continue
            debits = self.bank.asked(name)
            codes = self.random.choices("001", k=len(debits))
            self.done.update("collected" if code == "0" else "bounced" for code in codes)
            for (number, yen), code in zip(debits, codes, strict=True):
                self.paid[number, f"n{number}"] += yen if code == "0" else 0
            self.options.append(self.bank.answer(name, codes, name.replace("/", "-")))

    def asked(self):
        asked = Counter()
        for number, yen in (debit for name in self.waiting for debit in self.bank.asked(name)):
            asked[number, f"n{number}"] += yen
        return asked

    def see_requests(self, month):
        """Send any new request. With those that wait, it must ask for no more than is owed."""
        for path in sorted(Path(f"months/2025-{month:02}").glob("debit*.txt")):
            if (name := f"{path.parent.name}/{path.name}") not in self.requests:
                self.requests.add(name)
                self.waiting.append(name)
                for whose in ((number, f"n{number}") for number, _yen in self.bank.asked(name)):
                    assert self.asked()[whose] <= self.owed()[whose]

    def check(self, month, balances, rows):
        """Hold the month's invoices, its record and its list of balances against the model."""
        owed, listed, invoiced = self.owed(), Counter(), Counter()
        for number, name, *_figures, closing in rows:
            listed[payer(int(number), name)] += closing
        assert {k: v for k, v in listed.items() if v} == {k: v for k, v in owed.items() if v}
        assert balances["closing"] == sum(self.charges.values()) - self.paid.total()
        assert (
            balances["opening"] + balances["charges"] - balances["payments"] == balances["closing"]
        )
        for (when, *whose), yen in self.totals.items():
            invoiced.update({payer(*whose): yen} if when == month else {})
        # A landlord's skipped room has a balance that waits for its next bill.
        assert [
            each for each in invoiced if invoiced[each] != owed[each] and each[0] != LANDLORD
        ] == []
        for number in (1, RESTAURANT):
            assert self.asked()[number, f"n{number}"] >= owed[number, f"n{number}"]


class Office:
    """Makes each month's rows, runs them as a clerk might, and keeps what was posted."""

    def __init__(self, seed, month, bank):
        self.random, self.run = random.Random(seed), month
        self.supplies = [Supply(number, 100 * number, f"n{number}") for number in range(1, 9)]
        self.supplies.append(Supply(RESTAURANT, 5000, f"n{RESTAURANT}", meter="kitchen"))
        for each in self.supplies:
            each.start = {"previous_reading_date": date(2024, 12, 20)}
            each.start["previous_reading"] = each.reading
        # The usage on each invoice that a tenant holds, by month, number and name.
        self.posted = {}
        # Each line of the sales book by its item, and the items on each invoice.
        self.sales, self.items = {}, {}
        self.ledgers = {}
        self.done = set()
        self.money = Money(random.Random(seed), bank, self.done)

    def happens(self, chance):
        return self.random.random() < chance

    def play(self, month):
        for each in self.supplies:
            each.use(self.random.randint(5, 30) if each.tenant else 0)
        self.sell(month)
        if self.ledgers and self.happens(0.1) and month - 1 in self.ledgers:
            self.done.add("gap")
            return
        self.month, self.open_before = month, {each.number for each in self.supplies if each.tenant}
        self.money.come_in(month)
        rows = [row for each in self.supplies for row in self.rows_of(each)]
        if self.ledgers:
            self.make_a_slip(rows)
        self.bill(rows)
        self.ledgers[month] = rows
        if self.happens(0.3):
            self.correct_last_month()
        for each in self.supplies:
            held = (m3 for whose, m3 in self.posted.items() if whose[1] == each.number)
            assert sum(held) == self.invoiceable(each.number)
        billed = [(item, whose[1]) for whose, items in self.items.items() for item in items]
        due = [line for line in self.sales.values() if line["date"] <= self.issued(month)]
        assert sorted(billed) == sorted((line["item"], line["customer"]) for line in due)

    def invoiceable(self, number):
        return sum(each.invoiceable for each in self.supplies if each.number == number)

    @staticmethod
    def issued(month):
        return date(2025, month, 22)

    def sell(self, month):
        """Add to the book: sales around the date of issue, returns, and lines entered late."""
        for _sale in range(self.random.randint(0, 6)):
            number, item = self.random.choice([1, 2, RESTAURANT, BUYER]), f"i{len(self.sales)}"
            day = date(2025, month, self.random.choice([1, 21, 22, 23]))
            if month > 1 and self.happens(0.2):
                self.done.add("late sale")
                day = date(2025, month - 1, 10)
            amount, rate = self.random.randint(-300, 3000), self.random.choice(["", "8%"])
            who = {"customer": number, "name": f"n{number}"}
            self.sales[item] = who | {"date": day, "item": item, "amount": amount, "tax_rate": rate}
        with open("sales.csv", "w", newline="") as file:
            writer = csv.DictWriter(
                file, ["date", "customer", "name", "item", "amount", "tax_rate"]
            )
            writer.writeheader()
            writer.writerows(self.sales.values())

    def rows_of(self, supply):
        day, is_known = date(2025, self.month, 20), bool(self.ledgers)
        is_plain = "removed_reading" not in supply.start and "moved_in" not in supply.start
        # The first two stay, so that every month has an ordinary row.
        events = "--xe" if supply.number == RESTAURANT else "-----mmxes"
        event = self.random.choice(events if supply.number > 2 and is_known else "-")
        if supply.tenant and event == "m" and supply.invoiceable <= supply.passed:
            self.done.add("closing")
            yield supply.read(day.replace(day=5), moved_out=day.replace(day=5))
            supply.tenant = None
        if supply.tenant is None:
            if self.happens(0.5):
                return
            self.done.add("opening")
            supply.tenant = f"n{supply.number}-{self.month}"
            opened = day.replace(day=self.random.choice([5, 12]))
            supply.start = {"moved_in": opened, "previous_reading": supply.reading}
            supply.use(self.random.randint(1, 9))
        elif event == "e" and is_plain:
            self.done.add("estimate")
            yield supply.estimate(day, self.random.choice([10, 70]))
            return
        elif event == "x":
            self.done.add("exchange")
            supply.exchange()
            supply.use(3)
        if event == "s":
            self.done.add("skip")
            yield supply.row(day) | {"current_reading": supply.reading, "route": "skip"}
        else:
            yield supply.read(day)

    def make_a_slip(self, rows):
        """Run the month with one mistake, which must stop it and be named."""
        numbers = [row["customer"] for row in rows]
        row = self.random.choice(
            [row for row in rows if "route" not in row and row.get("usage") != 0]
        )
        others, m3 = [each for each in rows if each is not row], self.random.choice([-4, -1, 1])
        is_known = any(number == row["customer"] for _month, number, _name in self.posted)
        if self.happens(0.7) and is_known and row["previous_reading"] + m3 >= 0:
            slipped = row | {"previous_reading": row["previous_reading"] + m3}
            words = f"{abs(m3)} m3 would " + (
                "never be invoiced" if m3 > 0 else "be invoiced twice"
            )
            self.held([*others, slipped], row["customer"], words)
        elif row["customer"] == RESTAURANT:
            self.done.add("lost meter")
            self.held(others, RESTAURANT, row["meter_number"])
        elif numbers.count(row["customer"]) == 1 and row["customer"] in self.open_before:
            self.held(others, row["customer"], "found no row")

    def bill(self, rows):
        """Run a right month in one of several ways. One reading may be mistyped, and corrected."""
        first = rows[0]
        mistyped = first | {"current_reading": first["current_reading"] + 2}
        typed = [mistyped if self.happens(0.3) else first, *rows[1:]]
        stale = [row for row in self.ledgers.get(self.month - 1, ()) if "moved_out" in row]
        early = [row for row in typed if "moved_out" in row or row["customer"] == 2]
        late = [row for row in typed if row not in early]
        way = self.random.choice(["whole", "together", "part first", "part in both"])
        self.done.add(way)
        if way == "whole":
            self.invoiced([[*stale, *typed]])
        elif way == "together":
            self.invoiced([late, early])
        else:
            self.invoiced([early], "--part")
            self.invoiced([late if way == "part first" else typed])
        if typed[0] is mistyped:
            self.done.add("correction")
            as_part = self.happens(0.5)
            printed = self.invoiced(
                [rows[:1] if as_part else rows], "--replace" + " --part" * as_part
            )
            # A landlord whose own bill went ahead in a part now has it on their statement.
            others = (LANDLORD, *ROOMS) if way.startswith("part") else ()
            assert [each for each in printed if each[1] not in others] == [(self.month, 1, "n1")]

    def correct_last_month(self):
        """Change a reading from which this month has gone on. That must be held back."""
        if (month := self.month - 1) in self.ledgers:
            first, *others = self.ledgers[month]
            changed = first | {"current_reading": first["current_reading"] + 3}
            result = self.try_run([[changed, *others]], f"--replace --month 2025-{month:02}", False)
            assert result.status == 3, result.err
            assert re.search(f"for 2025-{self.month:02}.* 3 m3 would be invoiced twice", result.err)

    def try_run(self, ledgers, options, is_this_month=True):
        for name, rows in enumerate(ledgers):
            with open(f"{name}.csv", "w", newline="") as file:
                writer = csv.DictWriter(file, COLUMNS)
                writer.writeheader()
                writer.writerows(rows)
        files = " ".join(f"{name}.csv" for name in range(len(ledgers)))
        issued = f"--issue-date {self.issued(self.month)}"
        if is_this_month:
            days = (date(2025, self.month, day) for day in (25, 26, 27))
            debited = next(day for day in days if day.weekday() < 5)
            options += f" --debit-date {debited} {' '.join(self.money.options)}"
        return self.run(
            f"{files} --payments paid.csv {OPTIONS} --skip route=skip {issued} {options}"
        )

    def held(self, rows, number, words):
        result = self.try_run([rows], "")
        assert result.status == 3, result.err
        doubts = [line for line in result.err.splitlines() if line.startswith("doubt")]
        assert any(f" {number} n{number}" in line and words in line for line in doubts), result.err
        assert not list(Path(f"months/2025-{self.month:02}").glob("invoices*"))

    def sold(self, whose):
        return sum(self.sales[item]["amount"] for item in self.items[whose])

    def invoiced(self, ledgers, options=""):
        """Run rows that are right, post what is printed, and return whose invoices they are."""
        result = self.try_run([each for each in ledgers if each], options)
        assert (result.status, result.warnings) == (0, []), result.err
        printed = []
        for name in re.search("Next: open (.*), and print", result.out)[1].split(", "):
            for line in Path(f"months/2025-{self.month:02}/{name}").read_text("utf-8").splitlines():
                if "<" in line or not line.endswith("."):
                    break  # a landlord's statement
                number, tenant, usage, total, carried, items = line.split(",")
                whose = self.month, int(number), tenant
                assert (whose in self.posted) == name.startswith("corrections")
                self.items[whose] = re.findall(r"i\d+", items)
                self.money.totals[whose] = int(total)
                self.money.charges[whose] = 100 * int(usage) + self.sold(whose)
                assert int(total) == self.money.charges[whose] + Decimal(carried or 0)
                self.posted[whose] = int(usage)
                printed.append(whose)
        self.money.see_requests(self.month)
        return printed


@pytest.mark.parametrize("seed", [1, 9, 23, 30])
def test_each_m3_and_sale_is_invoiced_once_and_each_yen_is_paid_or_owed(
    seed, month, tariff, write, record, data, bank
):
    tariff(TARIFF, "office/t.yaml")
    write("line.html", TEMPLATE)
    biller = "{code: 1, name: A, bank: 1, branch: 1, kind: 1, account: 1}"
    write("office/issuer.yaml", f"format: 1\nissuer: {{name: x, direct_debit: {biller}}}")
    office = Office(seed, month, bank)
    for each in range(1, 13):
        office.play(each)
        if each in office.ledgers:
            listed = openpyxl.load_workbook(f"months/2025-{each:02}/unpaid.xlsx")["All balances"]
            office.money.check(
                each, record(f"2025-{each:02}")["balances"], list(listed.values)[1:-1]
            )
    assert len(office.done) >= 16
    assert {"bounced", "credit", "part first"} <= office.done
    for each in office.ledgers:
        bills = [whose for whose in office.posted if whose[0] == each]
        total = sum(100 * office.posted[whose] + office.sold(whose) for whose in bills)
        assert record(f"2025-{each:02}")["totals"]["sales"] == total
    for supply in (each for each in office.supplies if each.number != LANDLORD):
        rows = data(f"account {supply.number}").json["rows"]
        assert sum(int(row["usage"]) for row in rows) == office.invoiceable(supply.number)
