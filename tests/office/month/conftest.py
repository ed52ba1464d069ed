import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest

HEADER = "お客様番号,氏名,検針日,前回指針,今回指針\n"
# At 1,000 yen and 100 yen/m3: 2,000 + 3,000 + 4,000 yen, and then 2,100 + 3,200 + 4,300.
LEDGERS = {
    "jan.csv": "01,青木,2025/1/10,0,10\n02,井上,2025/1/10,0,20\n03,上田,2025/1/10,0,30\n",
    "feb.csv": "01,青木,2025/2/10,10,21\n02,井上,2025/2/10,20,42\n03,上田,2025/2/10,30,63\n",
}


@pytest.fixture
def office(write, tariff, clean_slate):
    """A folder with fixed rates and an issuer, and two months' ledgers."""
    tariff("subsidy: none\nadjustment: none", "office/t.yaml")
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}")
    for name, rows in LEDGERS.items():
        write(name, HEADER + rows)


@pytest.fixture
def month(run, office):
    return lambda line: run(f"run {line} --tariffs office --output months")


@pytest.fixture
def edit(write):
    def edit(name, old, new):
        text = Path(name).read_text("utf-8")
        assert old in text
        write(name, text.replace(old, new))

    return edit


@pytest.fixture
def record():
    return lambda month: json.loads(Path(f"months/{month}/run.json").read_text("utf-8"))


@pytest.fixture
def table():
    """The rows of one of a workbook's sheets."""

    def table(path, sheet=0):
        rows = openpyxl.load_workbook(path).worksheets[sheet].iter_rows(values_only=True)
        return list(map(list, rows))

    return table


@pytest.fixture
def tree():
    """Every file and folder below the folder of months, with its content."""
    return lambda: {
        path.as_posix(): path.is_file() and path.read_bytes() for path in Path().glob("months/**/*")
    }


COLUMNS = "customer,name,previous_reading_date,reading_date,previous_reading,current_reading"
DATES = {
    "JAN": "2024/12/10,2025/1/10",
    "FEB": "2025/1/10,2025/2/10",
    "MAR": "2025/2/10,2025/3/10",
    "APR": "2025/3/10,2025/4/10",
}


@pytest.fixture
def ledger(write):
    """Write rows in which JAN to APR stand for both dates. `more` heads the last columns."""

    def ledger(name, *rows, more="moved_in,moved_out"):
        header = f"{COLUMNS},{more}"
        dated = (re.sub("|".join(DATES), lambda found: DATES[found[0]], row) for row in rows)
        lines = (row + "," * (header.count(",") - row.count(",")) for row in dated)
        write(name, "\n".join([header, *lines, ""]))
        return name

    return ledger


@pytest.fixture
def bill(month, ledger):
    """Run some rows, which must end with `status`."""

    def bill(*rows, options="", status=0, **columns):
        result = month(f"{ledger('rows.csv', *rows, **columns)} {options}")
        assert result.status == status, result.err
        return result

    return bill


@pytest.fixture
def doubts(bill):
    """The same for rows that are held back, with each doubt's words by customer and kind."""

    def doubts(*rows, options="", **columns):
        result = bill(*rows, options=f"{options} --messages json", status=3, **columns)
        said = map(json.loads, result.err.splitlines())
        return {
            (each["customer"], each["kind"]): each["message"]
            for each in said
            if each["severity"] == "doubt"
        }

    return doubts


@pytest.fixture
def printed(pages):
    """The text of each invoice in one of the months' files."""
    return lambda name: pages(Path(f"months/{name}.html").read_text("utf-8"))


@pytest.fixture
def customers(write):
    """Write a customer list under its header, and return the option that names it."""

    def customers(header, *rows):
        write("list.csv", "\n".join([header, *rows, ""]))
        return "--customers list.csv"

    return customers


@pytest.fixture
def sales(write):
    """The same for a sales book. `more` heads its last columns."""

    def sales(*rows, more="", header="日付,顧客No,品名,金額"):
        header = ",".join(filter(None, [header, more]))
        lines = (row + "," * (header.count(",") - row.count(",")) for row in rows)
        write("sales.csv", "\n".join([header, *lines, ""]))
        return "--sales sales.csv"

    return sales


@pytest.fixture
def journal():
    """Some cells of each of a month's entries of one kind."""

    def journal(month, *columns, kind="bill"):
        with Path(f"months/{month}/journal.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["entry"] == kind]
        return [" ".join(row[each] for each in columns) for row in rows]

    return journal


@pytest.fixture
def sheets():
    """Write a workbook from each sheet's lines. Whole numbers are numbers."""

    def sheets(name, **lines_by_title):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, lines in lines_by_title.items():
            sheet = book.create_sheet(title)
            for line in lines:
                sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
        book.save(name)
        return name

    return sheets


@pytest.fixture
def payments(write):
    """Write a payments book, and return the option that names it."""

    def payments(*rows, header="入金日,顧客No,入金額,氏名", name="paid.csv"):
        lines = (row + "," * (header.count(",") - row.count(",")) for row in rows)
        write(name, "\n".join([header, *lines, ""]))
        return f"--payments {name}"

    return payments


@pytest.fixture
def paid_month(bill, payments):
    """Run rows on the 15th of a month, with a book that grows by the lines that are `paid`."""
    book = []

    def paid_month(number, *rows, paid=(), options="", **others):
        book.extend(paid)
        given = f"{payments(*book)} --issue-date 2025-{number:02}-15 {options}"
        return bill(*rows, options=given, **others)

    paid_month.book = book
    return paid_month


@pytest.fixture
def balance(data):
    return lambda number: data(f"account {number}").json["balance"]


@pytest.fixture
def bank():
    """Read a request and answer it, by the positions in the banks' own description."""

    class Bank:
        @staticmethod
        def asked(name):
            records = Path(f"months/{name}").read_bytes().split(b"\r\n")[1:-3]
            return [(int(each[91:111]), int(each[80:90])) for each in records]

        @staticmethod
        def answer(name, codes, to="result.txt"):
            header, *debits, trailer, end, _ = Path(f"months/{name}").read_bytes().split(b"\r\n")
            results = list(zip(debits, codes, strict=True))
            figures = b""
            for is_collected in True, False:
                yen = [int(each[80:90]) for each, code in results if (code == "0") is is_collected]
                figures += b"%06d%012d" % (len(yen), sum(yen))
            debits = [each[:111] + code.encode() + each[112:] for each, code in results]
            records = header, *debits, trailer[:19] + figures + trailer[55:], end, b""
            Path(to).write_bytes(b"\r\n".join(records))
            return f"--payments {to}"

    return Bank
