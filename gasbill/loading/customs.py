"""Reading the Ministry of Finance's monthly import file (財務省貿易統計)."""

import csv
import re
from decimal import Decimal
from io import StringIO
from pathlib import Path

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import N_, _
from gasbill.loading.source import FaultyFiles, Source
from gasbill.model.month import Month, parse_month
from gasbill.model.numbers import Quantity, exact
from gasbill.text.spelling import narrow

MAX_MIB = 16
CODES = {"lng": "3050103", "lpg": "3050101"}
_FIGURE = Quantity(N_("The figure"), "5430092", 10**15, 1, 0)
# What a commodity's two columns must be headed by: tonnes, then thousands of yen.
_UNITS = ("MT", "千円")

Imports = dict[str, dict[Month, tuple[Decimal, Decimal]]]


@exact
def read_imports(path: Path) -> Imports:
    """Return the tonnes and yen by feedstock and month. A month not yet reported is left out."""
    source = Source.read(path, MAX_MIB)
    imports: Imports = {feedstock: {} for feedstock in CODES}
    columns: dict[str, int] = {}
    separator = max(",\t;", key=source.text.count)
    rows = csv.reader(StringIO(source.text, newline=""), delimiter=separator)
    try:
        for row in rows:
            cells = [narrow(cell).strip("'") for cell in row]
            if all(code in cells for code in CODES.values()):
                columns = {feedstock: cells.index(code) for feedstock, code in CODES.items()}
            elif columns and cells:
                _read_row(cells, columns, imports)
    except GasbillError as error:
        source.fault(rows.line_num, error.problem, error.remedy)
    except csv.Error as error:
        source.fault(
            rows.line_num, _("This is not valid CSV ({detail}).", detail=error), _download_again()
        )
    if not source.faults and not any(imports.values()):
        problem = _("No monthly figures stand under the codes 3050103 (LNG) and 3050101 (LPG).")
        source.fault(1, problem, _download_again())
    if source.faults:
        raise FaultyFiles(source.faults)
    return imports


def _read_row(cells: list[str], columns: dict[str, int], imports: Imports) -> None:
    """Add a month's row to `imports`, or check the units in a row of the header."""
    is_data = re.search(r"\d", cells[0])
    for feedstock, column in columns.items():
        pair = cells[column : column + 2]
        if not is_data:
            for cell, unit in zip(pair, _UNITS, strict=False):
                if cell.startswith("(") and unit not in cell:
                    problem = _(
                        "The unit {found} stands where {unit} is expected.",
                        found=quoted(cell),
                        unit=unit,
                    )
                    raise GasbillError(problem, _download_again())
        elif not set(pair) <= {"-", ""}:
            month = parse_month(cells[0])
            if month in imports[feedstock]:
                raise GasbillError(_("{name} is given twice.", name=month), _download_again())
            tonnes, thousands = map(_FIGURE.parse, [*pair, ""][:2])
            imports[feedstock][month] = tonnes, thousands * 1000


def _download_again() -> str:
    return _("Use the Ministry's monthly import file (d61ma.csv) as it was downloaded.")
