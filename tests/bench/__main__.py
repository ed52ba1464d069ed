"""`make bench`: start-up and batch speed, each as a ratio to a yardstick run beside it."""

import compileall
import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from tests.bench.rivals import awk_program

GASBILL = str(Path(sys.executable).with_name("gasbill"))
ROWS = 1_000_000
EMPTY_TYPER = "import typer\napp = typer.Typer()\n@app.command()\ndef main(): pass\napp()\n"
CONTRACTS = {
    ("general", ""): 55,
    ("general", "electricity"): 15,
    ("bath-dryer", ""): 6,
    ("heating", ""): 6,
    ("heating", "electricity"): 3,
    ("floor-heating", ""): 3,
    ("floor-heating", "stove"): 3,
    ("floor-heating", "set"): 3,
    ("floor-heating", "set;electricity"): 3,
    ("cogeneration", "electricity"): 3,
}
# Unbuffered output would slow the yardsticks, and the user's settings would change the work.
ENVIRONMENT = {
    name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GASBILL"))
}


class Timing(NamedTuple):
    seconds: tuple
    memory: tuple


def measure(command, stdout=subprocess.DEVNULL):
    """Wall seconds and peak MiB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 1024
    )


def verdict(label, value, limit):
    print(
        f"  {label}: {value:.2f} (target: at most {limit}) {'ok' if value <= limit else 'MISSED'}"
    )
    return value <= limit


def start_up(folder):
    empty = folder / "empty.py"
    empty.write_text(EMPTY_TYPER)
    commands = [sys.executable, empty], [GASBILL, "bill", "--usage", "29", "--field", "total"]
    pairs = [[measure(command)[0] for command in commands] for _ in range(41)][1:]
    typer, gasbill = (statistics.median(times) * 1000 for times in zip(*pairs, strict=True))
    print(f"Start-up, 40 pairs: empty Typer {typer:.0f} ms, gasbill bill {gasbill:.0f} ms")
    return [verdict("gasbill / Typer", statistics.median(b / a for a, b in pairs), 1.6)]


def write_readings(path, rows, distinct=False):
    chance = random.Random(1)
    contracts = [contract for contract, weight in CONTRACTS.items() for _ in range(weight)]
    with path.open("w") as file:
        file.write("customer,plan,usage,discounts\n")
        for number in range(rows):
            plan, discounts = chance.choice(contracts)
            usage = (
                f"{chance.uniform(0, 1000):.4f}"
                if distinct
                else int(chance.lognormvariate(3.2, 0.8))
            )
            file.write(f"{number:08},{plan},{usage},{discounts}\n")


def totals(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.reader(file)
        at = next(rows).index("total")
        count = yen = tax = 0
        for row in rows:
            count, yen, tax = count + 1, yen + int(row[at]), tax + int(row[at + 1])
    return count, yen, tax


def race(folder, title, names, rows, rounds, distinct=False):
    """The timings of each contender. They take turns, and must agree on the totals."""
    source, target = folder / "readings.csv", folder / "bills.csv"
    write_readings(source, rows, distinct)
    commands = {
        "gasbill": [GASBILL, "batch", source, "--month", "2025-02", "--output", target],
        "bare script": [sys.executable, "-m", "tests.bench.bare", source, target],
        "awk": ["awk", awk_program(), source],
        "DuckDB": [sys.executable, "-m", "tests.bench.rivals", source, target],
    }
    runs, answers = {name: [] for name in names}, set()
    for round_number in range(rounds):
        for name in names:
            with target.open("wb") as file:
                runs[name].append(
                    measure(commands[name], file if name == "awk" else subprocess.DEVNULL)
                )
            if round_number == 0:
                answers.add(totals(target))
    if len(answers) != 1:
        sys.exit(f"the totals differ: {answers}")
    print(f"{title}: {rows:,} rows, {answers.pop()[1]:,} yen")
    results = {name: Timing(*zip(*run, strict=True)) for name, run in runs.items()}
    for name, timing in results.items():
        print(f"  {name:12}{statistics.median(timing.seconds):6.2f} s{max(timing.memory):6.0f} MiB")
    return results


def batches(folder):
    usual = race(folder, "Realistic", ["gasbill", "bare script", "awk", "DuckDB"], ROWS, 5)
    seconds, memory = statistics.median(usual["gasbill"].seconds), max(usual["gasbill"].memory)
    met = [
        verdict("gasbill / bare script", ratio(usual, "bare script"), 0.5),
        verdict("MiB", memory, 100),
    ]
    print(f"  gasbill / awk: {ratio(usual, 'awk'):.2f}, / DuckDB: {ratio(usual, 'DuckDB'):.2f}")
    large = race(folder, "Ten times as many", ["gasbill"], ROWS * 10, 1)["gasbill"]
    met += [
        verdict("time per row / realistic", large.seconds[0] / seconds / 10, 1.2),
        verdict("memory / realistic", large.memory[0] / memory, 1.1),
    ]
    varied = race(folder, "Nearly all distinct", ["gasbill", "bare script"], ROWS, 5, distinct=True)
    return [
        *met,
        verdict("gasbill / bare script", ratio(varied, "bare script"), 3),
        verdict("MiB", max(varied["gasbill"].memory), 100),
    ]


def ratio(results, yardstick):
    """The median over rounds, so that a change in the machine's load affects both sides."""
    pairs = zip(results["gasbill"].seconds, results[yardstick].seconds, strict=True)
    return statistics.median(ours / theirs for ours, theirs in pairs)


def main(*chosen):
    # As pip does on installing. A checkout may have no bytecode, which would be timed too.
    compileall.compile_dir(Path(find_spec("gasbill").origin).parent, quiet=1)
    parts = {"start-up": start_up, "batch": batches}
    with tempfile.TemporaryDirectory() as folder:
        met = [ok for name in chosen or parts for ok in parts[name](Path(folder))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
