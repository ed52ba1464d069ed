"""Draws the README's invoice from a real run, with Chromium: `make invoice-picture`."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FILES = {
    "tariff.yaml": """\
format: 1
utility: sample
name: 見本ガス
from: 2025-02
tax: included
adjustment: {by_month: {2025-02: 32.34}}
plans: {general: {name: 一般料金, basic_charge: 1729.20, base_unit_rate: 138.45}}
discounts: {transfer: {name: 口座振替割引, yen: 55, automatic: true}}
payment: {early_days: 20, late_percent: 3, due_days: 50, holidays: banks, base: gas-charge}
""",
    "issuer.yaml": """\
format: 1
issuer:
  name: 見本ガス株式会社
  address: 見本県見本市1-1
  phone: 000-000-0000
  registration_number: T9000000000000
  note_by_payment_method: {口座振替: ご指定の口座から振り替えさせていただきます。}
""",
    "in.csv": """\
お客様番号,氏名,郵便番号,住所,支払方法,前回検針日,検針日,前回指針,今回指針,前回使用量
1001,見本　一郎,100-0000,見本県見本市本町1-2-3,口座振替,2025/1/10,2025/2/10,1234,1263,31
""",
}
BROWSER = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --hide-scrollbars --window-size=850,1180"
)


def main(target: str) -> None:
    picture = Path(target).absolute()
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text, "utf-8")
        command = "invoices in.csv --tariffs . --lang ja --issue-date 2025-02-14 --output page.html"
        subprocess.run([sys.executable, "-m", "gasbill", *command.split()], cwd=folder, check=True)
        options = [*BROWSER.split(), f"--user-data-dir={folder}/profile", f"--screenshot={picture}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # Chromium will not start as root without
            options.append("--no-sandbox")
        subprocess.run(
            [shutil.which("chromium") or "chrome", *options, "page.html"],
            cwd=folder,
            check=True,
            capture_output=True,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
