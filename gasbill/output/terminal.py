"""Drawing elements with Rich, so that no digit is cut off at any width."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gasbill.i18n import language
from gasbill.output.elements import Element, Grid, Heading, Paragraph, Step
from gasbill.output.wrapping import longest_word, width, wrap, wrap_message
from gasbill.text.safety import printable

_GAP = 2
_NARROWEST_TEXT = 12
_HEADINGS = {1: "bold", 2: "bold cyan"}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with a status of its own


def console_on(stream: IO[str], columns: int) -> Console:
    """Return a console that writes to the stream itself, as a legacy Windows console needs."""
    return _Console(file=stream, width=columns, highlight=False)


def draw_message(text: str, label: str, colour: str, console: Console) -> None:
    """Print a message after any coloured label, such as "warning", wrapped between words."""
    message = Text(wrap_message(printable(f"{label}: {text}" if label else text), console.width))
    message.stylize(f"bold {colour}", 0, len(label))
    console.print(message, soft_wrap=True)


def draw(elements: Iterable[Element], console: Console) -> None:
    """Print the elements of a page, with blank lines where they belong."""
    columns = console.width
    previous: Element | None = None
    lines: list[Text] = []
    for element in elements:
        if previous and _is_set_apart(previous, element):
            lines.append(Text())
        if isinstance(element, Grid):
            lines += _grid(element, console)
        elif isinstance(element, Heading):
            lines += _wrapped(element.text, columns, _HEADINGS[element.level])
        elif isinstance(element, Paragraph):
            lines += _wrapped(element.text, columns, "dim" if element.quiet else "")
        else:
            lines += _wrapped(element.title, columns, "bold")
            lines += (part for line in element.lines for part in _wrapped(line, columns, indent=2))
        previous = element
    console.print(Text("\n").join(lines), soft_wrap=True)


def _is_set_apart(previous: Element, element: Element) -> bool:
    if isinstance(element, Heading):
        return True
    if isinstance(previous, Heading):
        return previous.level == 1 and not isinstance(element, Paragraph)
    if isinstance(element, Paragraph) and element.quiet:
        return isinstance(previous, Step)
    return type(previous) is not type(element) or isinstance(element, Grid)


def _wrapped(text: str, columns: int, style: str = "", indent: int = 0) -> list[Text]:
    return [Text(" " * indent + line, style) for line in wrap(_clean(text), columns - indent)]


def _clean(text: str) -> str:
    return printable(text).replace("\t", " ")


def _grid(grid: Grid, console: Console) -> Iterator[Text]:
    """Yield a table's lines, fitted to the console's width."""
    if not grid.rows:
        return
    header = [_clean(title) for title in grid.header]
    rows = [[_clean(cell) for cell in row] for row in grid.rows]
    widths = _column_widths(header, rows, grid, console.width)
    if sum(widths) + _GAP * (len(widths) - 1) > console.width and console.is_terminal:
        yield from _stacked(header, rows, console.width)
        return
    # Line-drawing characters are twice as wide on many Japanese terminals.
    rule = "-" if language.get() == "ja" or not console.encoding.startswith("utf") else "─"
    table = Table(
        box=box.Box(f"    \n    \n {rule * 2} \n" + "    \n" * 5, ascii=True) if header else None,
        show_header=bool(header),
        show_edge=False,
        pad_edge=False,
        padding=(0, 1 if header else _GAP, 0, 0),
        header_style="bold",
        border_style="dim",
        safe_box=False,
    )
    for at, size in enumerate(widths):
        title = "\n".join(wrap(header[at], size)) if header else ""
        table.add_column(
            Text(title), justify="right" if at in grid.numeric else "left", no_wrap=True
        )
    for number, row in enumerate(rows):
        cells = (Text("\n".join(wrap(cell, size))) for cell, size in zip(row, widths, strict=True))
        table.add_row(*cells, style="bold green" if number in grid.strong else None)
    for segments in console.render_lines(table, console.options.update(width=1_000_000), pad=False):
        line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
        line.rstrip()
        yield line


def _column_widths(
    header: Sequence[str], rows: Sequence[Sequence[str]], grid: Grid, columns: int
) -> list[int]:
    """Fit the columns to the terminal: wrap headers first, then text, and never a number."""
    widths, bodies, least = [], [], []
    for at, cells in enumerate(zip(*rows, strict=True)):
        title = header[at] if header else ""
        body = max(width(line) for cell in cells for line in cell.split("\n"))
        floor = max(longest_word(title), min(width(title), 8))
        text = (
            body
            if at in (*grid.numeric, *grid.unbroken)
            else max(min(body, _NARROWEST_TEXT), *map(longest_word, cells))
        )
        widths.append(max(body, *map(width, title.split("\n"))))
        bodies.append(max(body, floor))
        least.append(max(text, floor))
    excess = sum(widths) + _GAP * (len(widths) - 1) - columns
    for limits in bodies, least:
        while excess > 0 and (
            loose := [at for at in range(len(widths)) if widths[at] > limits[at]]
        ):
            widths[max(loose, key=widths.__getitem__)] -= 1
            excess -= 1
    return widths


def _stacked(header: Sequence[str], rows: Sequence[Sequence[str]], columns: int) -> Iterator[Text]:
    """Yield each row as lines of its own, for a terminal too narrow for the table."""
    for row in rows:
        titles = [title.replace("\n", " ") for title in header] or [""] * len(row)
        lines = [
            f"{title}: {cell}" if title else cell
            for title, cell in zip(titles, row, strict=True)
            if cell
        ]
        for at, line in enumerate(lines):
            yield from _wrapped(line, columns, "" if at else "bold", indent=2 if at else 0)
