"""Invented offices whose usage follows a season, for measuring the doubts about usage."""

import csv
import random
from pathlib import Path

SEASONS = (0.6, 1.0, 1.6)
NOISE = 0.2


def two_months(chance, customers, season):
    """Return each customer's whole m3 in two months, each with its own noise. Most use 5 to 90."""
    usual = (chance.lognormvariate(3.1, 0.7) for _ in range(customers))
    return [
        tuple(round(each * factor * chance.lognormvariate(0, NOISE)) for factor in (1, season))
        for each in usual
    ]


def doubted(run, usages):
    """Run an office's second month against its first, and return the doubted customers' kinds."""
    for name, month in ("last.csv", 0), ("now.csv", 1):
        rows = (f"{number},{pair[month]}\n" for number, pair in enumerate(usages))
        Path(name).write_text("customer,usage\n" + "".join(rows))
    run("batch now.csv --month 2025-02 --previous last.csv --doubts doubts.csv")
    with open("doubts.csv", encoding="utf-8-sig", newline="") as file:
        return {int(row["customer"]): row["kind"] for row in csv.DictReader(file)}


def simulate(run, customers, offices, seed=0):
    """Return the numbers of ordinary customers, false doubts, mistakes and mistakes missed.

    In every other office, one customer in 50, or at least one, has a tenfold usage or none.
    """
    chance = random.Random(seed)
    ordinary = false = mistakes = missed = 0
    for office in range(offices):
        usages = two_months(chance, customers, SEASONS[office % len(SEASONS)])
        planted = {}
        for at in chance.sample(range(customers), max(1, customers // 50) * (office % 2)):
            last, now = usages[at]
            if last >= 3:
                planted[at] = chance.choice(["usage-jump", "usage-drop"])
                usages[at] = last, now * 10 if planted[at] == "usage-jump" else 0
        found = doubted(run, usages)
        ordinary, false = ordinary + customers - len(planted), false + len(found.keys() - planted)
        mistakes += len(planted)
        missed += sum(found.get(at) != kind for at, kind in planted.items())
    return ordinary, false, mistakes, missed
