"""Invoices and notices as PDFs, and one file for each customer."""

import os
import re
import subprocess
import sys
import threading
import unicodedata
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link

from gasbill.errors import GasbillError
from gasbill.office.invoices import invoice_files
from gasbill.output import browser as browsers
from gasbill.output import printing
from gasbill.output.pdf_parts import split_pdf

INVOICES = "invoices in.csv --tariffs d --month 2025-02"
FEES = [f"f{number}" for number in range(45)]


@pytest.fixture(autouse=True)
def office(write, tariff, clean_slate):
    fees = ", ".join(f"{fee}: {{yen: 10, part: goods}}" for fee in FEES)
    tariff(f"subsidy: none\nadjustment: none\nfees: {{{fees}}}", "d/t.yaml")
    write("d/issuer.yaml", "format: 1\nissuer: {name: Example Gas}")
    write("in.csv", f"id,name,usage,fees\nA1,Aoki,1,\nB2,Baba,2,{';'.join(FEES)}\nC3,Chiba,3,\n")


def texts(path):
    return [unicodedata.normalize("NFKC", page.extract_text()) for page in PdfReader(path).pages]


def customers_by_page(path):
    return [set(re.findall("A1|B2|C3", text)) for text in texts(path)]


def test_one_file_of_invoices(run, browser, monkeypatch):
    monkeypatch.setattr(invoice_files, "PAGES_PER_FILE", 2)
    assert run(f"{INVOICES} --output bills.pdf").status == 0
    assert customers_by_page("bills.pdf") == [{"A1"}, {"B2"}, {"B2"}]
    assert customers_by_page("bills-002.pdf") == [{"C3"}]
    assert "1,100 yen" in texts("bills.pdf")[0]
    size = PdfReader("bills.pdf").pages[0].mediabox
    assert (round(size.width / 72 * 25.4), round(size.height / 72 * 25.4)) == (210, 297)


def test_each_customer_has_their_own_pages_and_no_others(run, browser):
    assert run(INVOICES, "--output", "mail/{customer}.pdf").status == 0
    assert {path.name: customers_by_page(path) for path in Path("mail").iterdir()} == {
        "A1.pdf": [{"A1"}],
        "B2.pdf": [{"B2"}, {"B2"}],
        "C3.pdf": [{"C3"}],
    }


def test_the_same_with_a_template_that_would_mix_them(run, write, browser):
    write(
        "t.html", "{% for i in invoices %}<p style='position: fixed'>{{ i.customer }}{% endfor %}"
    )
    assert run(INVOICES, "--template", "t.html", "--output", "{customer}.pdf").status == 0
    for number in "A1", "B2", "C3":
        assert customers_by_page(f"{number}.pdf") == [{number}]


def places(path):
    """Each piece of text on each page, with its mm from the left and from the top."""
    for page in PdfReader(path).pages:
        found = []

        def see(text, outer, inner, _font, _size, found=found, page=page):
            x, y = outer[0] * inner[4] + outer[4], outer[3] * inner[5] + outer[5]
            mm = (round(points / 72 * 25.4, 1) for points in (x, page.mediabox.height - y))
            found.append((text.strip(), *mm))

        page.extract_text(visitor_text=see)
        yield [each for each in found if each[0]]


@pytest.mark.parametrize(("left", "top"), [(20, 12), (110, 40)])
def test_the_address_stands_in_the_window_and_no_amount_near_it(run, write, browser, left, top):
    window = "" if left == 20 else f", window: {{left: {left}, top: {top}}}"
    write("d/issuer.yaml", f"format: 1\nissuer: {{name: Example Gas{window}}}")
    # The second is prorated by an assumed rule, and so is provisional.
    write("in.csv", "name,address,usage,days\nAoki,Honcho,1,30\nAoki,Honcho,1,10\n")
    run(f"{INVOICES} --output b.pdf")
    assert ["Provisional" in text for text in texts("b.pdf")] == [False, True]
    seen = [
        [each for each in page if left - 10 < each[1] < left + 90 and each[2] < top + 45 + 20]
        for page in places("b.pdf")
    ]
    assert seen[0] == seen[1]
    assert "".join(text for text, _x, _y in seen[0]).replace(" ", "") == "HonchoToAoki"
    assert all(left < x < left + 80 and top < y < top + 45 for _text, x, y in seen[0])


@pytest.mark.parametrize("options", ["", "--optional-plans", "--utility oita --month 2024-03"])
def test_a_notice_has_no_page_for_its_footer_alone(run, browser, options):
    run(f"notice --tariffs d/issuer.yaml --month 2024-12 --output n.pdf {options}")
    first, *_others, last = texts("n.pdf")[:1] + texts("n.pdf")
    assert "rise by" in first
    assert "The next rates" in last.partition("Source: ")[0]


def test_the_browser_reaches_no_server_and_runs_no_script(run, write, browser):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        write(
            "t.html", f"<!DOCTYPE html><img src={address}>kept<script>document.write(42)</script>"
        )
        assert run(f"{INVOICES} --template t.html --output b.pdf").status == 0
        write("t.html", f"<meta http-equiv=refresh content='0;url={address}'>")
        run(f"{INVOICES} --template t.html --output c.pdf")
        server.shutdown()
    # An older pypdf puts a space wherever two letters are kerned.
    assert (asked, [text.replace(" ", "") for text in texts("b.pdf")]) == ([], ["kept"])


@pytest.mark.parametrize(
    ("before", "after"),
    [(b"<!-- a -->\n" * 50 + b"<!DOCTYPE html>", b"<p>"), (b"", b"<!-- a -->\n" * 50 + b"<p>")],
)
def test_the_policy_follows_a_doctype_however_many_comments_there_are(before, after):
    assert printing._with_policy(before + after) == before + printing._POLICY + after


