"""Invoices and notices as PDFs, and one file for each customer."""

import os
import re
import subprocess
import sys
import threading
import unicodedata
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link

from gasbill.errors import GasbillError
from gasbill.office.invoices import invoice_files
from gasbill.output import browser as browsers
from gasbill.output import printing
from gasbill.output.pdf_fonts import characters_of, codes_shown, fonts_of
from gasbill.output.pdf_parts import split_pdf
from gasbill.output.printing import Printed
from gasbill.output.truetype import TrueTypeFont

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


def test_a_customers_own_pdf_has_its_title_and_nobody_elses_glyphs(run, write, browser):
    write("in.csv", "id,name,usage\nA1,佐藤,1\nB2,馬場鶴亀,2\n")
    assert run(INVOICES, "--output", "{customer}.pdf").status == 0
    for name, own, others in ("A1.pdf", "佐藤", "場鶴"), ("B2.pdf", "場鶴", "佐藤"):
        reader = PdfReader(name)
        assert reader.metadata.title == "Meter slip and invoice | Example Gas"
        assert own in "".join(texts(name)[0].split())
        fonts = fonts_of(reader.pages)
        known = "".join(text for each in fonts.values() for text in characters_of(each).values())
        assert set(others).isdisjoint(unicodedata.normalize("NFKC", known))
        for font, codes in codes_shown(reader.pages).items():
            if drawings := fonts[font].get("/CharProcs"):
                names = fonts[font]["/Encoding"]["/Differences"]
                assert (names[::2], names[1::2]) == (sorted({0, *codes}), list(drawings))


def test_a_character_that_no_font_has_is_pointed_out(run, write, browser):
    write("in.csv", "id,name,usage\nA1,青木,1\nB2,\ue123田,2\n")
    assert "printed as a box: b.pdf p.2. " in run(f"{INVOICES} --output b.pdf").err
    assert "printed as a box: B2.pdf p.1. " in run(INVOICES, "--output", "{customer}.pdf").err
    assert "box: invoices.pdf p.2. " in run("run in.csv --tariffs d --month 2025-02").err
    write("in.csv", "id,name,usage\nA1,青木,1\n")
    assert "box" not in run(f"{INVOICES} --output b.pdf").err


@pytest.fixture
def only_latin(browser, write, monkeypatch):
    """Leave the browser one TrueType font, which has no Japanese."""
    if sys.platform != "linux":
        pytest.skip("only Linux can be told to hide its fonts")
    listed = subprocess.check_output(["fc-list", "--format=%{file}\n", ":lang=en"], text=True)
    latin = [each for each in listed.splitlines() if "DejaVuSans.ttf" in each]
    if not latin:
        pytest.skip("this needs a font that has no Japanese")
    here = write("fonts/latin.ttf", Path(latin[0]).read_bytes()).parent.absolute()
    settings = f"<fontconfig><dir>{here}</dir><cachedir>{here}</cachedir></fontconfig>"
    monkeypatch.setenv("FONTCONFIG_FILE", str(write("fonts.conf", settings).absolute()))


def test_a_customers_own_truetype_font_has_only_their_outlines(run, write, only_latin):
    def letters_with_outlines(name):
        found = set()
        for font in fonts_of(PdfReader(name).pages).values():
            for inner in font.get("/DescendantFonts", ()):
                file = inner.get_object()["/FontDescriptor"]["/FontFile2"].get_data()
                offsets = TrueTypeFont(file)._offsets
                codes = {code for code, (a, b) in enumerate(pairwise(offsets)) if a < b}
                found |= {numbering.get(each) for each in codes}
        return found

    write("in.csv", "id,name,address,usage\nA1,Aoki,Ж,1\nB2,Baba,Ω,2\n")
    run(f"{INVOICES} --output all.pdf")
    fonts = fonts_of(PdfReader("all.pdf").pages).values()
    maps = (characters_of(each) for each in fonts if "/DescendantFonts" in each)
    numbering = {code: text for each in maps for code, text in each.items()}
    run(INVOICES, "--output", "{customer}.pdf")
    assert [letters_with_outlines(f"{each}.pdf") & set("ЖΩe") for each in ("all", "A1", "B2")] == [
        set("ЖΩe"),
        set("Жe"),
        set("Ωe"),
    ]


