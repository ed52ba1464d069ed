"""Draws the README's picture from the output of a real run: `make picture`."""

import io
import os
import subprocess
import sys

from rich.console import Console
from rich.text import Text

COMMAND = "gasbill bill --usage 54 --month 2025-02 --plan floor-heating"
COLUMNS = 76
# Rich's own template fetches a web font. This one uses the reader's.
TEMPLATE = """\
<svg viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg">
<style>
.{unique_id}-matrix {{ font: {char_height}px/{line_height}px Menlo, Consolas, monospace; }}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})" class="{unique_id}-matrix">{matrix}</g>
</svg>
"""


def main(target: str) -> None:
    settings = {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": str(COLUMNS), "GASBILL_LANG": "en"}
    settings["PYTHONIOENCODING"] = "utf-8"
    inherited = {name: value for name, value in os.environ.items() if "GASBILL" not in name}
    output = subprocess.check_output(
        [sys.executable, "-m", *COMMAND.split()], env=inherited | settings, encoding="utf-8"
    )
    console = Console(record=True, width=COLUMNS, file=io.StringIO())
    console.print(Text.assemble(("$ ", "green"), COMMAND))
    console.print(Text.from_ansi(output.rstrip()))
    console.save_svg(target, title="", code_format=TEMPLATE, unique_id="bill")


if __name__ == "__main__":
    main(*sys.argv[1:])
