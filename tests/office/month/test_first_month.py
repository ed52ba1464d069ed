"""From `init` to two months of folders."""

import shlex
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader

FILES = [
    *("bills.xlsx", "doubts.xlsx", "journal.bak", "journal.csv", "next.xlsx", "notice.html"),
    *("rejects.xlsx", "run.json", "totals.xlsx"),
]


def printed_command(result):
    words = shlex.split(result.out.splitlines()[-1], posix=sys.platform != "win32")
    return [word.strip('"') for word in words]


def read_meters(path, day, usages):
    """Fill in next month's ledger, as a clerk does in Excel."""
    book = openpyxl.load_workbook(path)
    header, *rows = book.active.iter_rows()
    at = {cell.value: number for number, cell in enumerate(header)}
    for row, usage in zip(rows, usages, strict=True):
        row[at["検針日"]].value = day
        row[at["今回指針"]].value = row[at["前回指針"]].value + usage
    book.save(path)


def test_from_init_to_two_months(run, write, edit, table, record, browser):
    run("init office")
    edit("office/issuer.yaml", "\n# issuer:", "\nissuer:")
    edit("office/issuer.yaml", "\n#   ", "\n  ")
    tariff = Path("office/my-gas/2024-12.yaml")
    write(tariff, tariff.read_text("utf-8").partition("\ncaveats:")[0])

    january = run("run office/sample.csv --tariffs office --output months")
    assert (january.status, january.warnings, "SAMPLE" in january.out) == (0, [], False)
    read_meters("months/2025-01/next.xlsx", datetime(2025, 2, 10), [29, 20, 81])
    february = run("run months/2025-01/next.xlsx --tariffs office --output months")
    assert (february.status, february.warnings) == (0, [])

    assert sorted(path.name for path in Path("months").iterdir()) == ["2025-01", "2025-02"]
    # From Daito's printed rates: 1,729.20 + 170.52 x 29, 1,239.70 + 195.00 x 12, and so on.
    for name, totals in ("2025-01", [6674, 3579, 16194]), ("2025-02", [6392, 4945, 14747]):
        folder = Path("months", name)
        assert sorted(path.name for path in folder.iterdir()) == sorted([*FILES, "invoices.pdf"])
        assert [row[3] for row in table(folder / "bills.xlsx")[1:]] == totals
        assert record(name)["totals"]["total"] == sum(totals)
        pages = [page.extract_text() for page in PdfReader(folder / "invoices.pdf").pages]
        assert all(f"{total:,} yen" in page for total, page in zip(totals, pages, strict=True))
        assert not any("SAMPLE" in page for page in pages)
    assert "previous" in [each["role"] for each in record("2025-02")["inputs"]]


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--lang ja",
        "--kind lp",
        "--utility toho",
        "--utility oita",
        "--kind lp --from 2026-10 --tables t.csv --tax excluded",
    ],
)
def test_the_printed_command_bills_a_sample(run, write, options):
    write("t.csv", "No,基本料金,単価\n1,1800,600\n2,1500,620\n")
    program, *arguments = printed_command(run(f"init {options}", "my office"))
    result = run("", *arguments)
    assert (program, result.status, result.warnings) == ("gasbill", 0, []), result.err
    assert "This is a SAMPLE" in result.out
    (invoices,) = Path("my office/sample-months").glob("*/invoices.html")
    assert invoices.read_text("utf-8").count("SAMPLE: this is not a bill") == 3


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("kind", ["city", "lp"])
def test_starter_figures_are_a_sample_even_with_an_issuer(run, write, record, kind, lang):
    run(f"init office --kind {kind} --lang {lang}")
    write("office/issuer.yaml", "format: 1\nissuer: {name: x}")
    result = run("run office/sample.csv --tariffs office")
    assert ("delete its caveats" in result.out, "issuer.yaml" in result.out) == (True, False)
    (folder,) = Path("months").iterdir()
    assert record(folder.name)["sample"] is True
    for page in "invoices.html", "notice.html":
        assert "SAMPLE" in (folder / page).read_text("utf-8")
    assert "SAMPLE" in openpyxl.load_workbook(folder / "bills.xlsx").active.oddHeader.left.text
    assert "SAMPLE" in run("invoices office/sample.csv --tariffs office").out
    assert "SAMPLE" in run("notice --tariffs office --format markdown").out


def test_without_an_issuer_it_is_a_sample(month, record):
    Path("office/issuer.yaml").unlink()
    assert "issuer.yaml" in month("jan.csv").out
    assert record("2025-01")["sample"] is True
    assert "SAMPLE" in Path("months/2025-01/notice.html").read_text("utf-8")


