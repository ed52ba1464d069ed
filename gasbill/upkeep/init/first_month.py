"""What `init` adds for a first month: a sample ledger, and a file to drop ledgers on in Windows."""

import csv
from contextlib import suppress
from datetime import date
from io import StringIO
from pathlib import Path

from gasbill.calculator import Calculator, needs_a_plan
from gasbill.errors import GasbillError
from gasbill.i18n import language
from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.request import Request

SAMPLE_LEDGER, DROP_FILE = "sample.csv", "run.cmd"
STARTERS = Path(__file__).parent / "starters"
_HEADER = "お客様番号 氏名 郵便番号 住所 支払方法 前回検針日 検針日 前回指針 今回指針 前回使用量"
# Invented customers, each with a previous reading, a usage and the usage before that.
_CUSTOMERS = (
    (("1001", "見本 一郎", "100-0000", "見本県見本市本町1-2-3", "口座振替"), 1234, 29, 26),
    (("1002", "見本 花子", "100-0000", "見本県見本市栄町4-5", "振込"), 508, 12, 11),
    (("1003", "株式会社見本商店", "100-0000", "見本県見本市駅前6-7", "振込"), 7420, 85, 80),
)
_READING_DAY = 10


def sample_month(catalog: Catalog, utility: str) -> tuple[Month, bool]:
    """Return a month for the sample, and whether its prices are published.

    It prefers the month before the latest confirmed one, so that next month can be tried too.
    """
    latest, calculator = catalog.latest_month(utility), Calculator(catalog)
    for month in map(latest.shift, (-1, 0, *range(-2, -24, -1))):
        with suppress(GasbillError):
            if not calculator.adjustment(Request(utility, month)).is_estimated:
                return month, True
    return latest, False


def sample_ledger(catalog: Catalog, utility: str, month: Month) -> bytes:
    """Return a ledger of three customers as CSV that Excel opens."""
    tariff = catalog.tariff(utility, month)
    plans, has_plan_column = tariff.plans, needs_a_plan(tariff)
    days = [f"{date(*each, _READING_DAY):%Y/%m/%d}" for each in (month.shift(-1), month)]
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow([*_HEADER.split(), *(["契約種別"] if has_plan_column else [])])
    for at, (who, reading, usage, last_usage) in enumerate(_CUSTOMERS):
        plan = [plans[at % len(plans)].id] if has_plan_column else []
        writer.writerow([*who, *days, reading, reading + usage, last_usage, *plan])
    return text.getvalue().encode("utf-8-sig")


def drop_file() -> bytes:
    """Return the .cmd file as cmd.exe needs it: in CP932, with CRLF."""
    text = (STARTERS / f"run.{language.get()}.cmd").read_text("utf-8")
    return text.replace("\n", "\r\n").encode("cp932")
