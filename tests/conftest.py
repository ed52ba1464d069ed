import csv
import io
import json
import os
import re
import sys
import textwrap
from contextlib import suppress
from decimal import Decimal
from html import unescape
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from gasbill.cli.app import main
from gasbill.i18n import language
from gasbill.output.browser import find_browser

BROWSER = find_browser()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def kinds(self):
        return sorted({caveat["kind"] for caveat in self.json["caveats"]})

    @property
    def warnings(self):
        return [line for line in self.err.splitlines() if line.startswith("warning")]

    def refused(self, *phrases, status=1):
        assert (self.status, self.out) == (status, ""), self.err
        for phrase in phrases:
            assert phrase in self.err


@pytest.fixture(autouse=True)
def clean_slate(monkeypatch, tmp_path):
    for name in list(os.environ):
        if name.startswith(("GASBILL_", "LC_", "FORCE_COLOR", "TTY_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("LANG", "C.UTF-8")
    monkeypatch.setenv("GASBILL_BROWSER", "none")  # the `browser` fixture gives a test the real one
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("gasbill.files.RETRY_SECONDS", 0)
    monkeypatch.chdir(tmp_path)
    language.set("en")


@pytest.fixture
def browser(clean_slate, monkeypatch):
    """Let a test print real PDFs, or skip it on a machine that cannot."""
    if BROWSER is None:
        pytest.skip("no Edge, Chrome or Chromium was found, so real PDFs are not tested")
    monkeypatch.setenv("GASBILL_BROWSER", BROWSER)


@pytest.fixture
def run(capsys):
    """Run gasbill in this process. The first argument is split at spaces, the rest are not."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture
def data(run):
    """The same, for JSON output."""
    return lambda line, *more: run(line, *more, "--format", "json")


@pytest.fixture
def write():
    def write(name, content, encoding="utf-8"):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def tariff(write):
    """Write t.yaml from its body, adding whichever required keys the body lacks."""

    def tariff(body, name="t.yaml"):
        body = textwrap.dedent(body).strip() + "\n"
        defaults = {
            "format": 1,
            "utility": "test",
            "name": "Test Gas",
            "from": "2005-01",
            "tax": "included",
            "plans": "{general: {basic_charge: 1000, base_unit_rate: 100}}",
        }
        rest = (
            f"{key}: {value}\n" for key, value in defaults.items() if f"\n{key}:" not in f"\n{body}"
        )
        return write(name, body + "".join(rest))

    return tariff


@pytest.fixture
def batch(write, run):
    """Write in.csv and price it for February 2025."""

    def batch(content, options="", encoding="utf-8"):
        write("in.csv", content, encoding)
        return run(f"batch in.csv --month 2025-02 {options}")

    return batch


@pytest.fixture
def column():
    def column(result, name):
        assert result.status in (0, 3), result.err
        return [row[name] for row in csv.DictReader(io.StringIO(result.out, newline=""))]

    return column


@pytest.fixture
def priced(data, run):
    """A bill's JSON, once its lines add up and it has been explained in both languages."""

    def priced(line):
        got = data(line)
        assert sum(Decimal(each["amount"]) for each in got.json["lines"]) == got.json["total"]
        for lang in "en", "ja":
            assert run(line, "--explain", "--lang", lang).status == 0
        return got

    return priced


@pytest.fixture
def symlink():
    """Make a symbolic link, or skip the test where that takes a privilege, as on Windows."""

    def symlink(name, target):
        with suppress(OSError):
            Path(name).symlink_to(target)
        if sys.platform == "win32" and not Path(name).is_symlink():
            pytest.skip("this Windows makes no symbolic links")
        assert Path(name).is_symlink()

    return symlink


@pytest.fixture
def pages():
    """The text of each invoice in some HTML, on one line."""

    def pages(html):
        return [
            " ".join(unescape(re.sub("<[^>]*>", " ", page.partition(">")[2])).split())
            for page in html.split("<article")[1:]
        ]

    return pages


@pytest.fixture
def city(tariff):
    """Write a revision on Daito's formula and band B into d/, with more keys or other ones."""

    def city(body="", name="d/a.yaml"):
        keys = {
            "from": "2024-12",
            "standard_usage": "29",
            "adjustment": "{weights: {lng: 0.9479, lpg: 0.0546}, base_price: 56160, "
            "rate_per_100_yen: 0.081}",
            "plans": "{general: {basic_charge: 1729.20, base_unit_rate: 138.45}}",
        }
        body = f"\n{textwrap.dedent(body).strip()}\n"
        rest = (f"{key}: {value}\n" for key, value in keys.items() if f"\n{key}:" not in body)
        return tariff(body + "".join(rest), name)

    return city