def test_a_template_that_knows_nothing_of_samples_calls_one_provisional(month, write):
    write("t.html", "{{ invoices[0].provisional }}")
    month("jan.csv --template t.html")
    Path("office/issuer.yaml").unlink()
    month("feb.csv --template t.html")
    pages = [Path(f"months/2025-0{number}/invoices.html").read_text() for number in (1, 2)]
    assert pages == ["False", "True"]


def test_init_says_when_the_sample_needs_prices(run):
    assert "add the prices for 2026-12" in run("init office --from 2026-12").err
    assert "add the prices" not in run("init other --from 2025-02").err


def test_init_leaves_an_offices_own_files_alone(run, write):
    for name in "sample.csv", "run.cmd":
        write(f"office/{name}", "mine")
    assert "gasbill run" not in run("init office").out
    assert [Path(f"office/{name}").read_text() for name in ("sample.csv", "run.cmd")] == [
        "mine"
    ] * 2


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_drop_file_is_saved_as_cmd_needs_it(run, lang):
    run(f"init office --lang {lang}")
    text = Path("office/run.cmd").read_bytes().decode("cp932")
    assert text.startswith("@echo off\r\n")
    assert text.count("\n") == text.count("\r\n")
    assert ("検針表" in text) == (lang == "ja")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows runs a .cmd file")
def test_a_ledger_that_is_dropped_on_it(run, monkeypatch):
    def drop(*ledgers, typed=b"\r\n"):
        command = ["cmd", "/c", r".\run.cmd", *ledgers]
        return subprocess.run(
            command, cwd="the office", input=typed, capture_output=True, timeout=300
        )

    run("init", "the office")
    # With an issuer no question is put, which would take what is typed for the drop file.
    Path("the office/issuer.yaml").write_text("format: 1\nissuer: {name: Sample Gas}", "utf-8")
    ledger = str(Path(shutil.copy("the office/sample.csv", "January (1).csv")).absolute())
    assert drop(ledger).returncode == 0
    assert Path("the office/months/2025-01/invoices.html").exists()
    assert drop(ledger).returncode == 1
    assert drop(ledger, typed=b"--replace\r\n").returncode == 0
    assert Path("the office/months/2025-01.replaced-1").exists()
    assert (drop().returncode, drop(ledger, ledger).returncode) == (2, 2)
    monkeypatch.setenv("PATH", str(Path(shutil.which("cmd")).parent))
    assert drop(ledger).returncode == 9009


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows runs a .cmd file")
@pytest.mark.parametrize("name", ["検針表　1月.csv", "north,south.csv", "A&B.csv"])
def test_a_name_that_explorer_does_not_quote(run, monkeypatch, name):
    run("init office")
    Path("office/issuer.yaml").write_text("format: 1\nissuer: {name: Sample Gas}", "utf-8")
    shutil.copy("office/sample.csv", name)
    line = f'cmd /c ""{Path("office/run.cmd").absolute()}" {name}"'
    monkeypatch.setenv("CMDCMDLINE", line)  # Wine's cmd does not set this itself
    done = subprocess.run(line, input=b"\r\n", capture_output=True, timeout=300)
    assert Path("office/months/2025-01/invoices.html").exists(), done


@pytest.mark.parametrize(
    ("given", "dropped", "read"),
    [
        (["A"], "A&B　1.csv", ["A&B　1.csv"]),
        (["a b.csv", "A"], '"a b.csv" A&B　1.csv c,d.csv', ["a b.csv", "A&B　1.csv", "c,d.csv"]),
        (["c,d.csv"], "c,d.csv&&pause", ["c,d.csv"]),
        (["c,d.csv"], "A&B　1.csv", ["c,d.csv"]),
    ],
)
def test_paths_that_cmd_cut_at_an_ampersand(
    run, office, write, record, monkeypatch, given, dropped, read
):
    for number, name in enumerate(["a b.csv", "A&B　1.csv", "c,d.csv"]):
        write(name, f"customer,name,month,usage\n{number},青木,2025-01,10\n")
    line = rf'C:\WINDOWS\system32\cmd.exe /c ""C:\the office\run.cmd" {dropped}"'
    monkeypatch.setenv("GASBILL_DROPPED", line)
    assert run("run --tariffs office", *given).status == 0
    ledgers = [each for each in record("2025-01")["inputs"] if each["role"] == "ledger"]
    assert [Path(each["path"]).name for each in ledgers] == read