def test_without_a_browser_html_is_named(run, monkeypatch):
    monkeypatch.delenv("GASBILL_BROWSER")
    monkeypatch.setattr(browsers.shutil, "which", lambda name: None)
    run(f"{INVOICES} --output b.pdf").refused("none was found", ".html")
    run("notice --output n.pdf").refused("none was found", ".html")
    monkeypatch.setenv("GASBILL_BROWSER", "nonesuch")
    run(f"{INVOICES} --output b.pdf").refused("GASBILL_BROWSER names nonesuch")
    assert not list(Path().glob("*.pdf"))


def test_where_the_browser_is_looked_for(write, monkeypatch):
    def program(name):
        path = write(name, "").absolute()
        path.chmod(0o755)
        return str(path)

    monkeypatch.delenv("GASBILL_BROWSER")
    monkeypatch.setenv("PATH", str(Path("bin").absolute()))
    monkeypatch.setenv("ProgramFiles(x86)", str(Path("programs").absolute()))
    edge = program("programs/Microsoft/Edge/Application/msedge.exe")
    assert os.path.samefile(browsers.find_browser(), edge)
    chromium = program("bin/chromium" + ".exe" * (sys.platform == "win32"))
    assert os.path.samefile(browsers.find_browser(), chromium)
    monkeypatch.setenv("GASBILL_BROWSER", f'"{edge}"')
    assert os.path.samefile(browsers.find_browser(), edge)
    program("own.exe")
    monkeypatch.setenv("GASBILL_BROWSER", "./own.exe")
    assert os.path.samefile(browsers.find_browser(), "own.exe")


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("time.sleep(60)", "it took over 0.5 seconds"),
        ("sys.exit('out of order')", "out of order"),
        ("pass", "status 0"),
        ("open(options['--print-to-pdf'], 'w').write('%PDF-1')", "status 0"),
    ],
)
def test_a_browser_that_fails_changes_nothing(run, write, monkeypatch, script, cause):
    options = "options = dict(word.partition('=')[::2] for word in sys.argv)"
    fake = [sys.executable, "-c", f"import sys, time; {options}; {script}"]
    start = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda words, **how: start([*fake, *words], **how))
    write("b.pdf", "earlier")
    monkeypatch.setenv("GASBILL_BROWSER", sys.executable)
    if "sleep" in script:
        monkeypatch.setattr(printing, "TIME_LIMIT_SECONDS", 0.5)
    run(f"{INVOICES} --output b.pdf --rejects r.csv").refused(cause, "Nothing was written")
    assert (Path("b.pdf").read_text(), Path("r.csv").exists()) == ("earlier", False)


def marked_pdf(marks_by_page):
    writer, content = PdfWriter(), BytesIO()
    for number, marks in enumerate(marks_by_page):
        writer.add_blank_page(100 + number, 100)
        for mark in marks:
            writer.add_annotation(number, Link(rect=(0, 0, 1, 1), url=f"gasbill:{mark}"))
    writer.write(content)
    return content.getvalue()


def test_a_pdf_is_split_at_its_marks():
    parts = split_pdf(marked_pdf(["0", "", "0", "11"]), 2)
    widths = [[page.mediabox.width for page in PdfReader(BytesIO(each)).pages] for each in parts]
    assert widths == [[100, 101, 102], [103]]


@pytest.mark.parametrize(
    "marks",
    [["001", "1"], ["00", "", "11"], ["00", "11", ""], ["00", "1"], ["11", "00"], ["00"], ["", ""]],
)
def test_a_page_of_unclear_ownership_stops_the_split(marks):
    with pytest.raises(GasbillError, match="not certain whose"):
        next(split_pdf(marked_pdf(marks), 2))


def test_file_names_are_safe_and_distinct(run, write, pages):
    names = {"../x": "%2E%2E%2Fx", "A/1": "A%2F1", "A_1": "A_1", "con": "%63%6F%6E", "０７": "07"}
    write("in.csv", "id,name,usage\n" + "".join(f"{number},Aoki,1\n" for number in names))
    result = run(INVOICES, "--output", "mail/{customer}.html")
    assert (result.status, result.warnings) == (0, [])
    assert {path.stem for path in Path("mail").iterdir()} == set(names.values())
    for number, name in names.items():
        (page,) = pages(Path(f"mail/{name}.html").read_text("utf-8"))
        assert f"Customer number {number} " in page


@pytest.mark.parametrize(
    ("numbers", "problem"),
    [
        *(
            (pair, "in.csv:2 and in.csv:3")
            for pair in ("7 7", "a A", "A a", "A A", "aB Ab", "Ａ a")
        ),
        ("7 ", "in.csv:3: A file is"),
    ],
)
def test_two_customers_never_share_a_file(run, write, numbers, problem):
    write("in.csv", "id,name,usage\n" + "".join(f"{each},Aoki,1\n" for each in numbers.split(" ")))
    run(INVOICES, "--output", "mail/{customer}.html").refused(problem)
    run(INVOICES, "--output", "{customer}/bill.html").refused("not in a folder's", status=2)
    assert not Path("mail").exists()


def test_a_former_customers_file_is_pointed_out(run, write):
    write("mail/Z9.html", "last month's")
    write("mail/notes.txt", "")
    (warning,) = run(INVOICES, "--output", "mail/{customer}.html").warnings
    assert ("Z9.html" in warning, "A1" in warning, "notes" in warning) == (True, False, False)
    assert run(INVOICES, "--output", "mail/{customer}.html", "--customer", "A1").warnings == []


def test_a_customers_own_file_from_an_earlier_run_is_no_leftover(run):
    for _again in range(2):
        assert run(INVOICES, "--output", "mail/{customer}.html").warnings == []
