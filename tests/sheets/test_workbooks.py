from datetime import date
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

from gasbill.sheets import xlsx_writer


def workbook(**sheets):
    with xlsxwriter.Workbook("in.xlsx", {"default_date_format": "mmm-yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number + 1, 1, row)
                if "#N/A" in row:
                    sheet.write_formula(number + 1, 1 + row.index("#N/A"), "=NA()", None, "#N/A")


def cells(path):
    with CalamineWorkbook.from_path(path) as book:
        return book.get_sheet_by_index(0, load_merged_cells=False).to_python()


def test_workbook_to_workbook(run):
    workbook(
        cover=[["notes"]],
        data=[
            ["検針一覧"],
            ["番号", "検針月", "使用量", "階"],
            ["007", date(2025, 2, 1), 1263.1 - 1234.1 + 1e-14, 3],
        ],
    )
    assert run("batch in.xlsx --output out.xlsx").status == 0
    assert cells("out.xlsx") == [
        [
            "番号",
            "検針月",
            "使用量",
            "階",
            "band",
            "unit_rate",
            "discount",
            "total",
            "tax",
            "caveats",
        ],
        ["007", date(2025, 2, 1), 29, 3, "B", 160.79, 0, 6392, 581, ""],
    ]


def test_text_stays_text(batch):
    notes = ["=1+1", "<r>a & b</r>", "http://example.com", "123"]
    batch("note,usage\n" + "".join(f"{note},29\n" for note in notes), "--output out.xlsx")
    assert [row[:2] for row in cells("out.xlsx")[1:]] == [[note, 29] for note in notes]


def test_choosing_a_sheet(run, column):
    workbook(east=[["usage"], [29]], west=[["usage"], [0]])
    run("batch in.xlsx --month 2025-02").refused("'east', 'west'", "--sheet")
    run("batch in.xlsx --month 2025-02 --sheet wst").refused("Did you mean 'west'?")
    assert column(run("batch in.xlsx --month 2025-02 --sheet WEST"), "total") == ["1239"]


def test_an_error_cell_is_not_an_empty_one(run):
    workbook(data=[["usage", "discounts"], [29, "#N/A"]])
    run("batch in.xlsx --month 2025-02").refused("in.xlsx:3: discounts: ", "'#N/A'")


def test_a_stray_cell_in_the_far_corner(run):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "usage")
        sheet.write("XFD1048576", "x")
    run("batch in.xlsx --month 2025-02").refused("XFD1048576")


def test_the_row_limit(batch, monkeypatch):
    monkeypatch.setattr(xlsx_writer, "MAX_ROWS", 3)
    assert batch("usage\n1\n2\n", "--output fits.xlsx").status == 0
    batch("usage\n1\n2\n3\n", "--output out.xlsx").refused("at most 3 rows")
    assert not Path("out.xlsx").exists()


def test_a_long_sheets_total_covers_that_sheet_from_its_top(run):
    """The second sheet is so long that its total lies several blocks below its first row."""
    header, count = ["番号", "使用量"], 12_000
    rows = [[f"S{number}", 2] for number in range(count)]
    workbook(north=[header, ["N1", 29]], south=[header, *rows, ["合計", 2 * count]])
    result = run("batch in.xlsx --all-sheets --month 2025-02 --fail-on-warning")
    assert result.status == 0, result.err
    assert len(result.out.splitlines()) == 1 + 1 + count
