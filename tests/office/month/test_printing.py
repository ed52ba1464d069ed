"""The habits of browsers, each played by a small program in the browser's place."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfWriter

from gasbill.cli.messages import reporter
from gasbill.office.invoices import invoice_files
from gasbill.output import printing

PRELUDE = """
import pathlib, shutil, subprocess, sys, time
options = dict(word.partition("=")[::2] for word in sys.argv)
pdf, profile = pathlib.Path(options["--print-to-pdf"]), pathlib.Path(options["--user-data-dir"])
def hand_off(after):
    later = f"import shutil, sys, time; time.sleep({after}); shutil.copy('3.pdf', sys.argv[1])"
    subprocess.Popen([sys.executable, "-c", later, pdf])
"""
INVOICES = "invoices jan.csv --tariffs office --output b.pdf"


@pytest.fixture
def stand_in(office, write, monkeypatch):
    """Run a script for the browser. It finds PDFs of two and three pages, as 2.pdf and 3.pdf."""
    for count in 2, 3:
        writer, content = PdfWriter(), BytesIO()
        for _page in range(count):
            writer.add_blank_page(100, 100)
        writer.write(content)
        write(f"{count}.pdf", content.getvalue())
    for name in "temporary", "home":
        Path(name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", os.path.abspath("temporary"))
    monkeypatch.setenv("HOME", os.path.abspath("home"))
    monkeypatch.setenv("GASBILL_BROWSER", sys.executable)
    monkeypatch.setattr(printing, "HAND_OFF_SECONDS", 0.2)
    start = subprocess.Popen

    def stand_in(script):
        fake = [sys.executable, "-c", PRELUDE + script]
        monkeypatch.setattr(subprocess, "Popen", lambda words, **how: start(fake + words, **how))

    return stand_in


@pytest.mark.parametrize(
    "habit",
    [
        pytest.param("shutil.copy('3.pdf', pdf); time.sleep(600)", id="never exits"),
        pytest.param("shutil.copy('3.pdf', pdf); sys.exit(9)", id="crashes as it ends"),
        pytest.param(
            "pdf.write_text('%PDF-1'); time.sleep(0.5); shutil.copy('3.pdf', pdf)", id="slow"
        ),
        pytest.param(
            "profile.mkdir(); (profile / 'lockfile').touch(); hand_off(1)", id="hands off"
        ),
    ],
)
def test_a_complete_pdf_counts_whatever_the_process_does(month, stand_in, habit):
    stand_in(habit)
    result = month("jan.csv")
    assert (result.status, result.warnings) == (0, [])
    assert Path("months/2025-01/invoices.pdf").read_bytes() == Path("3.pdf").read_bytes()


def test_a_hand_off_that_shows_no_sign_of_itself_is_waited_for_a_while(run, stand_in, monkeypatch):
    monkeypatch.setattr(printing, "HAND_OFF_SECONDS", 60)
    stand_in("hand_off(0.5)")
    assert run(INVOICES).status == 0


@pytest.mark.parametrize(
    ("habit", "cause"),
    [
        ("time.sleep(600)", "it took over 0.5 seconds"),
        ("sys.exit('out of order')", "out of order"),
        ("pass", "without writing a complete one"),
        ("pdf.write_text('%PDF-1')", "without writing a complete one"),
        ("pdf.write_text('%PDF-1 %%EOF')", "cannot be read"),
        ("shutil.copy('2.pdf', pdf)", "it has 2 of 3 pages"),
    ],
)
def test_a_failure_costs_the_pdf_alone(
    month, run, write, stand_in, record, monkeypatch, habit, cause
):
    stand_in(habit)
    if "sleep" in habit:
        monkeypatch.setattr(printing, "TIME_LIMIT_SECONDS", 0.5)
    write("b.pdf", "earlier")
    run(f"{INVOICES} --rejects r.csv").refused(cause)
    assert (Path("b.pdf").read_text(), Path("r.csv").exists()) == ("earlier", False)
    result = month("jan.csv --quiet")
    (warning,) = result.warnings
    assert (result.status, cause in warning, "open invoices.html" in result.out) == (0, True, True)
    assert warning.removeprefix("warning: ") in record("2025-01")["notes"]
    assert [each.name for each in Path("months/2025-01").glob("invoices*")] == ["invoices.html"]


def test_no_pdf_stays_if_a_later_file_fails(month, stand_in, printed, monkeypatch):
    monkeypatch.setattr(invoice_files, "PAGES_PER_FILE", 2)
    stand_in("shutil.move('2.pdf', pdf)")
    assert month("jan.csv").status == 0
    assert not list(Path("months/2025-01").glob("*.pdf"))
    assert [len(printed(f"2025-01/invoices{end}")) for end in ("", "-002")] == [2, 1]


def test_a_script_can_ask_for_a_pdf_or_nothing(month, stand_in):
    stand_in("sys.exit(1)")
    month("jan.csv --fail-on-warning").refused("HTML and not PDF", "Nothing was written")
    assert not Path("months").exists()


def test_a_browser_that_is_named_wrongly(month, monkeypatch):
    monkeypatch.setenv("GASBILL_BROWSER", "nonesuch")
    result = month("jan.csv --messages json")
    warning = json.loads(result.err.splitlines()[-1])
    assert (result.status, warning["severity"], warning["kind"]) == (0, "warning", "output-format")
    assert "GASBILL_BROWSER names nonesuch" in warning["message"]


@pytest.mark.parametrize("pages", [2, 3])
def test_an_offices_template_may_put_several_on_a_sheet(run, write, stand_in, pages):
    stand_in(f"shutil.copy('{pages}.pdf', pdf)")
    write("t.html", "{% for each in invoices %}<p>{{ each.customer }}{% endfor %}")
    result = run(f"{INVOICES} --template t.html")
    assert (result.status, "fewer pages than invoices" in result.err) == (0, pages == 2)


def test_a_notices_letters_are_counted_too(run, tariff, stand_in):
    stand_in("shutil.copy('2.pdf', pdf)")
    plans = "plans: {a: &a {basic_charge: 1000, base_unit_rate: 100}, b: *a, c: *a}"
    tariff(f"subsidy: none\nadjustment: none\n{plans}")
    run("notice --tariffs t.yaml --month 2025-01 --plans all --output n.pdf").refused("2 of 3")


def test_a_browser_that_hangs_is_started_only_once(month, edit, stand_in, monkeypatch):
    monkeypatch.setattr(printing, "TIME_LIMIT_SECONDS", 0.2)
    stand_in("sys.exit(1)")
    month("jan.csv")
    edit("jan.csv", "0,10", "0,11")
    stand_in("time.sleep(600)")
    starts, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: starts.append(a) or start(*a, **k))
    assert "open corrections.html" in month("jan.csv --replace").out
    assert len(starts) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has snaps")
@pytest.mark.parametrize(
    ("launcher", "tried"),
    [("exec /snap/bin/chromium", "home "), ("link", "home "), ("exec other", "temporary home ")],
)
def test_a_browser_with_a_tmp_of_its_own(run, write, stand_in, monkeypatch, launcher, tried):
    write("snap" if launcher == "link" else "chromium", f"#!/bin/sh\n{launcher}").chmod(0o755)
    if launcher == "link":
        Path("chromium").symlink_to("snap")
    monkeypatch.setenv("GASBILL_BROWSER", "./chromium")
    stand_in(
        "place = pdf.parent.parent.name; print(place, end=' ', file=open('tried', 'a'))\n"
        "if place == 'home' and not pdf.parent.name.startswith('.'): shutil.copy('3.pdf', pdf)"
    )
    assert run(INVOICES).status == 0
    assert (Path("tried").read_text(), os.listdir("home")) == (tried, [])


def test_progress_is_shown_while_the_browser_works(month, stand_in, monkeypatch):
    shown = {}

    @contextmanager
    def progress(task):
        yield shown.setdefault(task, []).append

    monkeypatch.setattr(reporter, "progress", progress)
    monkeypatch.setattr(invoice_files, "PAGES_PER_FILE", 2)
    stand_in("time.sleep(0.3); shutil.copy('2.pdf', pdf)")
    month("jan.csv")
    assert list(dict.fromkeys(shown["Printing"])) == [0, 0.5, 1]
