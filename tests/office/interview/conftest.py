import csv
import io
import re
import sys
from pathlib import Path

import openpyxl
import pytest

# A bill is 1,000 yen and 100 yen/m3, or for heating 2,000 yen and 50 yen/m3.
TARIFF = """
subsidy: none
adjustment: none
plans:
  general: {name: 一般料金, basic_charge: 1000, base_unit_rate: 100}
  heating: {name: 暖房料金, basic_charge: 2000, base_unit_rate: 50}
discounts:
  direct: {name: 口座割引, yen: 55}
fees:
  kerosene: {name: 灯油代, yen: given}
"""


class Clerk(io.TextIOBase):
    """Stands for stdin, and answers a list by typing the number of the label with some words."""

    def __init__(self, answers, capsys):
        self.answers, self.capsys, self.seen = list(answers), capsys, ""
        self.labels = []

    def readline(self):
        shown = self.capsys.readouterr().err
        self.seen += shown
        if not self.answers:
            return ""
        answer = self.answers.pop(0)
        if answer is KeyboardInterrupt:
            raise KeyboardInterrupt
        labels = self.labels = re.findall(r"(?m)^ *(\d+)\.  (.*)", shown) or self.labels
        if re.search(r"(?m)^Number", shown) and answer and not answer[0].isdigit():
            numbers = [number for number, label in labels if answer in label]
            assert numbers, f"{answer!r} is not offered:\n{self.seen}"
            answer = numbers[0]
        return f"{answer}\n"


@pytest.fixture(autouse=True)
def office(write, tariff, clean_slate, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    tariff(TARIFF, "office/t.yaml")
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}")


@pytest.fixture
def answer(run, capsys, monkeypatch):
    """Run a command with --ask, which must put as many questions as there are answers."""

    def answer(line, *answers):
        monkeypatch.setattr(sys, "stdin", clerk := Clerk(answers, capsys))
        result = run(f"{line} --ask")
        result = result._replace(err=clerk.seen + result.err)
        assert not clerk.answers, result.err
        return result

    return answer


@pytest.fixture
def ask(answer):
    """The same for `run` in the office."""
    return lambda line, *answers: answer(f"run {line} --tariffs office", *answers)


@pytest.fixture
def totals():
    """The totals of a month's bills, once its run has succeeded."""

    def totals(result, month="2025-02"):
        assert result.status == 0, result.err
        with Path(f"months/{month}/journal.csv").open(encoding="utf-8-sig") as journal:
            return [int(row["total"]) for row in csv.DictReader(journal) if row["entry"] == "bill"]

    return totals


@pytest.fixture
def files():
    """Every file, with its content."""
    return lambda: {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def workbook():
    """Write a workbook from each sheet's lines, and return it for further changes."""

    def workbook(name, sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, text in sheets.items():
            sheet = book.create_sheet(title)
            for line in text.splitlines():
                sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
        book.save(name)
        return book

    return workbook
