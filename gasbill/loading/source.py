"""A text file being read, and the faults found in it."""

import re
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.files import file_error
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import as_written
from gasbill.model.remark import Remark, Severity
from gasbill.place import Place
from gasbill.text.encoding import WITH_VENDOR_CHARACTERS, EncodingError, detect_encoding

MAX_FAULTS = 300


class Fault(NamedTuple):
    """Something wrong in a file: its place, the line's text, the problem and the remedy."""

    path: str
    line: int
    problem: str
    remedy: str
    excerpt: str
    warning: bool = False
    # The worksheet, for a fault in a workbook.
    sheet: str | None = None
    # The first and any last reading month whose bills it bears on. None is every month.
    months: tuple[Month, Month | None] | None = None

    def bears_on(self, month: Month) -> bool:
        first, last = self.months or (month, None)
        return first <= month <= (last or month)

    @property
    def place(self) -> Place:
        return Place(self.path, self.sheet, self.line)

    def __str__(self) -> str:
        level = _("warning") if self.warning else _("error")
        excerpt = f"\n  {self.line} | {self.excerpt}" if self.excerpt else ""
        return f"{self.place}: {level}: {self.problem}{excerpt}\n  {self.remedy}"

    def as_remark(self) -> Remark:
        severity = Severity.WARNING if self.warning else Severity.ERROR
        fact = as_written(str(self))
        return Remark(severity, Kind.FILE_FAULT, fact, place=self.place, is_labelled=False)


class FaultyFiles(GasbillError):
    """A refusal that lists every fault that was found."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = sorted(set(faults))
        super().__init__("\n".join(map(str, self.faults)))


class Source:
    """Holds a file's text and collects faults, so that one run reports them all."""

    def __init__(self, path: Path, text: str = "", encoding: str = "utf-8") -> None:
        self.path = path
        self.text = text
        self.encoding = encoding
        self.faults: list[Fault] = []
        # What only `check` reports, since it stops no bill.
        self.remarks: list[Fault] = []
        # The rows of tables that have a fault, whose figures mean nothing.
        self.unsound_lines: set[int] = set()
        self._lines: list[str] = []

    @classmethod
    def read(cls, path: Path, max_mib: int) -> "Source":
        """Read a file in whichever encoding it has. A failure becomes one of its faults."""
        source = cls(path)
        try:
            with path.open("rb") as file:
                data = file.read((max_mib << 20) + 1)
            if len(data) > max_mib << 20:
                problem = _("The file is larger than the limit of {size} MiB.", size=max_mib)
                source.fault(1, problem, _("Check that it is the right file, or split it."))
            else:
                source.encoding = detect_encoding(BytesIO(data))
                source.text = data.decode(source.encoding, WITH_VENDOR_CHARACTERS)
        except EncodingError as error:
            source.fault(error.line, error.problem, error.remedy)
        except OSError as error:
            refusal = file_error(path, error)
            source.fault(1, refusal.problem, refusal.remedy)
        return source

    @property
    def lines(self) -> list[str]:
        """The lines with their endings, broken where YAML breaks them."""
        if not self._lines:
            self._lines = re.split(r"(?<=[\n\x85\u2028\u2029])|(?<=\r)(?!\n)", self.text)
        return self._lines

    def _located(self, line: int, problem: str, remedy: str, warning: bool) -> Fault:
        excerpt = self.lines[line - 1].rstrip("\r\n") if line <= len(self.lines) else ""
        if len(excerpt) > 160:
            excerpt = excerpt[:157] + "..."
        return Fault(str(self.path), line, problem, remedy, excerpt, warning)

    def remark(
        self,
        line: int,
        problem: str,
        remedy: str,
        *,
        warning: bool = True,
        months: tuple[Month, Month | None] | None = None,
    ) -> None:
        """Record something that only `check` reports, since it stops no bill."""
        self.remarks.append(self._located(line, problem, remedy, warning)._replace(months=months))

    def fault(self, line: int, problem: str, remedy: str) -> None:
        """Record a fault. Past `MAX_FAULTS` the reading stops."""
        self.faults.append(self._located(line, problem, remedy, False))
        if len(self.faults) == MAX_FAULTS:
            raise too_many_faults(self.faults)


def too_many_faults(faults: list[Fault]) -> FaultyFiles:
    """Return the refusal that lists one file's faults, and says that the reading stopped there."""
    problem = _("The reading stopped after {limit} faults.", limit=len(faults))
    remedy = _("Check that it is the right file, or split it.")
    last = max(fault.line for fault in faults)
    stop = Fault(faults[0].path, last + 1, problem, remedy, "", sheet=faults[0].sheet)
    return FaultyFiles([*faults, stop])