@pytest.mark.parametrize(
    "page", ["<p style='opacity: .5'>青木<br><b>様</b>", "<p>ｱｵｷ", "青木<svg><style></style></svg>"]
)
def test_boxes_are_found_wherever_they_stand(run, write, only_latin, page):
    write("t.html", page)
    run(f"{INVOICES} --template t.html --output b.pdf").refused("no Japanese font")


def test_a_machine_without_japanese_fonts(run, write, only_latin):
    assert run(f"{INVOICES} --output english.pdf").status == 0
    write("in.csv", "id,name,usage\nA1,青木,1\n")
    run(f"{INVOICES} --output b.pdf").refused("no Japanese font")
    run("notice --lang ja --output n.pdf").refused("日本語のフォントがない")
    (warning,) = run("run in.csv --tariffs d --month 2025-02").warnings
    assert "HTML and not PDF. This machine has no Japanese font" in warning
    assert "青木" in Path("months/2025-02/invoices.html").read_text("utf-8")


def test_the_same_with_a_template_that_would_mix_them(run, write, browser):
    write(
        "t.html", "{% for i in invoices %}<p style='position: fixed'>{{ i.customer }}{% endfor %}"
    )
    assert run(INVOICES, "--template", "t.html", "--output", "{customer}.pdf").status == 0
    for number in "A1", "B2", "C3":
        assert customers_by_page(f"{number}.pdf") == [{number}]


def places(path):
    """Each piece of text on each page, with its mm from the left and the top, and its size."""
    for page in PdfReader(path).pages:
        found = []

        def see(text, outer, inner, _font, size, found=found, page=page):
            x, y = outer[0] * inner[4] + outer[4], outer[3] * inner[5] + outer[5]
            mm = (round(points / 72 * 25.4, 1) for points in (x, page.mediabox.height - y))
            found.append((text.strip(), *mm, size * outer[0] / 72 * 25.4))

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
    assert "".join(text for text, *_place in seen[0]).replace(" ", "") == "HonchoToAoki"
    assert all(left < x < left + 80 and top < y < top + 45 for _text, x, y, _size in seen[0])


@pytest.mark.parametrize(
    ("address", "name"), [(30, 4), (46, 5), (30, 13), (47, 5), (106, 5), (60, 28), (130, 30)]
)
def test_a_long_address_stays_in_the_window_when_the_sheet_slides(
    run, write, browser, address, name
):
    write("in.csv", f"id,name,address,postcode,usage\n1,{'藤' * name},{'埼' * address},3540041,1\n")
    run(f"{INVOICES} --lang ja --output b.pdf")
    (page,) = places("b.pdf")
    lines = [(text, x, y, size) for text, x, y, size in page if text[0] in "埼藤"]
    assert sum(text.count("埼") + text.count("藤") for text, *_place in lines) == address + name
    # The box is 80 by 45 mm, at 20 and 12 mm, and its last 20 mm can slide out of sight.
    assert max(x + len(text.split()[0]) * size for text, x, _y, size in lines) < 80.1
    assert max(y for _text, _x, y, _size in lines) < 56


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


def marked_pdf(marks_by_page):
    writer, content = PdfWriter(), BytesIO()
    for number, marks in enumerate(marks_by_page):
        writer.add_blank_page(100 + number, 100)
        for mark in marks:
            writer.add_annotation(number, Link(rect=(0, 0, 1, 1), url=f"gasbill:{mark}"))
    writer.write(content)
    return Printed(content.getvalue(), len(marks_by_page), pages_with_boxes=[2, 4])


def test_a_pdf_is_split_at_its_marks():
    parts = list(split_pdf(marked_pdf(["0", "", "0", "11"]), 2))
    pages = [PdfReader(BytesIO(each.pdf)).pages for each in parts]
    assert [[page.mediabox.width for page in each] for each in pages] == [[100, 101, 102], [103]]
    assert [each.pages_with_boxes for each in parts] == [[2], [1]]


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
