"""`make bench`: start-up, batch and invoice speed, each as a ratio to a yardstick run beside it."""

import compileall
import csv
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from tests.bench.files import write_lp_tariff

GASBILL = str(Path(sys.executable).with_name("gasbill"))
ROWS = 1_000_000
EMPTY_TYPER = "import typer\napp = typer.Typer()\n@app.command()\ndef main(): pass\napp()\n"
ISSUER = "format: 1\nissuer: {name: 見本ガス株式会社, registration_number: T9000000000000}\n"
# Unbuffered output would slow the yardsticks, and the user's settings would change the work.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GASBILL"))
} | {"GASBILL_BROWSER": "none"}


class Timing(NamedTuple):
    seconds: tuple
    memory: tuple


def measure(command, **settings):
    """Wall seconds and peak MiB."""
    start = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=ENVIRONMENT | settings
    )
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 3 if "--previous" in command else 0):  # 3 means doubts
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 1024
    )


def make(writer, path, *arguments):
    """In a process of its own, since a child's peak memory starts from its parent's."""
    call = f"f.{writer}(pathlib.Path({str(path)!r}), *{arguments})"
    code = f"import pathlib, tests.bench.files as f; {call}"
    subprocess.run([sys.executable, "-c", code], check=True)
    return path


def verdict(label, value, limit):
    print(
        f"  {label}: {value:.2f} (target: at most {limit}) {'ok' if value <= limit else 'MISSED'}"
    )
    return value <= limit


