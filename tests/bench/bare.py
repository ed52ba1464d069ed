"""The script that someone would write in an afternoon: csv and Decimal, with no validation.

It prices February 2025 readings from rates that are written in, and is the benchmark's yardstick.
"""

import csv
import sys
from datetime import date, timedelta
from decimal import Decimal

from tests.bench.files import JAPANESE, LP_TABLES

GENERAL = [
    ("A", 20, "1239.70", "185.27"),
    ("B", 80, "1729.20", "160.79"),
    ("C", 200, "2191.20", "155.02"),
    ("D", 500, "3419.53", "148.87"),
    ("E", 800, "5904.72", "143.90"),
    ("F", 10**9, "10728.43", "137.87"),
]
TABLES = {
    "general": GENERAL,
    "bath-dryer": GENERAL,
    "heating": GENERAL,
    "floor-heating": [
        GENERAL[0],
        ("B", 60, "1816.79", "156.40"),
        ("C", 10**9, "3270.63", "132.18"),
    ],
    "cogeneration": [GENERAL[0], ("B", 50, "2205.87", "136.96"), ("C", 10**9, "3603.28", "109.00")],
}
BUILT_IN = {"bath-dryer": 3, "heating": 3}
DISCOUNTS = {"": 0, "electricity": 2, "stove": 3, "set": 6, "set;electricity": 8}


RESULTS = ["band", "unit_rate", "discount", "total", "tax"]
EXACT = {
    plan: [(name, limit, Decimal(basic), Decimal(rate)) for name, limit, basic, rate in bands]
    for plan, bands in TABLES.items()
}


def simple(source, target):
    with open(source, newline="") as readings, open(target, "w", newline="") as bills:
        reader, writer = csv.reader(readings), csv.writer(bills)
        writer.writerow([*next(reader), *RESULTS])
        for row in reader:
            _customer, plan, usage, discounts = row
            usage = Decimal(usage)
            for band in EXACT[plan]:
                if usage <= band[1]:
                    break
            name, _limit, basic, rate = band
            subtotal = int(basic + rate * usage)
            percent = BUILT_IN.get(plan, 0) + DISCOUNTS[discounts]
            discount = min(subtotal * percent // 100, 6985 * percent // 10) if usage else 0
            total = subtotal - discount
            writer.writerow([*row, name, rate, discount, total, total // 11])


def office(source, target):
    ids = {name: key for key, name in JAPANESE.items()}
    with (
        open(source, encoding="cp932", newline="") as readings,
        open(target, "w", encoding="utf-8-sig", newline="") as bills,
    ):
        reader, writer = csv.reader(readings), csv.writer(bills)
        writer.writerow([*next(reader), *RESULTS])
        for row in reader:
            plan, discounts, start, end, previous, current = row[3:9]
            plan, usage = ids[plan], Decimal(current) - Decimal(previous)
            days = (
                date.fromisoformat(end.replace("/", "-"))
                - date.fromisoformat(start.replace("/", "-"))
            ).days + 1
            days = days if days <= 24 or days >= 36 else 30
            for band in EXACT[plan]:
                if usage * 30 <= band[1] * days:
                    break
            name, _limit, basic, rate = band
            if days != 30:
                basic = basic * days * 100 // 30 / 100
            subtotal = int(basic + rate * usage)
            percent = BUILT_IN.get(plan, 0) + DISCOUNTS[ids[discounts]]
            discount = min(subtotal * percent // 100, 6985 * percent // 10) if usage else 0
            total = subtotal - discount
            writer.writerow([*row, name, rate, discount, total, total // 11])


def lp(source, target):
    holidays = {date(2025, 3, 20)}
    with (
        open(source, encoding="cp932", newline="") as readings,
        open(target, "w", encoding="utf-8-sig", newline="") as bills,
    ):
        reader, writer = csv.reader(readings), csv.writer(bills)
        writer.writerow([*next(reader), "total", "tax", "due_date"])
        for row in reader:
            code, start, end, previous, current, equipment, balance = row[2:]
            basic, first, second, third = LP_TABLES[code]
            usage = Decimal(current) - Decimal(previous)
            read_on = date.fromisoformat(end.replace("/", "-"))
            days = (read_on - date.fromisoformat(start.replace("/", "-"))).days
            if days <= 24 or days >= 36:
                basic = Decimal(basic * days * 100 // 30) / 100
            volume = first * min(usage, 5) + second * max(min(usage, 20) - 5, 0)
            volume += third * max(usage - 20, 0)
            taxed = int(basic + volume) + int(equipment)
            due = read_on + timedelta(30)
            while due.weekday() >= 5 or due in holidays:
                due += timedelta(1)
            writer.writerow([*row, taxed + taxed // 10 + int(balance or 0), taxed // 10, due])


if __name__ == "__main__":
    {"simple": simple, "office": office, "lp": lp}[sys.argv[1]](*sys.argv[2:])
