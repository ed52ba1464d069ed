"""The debit requests in the journals, and what the bank has answered to each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import count
from pathlib import PureWindowsPath
from typing import NamedTuple

from gasbill.model.month import Month
from gasbill.office.journal.entries import DEBIT_ANSWER, DEBIT_REQUEST, Entry
from gasbill.office.journal.month_journal import MonthJournal

# The `result` of a request that the office closed without the bank's answer.
CLOSED_BY_HAND = "closed"


class DebitRequest(NamedTuple):
    """One file for the bank. For speed, its debits are read only when they are asked for."""

    head: Entry
    whole: Callable[[], Entry]

    @property
    def id(self) -> str:
        """Where its file is below the folder of months, such as 2025-01/debit.txt."""
        return self.head.text("request")

    @property
    def file_name(self) -> str:
        return self.id.partition("/")[2]

    @property
    def day(self) -> date:
        return date.fromisoformat(self.head.text("debit_date"))

    def debits(self) -> Sequence[Entry]:
        return self.whole().parts


class DebitRequests:
    """Every request that the months know of, with its answers."""

    def __init__(self, journals: Iterable[MonthJournal], others: Iterable[Entry]) -> None:
        """`others` are whole entries that are in none of the journals."""
        self._requests: list[DebitRequest] = []
        self._answers: dict[str, list[Entry]] = {}
        for journal in journals:
            for head in journal.rows(DEBIT_REQUEST, DEBIT_ANSWER):
                self._add(head, partial(journal.with_parts, head))
        for entry in others:
            self.add(entry)

    def __iter__(self) -> Iterator[DebitRequest]:
        return iter(self._requests)

    def find(self, request_id: str) -> DebitRequest | None:
        return next((each for each in self._requests if each.id == request_id), None)

    def add(self, entry: Entry) -> None:
        """Take in a new request or answer, with its parts."""
        self._add(entry, lambda: entry)

    def _add(self, head: Entry, whole: Callable[[], Entry]) -> None:
        if head.kind == DEBIT_REQUEST:
            self._requests.append(DebitRequest(head, whole))
        else:
            self._answers.setdefault(head.text("request"), []).append(head)

    def banks_answer(self, request: DebitRequest) -> Entry | None:
        """Return the row that begins the bank's answer. Its `result` has each debit's code."""
        answers = self._answers.get(request.id, ())
        return next((each for each in answers if each.text("result") != CLOSED_BY_HAND), None)

    def is_open(self, request: DebitRequest, month: Month | None = None) -> bool:
        """Return whether a request still waits for its answer: now, or at the end of `month`."""
        answers = self._answers.get(request.id, ())
        if month is None:
            return not answers
        return request.head.month <= month and all(each.month > month for each in answers)

    def is_closed(self, request: DebitRequest) -> bool:
        """Return whether the office closed a request, and the bank has not answered it."""
        return not (self.is_open(request) or self.banks_answer(request))

    def next_file_name(self, month: Month) -> str:
        """Return debit.txt, or debit-2.txt and so on. A name is never used twice in a month."""
        taken = {each.file_name for each in self._requests if each.head.month == month}
        names = (f"debit-{number}.txt" if number > 1 else "debit.txt" for number in count(1))
        return next(name for name in names if name not in taken)


def request_at(path: str) -> str:
    """Return the id of the request that a path names: its month's folder, and its own name."""
    return "/".join(PureWindowsPath(path).parts[-2:])