def totals(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.reader(file)
        at = next(rows).index("total")
        count = yen = tax = 0
        for row in rows:
            count, yen, tax = count + 1, yen + int(row[at]), tax + int(row[at + 1])
    return count, yen, tax


def race(title, commands, rounds, checked=None):
    """The timings of each contender. They take turns, and must agree on the totals in `checked`."""
    runs, answers = {name: [] for name in commands}, set()
    for round_number in range(rounds):
        for name, command in commands.items():
            if checked:  # or each would be timed deleting the other's output
                checked.unlink(missing_ok=True)
            runs[name].append(measure(command))
            if checked and round_number == 0:
                answers.add(totals(checked))
    if len(answers) > 1:
        sys.exit(f"the totals differ: {answers}")
    print(title + "".join(f": {rows:,} rows, {yen:,} yen" for rows, yen, _tax in answers))
    results = {name: Timing(*zip(*run, strict=True)) for name, run in runs.items()}
    for name, timing in results.items():
        print(f"  {name:12}{statistics.median(timing.seconds):7.3f} s{max(timing.memory):6.0f} MiB")
    return results


def ratio(results, yardstick, contender="gasbill"):
    """The median over rounds, so that a change in the machine's load affects both sides."""
    pairs = zip(results[contender].seconds, results[yardstick].seconds, strict=True)
    return statistics.median(ours / theirs for ours, theirs in pairs)


def batch(source, target):
    return [GASBILL, "batch", source, "--month", "2025-02", "--output", target]


def module(name, *arguments):
    return [sys.executable, "-m", f"tests.bench.{name}", *arguments]


def start_up(folder):
    empty = folder / "empty.py"
    empty.write_text(EMPTY_TYPER)
    commands = {
        "empty Typer": [sys.executable, empty],
        "gasbill": [GASBILL, "bill", "--usage", "29", "--field", "total"],
    }
    return [verdict("gasbill / Typer", ratio(race("Start-up", commands, 101), "empty Typer"), 1.8)]


def office(folder):
    source, target = make("write_office", folder / "office.csv", ROWS), folder / "bills.csv"
    commands = {
        "gasbill": batch(source, target),
        "bare script": module("bare", "office", source, target),
        "Polars": module("rivals", source, target),
    }
    results = race("Office export", commands, 7, target)
    print(f"  Polars / bare script: {ratio(results, 'bare script', 'Polars'):.2f}")
    return [
        verdict("gasbill / bare script", ratio(results, "bare script"), 1.0),
        verdict("MiB", max(results["gasbill"].memory), 100),
    ]


def wide(folder):
    source, target = make("write_wide_office", folder / "wide.csv", ROWS), folder / "bills.csv"
    commands = {
        "gasbill": [*batch(source, target), "--fail-on-warning"],
        "bare script": module("bare", "office", source, target),
    }
    results = race("Office export with ten unread columns", commands, 5, target)
    print(f"  gasbill / bare script: {ratio(results, 'bare script'):.2f}")
    return [verdict("MiB", max(results["gasbill"].memory), 100)]


def lp(folder):
    source, target = make("write_lp", folder / "lp.csv", 100_000), folder / "bills.csv"
    write_lp_tariff(folder / "lp.yaml")
    commands = {
        "gasbill": [*batch(source, target), "--tariffs", folder / "lp.yaml"],
        "bare script": module("bare", "lp", source, target),
    }
    results = race("LP ledger", commands, 7, target)
    return [
        verdict("gasbill / bare script", ratio(results, "bare script"), 7),
        verdict("MiB", max(results["gasbill"].memory), 150),
    ]


def tables(folder):
    sheet, office = make("write_price_sheet", folder / "tables.csv", 2000), folder / "dealer"
    measure([GASBILL, "init", office, "--kind", "lp", "--from", "2025-04", "--tables", sheet])
    first = office / "my-lp/2025-04.yaml"
    for month in "2025-06", "2025-08":
        measure([GASBILL, "revise", "--tariffs", office, "--from", month, "--add-unit-rate", "10"])
    bill = [GASBILL, "bill", "--usage", "29", "--field", "total"]
    commands = {
        "bundled": bill,
        "gasbill": [*bill, "--tariffs", office, "--plan", "1999"],
        "read whole": [GASBILL, "check", first],
    }
    results = race("2,000 price tables in each of three revisions", commands, 11)
    return [verdict("one bill / a bundled tariff's", ratio(results, "bundled"), 3)]


def linear(folder):
    target = folder / "bills.csv"
    commands = {
        "1 million": batch(make("write_office", folder / "office.csv", ROWS), target),
        "gasbill": batch(make("write_office", folder / "large.csv", ROWS * 10), target),
    }
    results = race("Office export, ten times as long", commands, 1)
    return [
        verdict("time per row / 1 million", ratio(results, "1 million") / 10, 1.2),
        verdict("MiB", results["gasbill"].memory[0], 100),
    ]


def previous(folder):
    def file(writer, rows=ROWS):
        return make(f"write_{writer}", folder / f"{writer}-{rows}.csv", rows)

    def against(source, last):
        return [*batch(source, target), "--previous", last, "--doubts", folder / "doubts.csv"]

    target, source, last = folder / "bills.csv", file("office"), file("january")
    commands = {
        "plain batch": batch(source, target),
        "gasbill": against(source, last),
        "shuffled": against(source, file("shuffled_january")),
        "one reading": against(file("handy_terminal"), last),
        "a quarter": against(file("office", ROWS // 4), file("january", ROWS // 4)),
    }
    results = race("Office export against last month", commands, 3)
    whole = ("gasbill", "shuffled", "one reading")
    return [
        *(
            verdict(f"{name} / plain batch", ratio(results, "plain batch", name), 3)
            for name in whole
        ),
        verdict("MiB", max(max(results[name].memory) for name in whole), 500),
        verdict("time per row / a quarter", ratio(results, "a quarter") / 4, 1.2),
    ]


def journal(folder):
    def run(month, months):
        options = "--tariffs", office, "--output", folder / months, "--accept-doubts"
        return [GASBILL, "run", ledgers / f"{month:02}.csv", *options]

    office, ledgers = folder / "dealer-office", make("write_five_years", folder / "years", 3000)
    office.mkdir()
    write_lp_tariff(office / "lp.yaml")
    (office / "issuer.yaml").write_text(ISSUER, "utf-8")
    for month in range(60):
        measure(run(month, "months"))
    runs = []
    for _round in range(7):
        shutil.rmtree(folder / "first", ignore_errors=True)
        shutil.rmtree(folder / "months/2030-01", ignore_errors=True)
        runs.append((*measure(run(0, "first")), *measure(run(60, "months"))))
    first, first_memory, last, memory = map(statistics.median, zip(*runs, strict=True))
    print(f"3,000 customers: the first month {first:.2f} s, {first_memory:.0f} MiB")
    print(f"  after five years of journals {last:.2f} s")
    seconds, _memory = measure(run(0, "printed"), GASBILL_BROWSER="")
    if any(folder.glob("printed/*/invoices.pdf")):
        print(f"  the first month with PDFs {seconds:.2f} s")
    return [
        verdict("after five years / first", statistics.median(run[2] / run[0] for run in runs), 2),
        verdict("MiB", memory, 300),
    ]


def payments(folder):
    def run(month, months):
        issued = f"{2025 + month // 12}-{month % 12 + 1:02}-25"
        options = "--tariffs", office, "--output", folder / months, "--accept-doubts"
        given = "--payments", folder / f"{months}.csv", "--issue-date", issued
        return [GASBILL, "run", ledgers / f"{month:02}.csv", *options, *given]

    def pay(month):
        """Have nineteen in twenty pay what their invoice asks."""
        name = f"{2025 + month // 12}-{month % 12 + 1:02}"
        with (folder / "paid" / name / "journal.csv").open(encoding="utf-8-sig") as file:
            bills = [row for row in csv.DictReader(file) if row["entry"] == "bill"]
        with (folder / "paid.csv").open("a", encoding="utf-8") as book:
            for at, bill in enumerate(bills, month):
                book.write(f"{name}-27,{bill['customer']},{bill['total']}\n" * bool(at % 20))

    office, ledgers = folder / "paid-office", make("write_five_years", folder / "owed", 3000, False)
    office.mkdir()
    write_lp_tariff(office / "lp.yaml")
    (office / "issuer.yaml").write_text(ISSUER, "utf-8")
    for name in "paid.csv", "new.csv":
        (folder / name).write_text("入金日,顧客No,入金額\n", "utf-8")
    for month in range(60):
        measure(run(month, "paid"))
        pay(month)
    (first, first_memory), (last, memory) = measure(run(0, "new")), measure(run(60, "paid"))
    print(f"3,000 customers with payments: the first month {first:.2f} s, {first_memory:.0f} MiB")
    print(f"  after five years, with all of them in one book: {last / first:.2f}, {memory:.0f} MiB")
    return []


def books(folder):
    def run(name, *arguments):
        options = "--tariffs", office, "--issue-date", "2025-02-25", "--output", folder / name
        return [GASBILL, "run", *arguments, *options]

    office, files = folder / "books-office", make("write_books", folder / "books", 30_000)
    office.mkdir()
    write_lp_tariff(office / "lp.yaml", "  goods: {name: 商品代, yen: given, part: goods}\n")
    (office / "issuer.yaml").write_text(ISSUER, "utf-8")
    others = "--customers", files / "customers.xlsx", "--sales", files / "sales.xlsx"
    commands = {
        "flat": run("flat", files / "flat.xlsx"),
        "gasbill": run("gasbill", files / "readings.xlsx", *others),
    }
    results = race("30,000 customers with 100,000 sales", commands, 1)
    records = (json.loads((folder / name / "2025-02/run.json").read_bytes()) for name in commands)
    if len({record["totals"]["total"] for record in records}) > 1:
        sys.exit("the totals differ")
    return [
        verdict("three books / a flat ledger", ratio(results, "flat"), 3),
        verdict("MiB", max(results["gasbill"].memory), 400),
    ]


def simple(folder):
    source, target = make("write_simple", folder / "simple.csv", ROWS), folder / "bills.csv"
    commands = {
        "gasbill": batch(source, target),
        "bare script": module("bare", "simple", source, target),
    }
    return [
        verdict(
            "gasbill / bare script",
            ratio(race("Simple file", commands, 11, target), "bare script"),
            0.6,
        )
    ]


def workbooks(folder):
    text = make("write_office", folder / "office.csv", 100_000)
    book = make("write_office_workbook", folder / "office.xlsx", 100_000)
    commands = {
        "CSV to CSV": batch(text, folder / "bills.csv"),
        "from .xlsx": batch(book, folder / "bills.csv"),
        "to .xlsx": batch(text, folder / "bills.xlsx"),
    }
    race("100,000 office rows", commands, 3)
    return []


def python(folder):
    source, target = make("write_office", folder / "office.csv", 100_000), folder / "bills.csv"
    forms = {form: module("from_python", form, source, target) for form in ("list", "iterator")}
    results = race("gasbill.bills", {"batch": batch(source, target), **forms}, 7, target)
    return [verdict(f"{form} / batch", ratio(results, "batch", form), 3) for form in forms]


def invoices(folder):
    (folder / "issuer.yaml").write_text(ISSUER, "utf-8")
    source = make("write_office", folder / "office.csv", 10_000)
    arguments = [
        "invoices",
        source,
        "--tariffs",
        folder / "issuer.yaml",
        "--lang",
        "ja",
        "--output",
        folder / "bills.html",
    ]
    runs = [
        (
            *measure([GASBILL, *arguments]),
            float(
                subprocess.check_output(
                    module("template_alone", *arguments), stderr=subprocess.DEVNULL
                )
            ),
        )
        for _ in range(5)
    ]
    seconds, memory, alone = map(statistics.median, zip(*runs, strict=True))
    print(f"10,000 invoices: {seconds:.2f} s, {memory:.0f} MiB; the template alone {alone:.2f} s")
    return [verdict("gasbill / template", statistics.median(run[0] / run[2] for run in runs), 3)]


def main(*chosen):
    # As pip does on installing. A checkout may have no bytecode, which would be timed too.
    compileall.compile_dir(Path(find_spec("gasbill").origin).parent, quiet=1)
    every = start_up, office, wide, lp, tables, linear, previous, journal, payments, books
    every += simple, workbooks, python, invoices
    parts = {part.__name__.replace("_", "-"): part for part in every}
    with tempfile.TemporaryDirectory() as folder:
        met = [ok for name in chosen or parts for ok in parts[name](Path(folder))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
