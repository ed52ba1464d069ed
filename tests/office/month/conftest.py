import json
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
