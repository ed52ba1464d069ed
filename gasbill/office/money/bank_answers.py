"""Matching the bank's answers to their requests, and closing a request that gets no answer."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing, mention
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import DOUBTFUL_PAYMENT, UNANSWERED_DEBIT, DoubtKind
from gasbill.ledger.review.doubts import Doubt
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, report
from gasbill.office.books import bank_files
from gasbill.office.books.bank_files import Answer, DebitResult, bank_number
from gasbill.office.journal.debit_requests import (
    CLOSED_BY_HAND,
    DebitRequest,
    DebitRequests,
    request_at,
)
from gasbill.office.journal.entries import BOUNCED, COLLECTED, DEBIT_ANSWER, Entry
from gasbill.office.journal.posting import new_entry
from gasbill.text.spelling import short_listing


class BankAnswers:
    """Makes the entries by which a run settles requests. Each is added to `requests` too."""

    def __init__(self, requests: DebitRequests, month: Month, last_day: date, months: Path):
        """An answer for a day after `last_day` waits, as a payment does."""
        self._requests, self._months = requests, months
        self._month, self._last_day = month, last_day
        self.entries: list[Entry] = []
        self.remarks: list[Remark] = []
        self._answered_after_all: list[DebitRequest] = []

    def read(self, answer: Answer) -> None:
        """Post an answer, unless it is posted already, or refuse one that fits no request."""
        for request, results in self._matched(answer):
            codes, path = "".join(each.code for each in results), self._months / request.id
            earlier = self._requests.banks_answer(request)
            if earlier and earlier.text("result") != codes:
                raise GasbillError(
                    _(
                        "{file} answers {path} otherwise than the answer that {month} posted.",
                        file=answer.file,
                        path=path,
                        month=earlier.month,
                    ),
                    _("Leave it out, and put any difference in the payments book."),
                    place=answer.file.place(),
                )
            if earlier:
                self.remarks.append(
                    note(
                        Kind.DIRECT_DEBIT,
                        "{file} is the answer to {path}, which is posted already.",
                        file=answer.file,
                        path=path,
                    )
                )
            elif request.day > self._last_day:
                self.remarks.append(
                    note(
                        Kind.DIRECT_DEBIT,
                        "{file} is for a day after the date of issue, and is left for later.",
                        file=answer.file,
                    )
                )
            else:
                self._post(request, results, answer)

    def _matched(self, answer: Answer) -> list[tuple[DebitRequest, list[DebitResult]]]:
        """Return each request that an answer is for, with a result for each of its debits.

        A bank may answer several requests of one day in one file, but never a part of one.
        """
        requests = [each for each in self._requests if f"{each.day:%m%d}" == answer.month_and_day]
        left: dict[tuple[int | None, int], list[DebitResult]] = defaultdict(list)
        for result in answer.results:
            left[result.number, result.yen].append(result)
        found: list[tuple[DebitRequest, list[DebitResult]]] = []
        for request in sorted(requests, key=self._likeliest_first):
            debits = request.debits()
            wanted = Counter(map(_number_and_yen, debits))
            is_same_day = not found or request.day == found[0][0].day
            if is_same_day and all(len(left[each]) >= count for each, count in wanted.items()):
                found.append(
                    (request, [_take(left[_number_and_yen(each)], each) for each in debits])
                )
        if any(left.values()):
            raise self._unmatched(answer, requests)
        return found

    def _likeliest_first(self, request: DebitRequest) -> tuple[object, ...]:
        """Rank a request: the latest year, not closed, the largest, and then answered already."""
        is_answered = self._requests.banks_answer(request) is not None
        is_closed = self._requests.is_closed(request)
        return (-request.day.year, is_closed, -request.head.amount, not is_answered)

    def _unmatched(self, answer: Answer, requests: Sequence[DebitRequest]) -> GasbillError:
        day = f"{answer.month_and_day[:2]}/{answer.month_and_day[2:]}"
        if not requests:
            return GasbillError(
                _(
                    "{file} answers a request for {day}, and {path} has none for that day.",
                    file=answer.file,
                    day=day,
                    path=self._months,
                ),
                _("If gasbill did not write the request, put what it collected in the book."),
                place=answer.file.place(),
            )
        nearest = min(requests, key=lambda each: (not self._requests.is_open(each), -each.day.year))
        asked = Counter(map(_number_and_yen, nearest.debits()))
        answered: Counter[tuple[int | None, int]] = Counter(
            (each.number, each.yen) for each in answer.results
        )
        numbers = sorted({number or 0 for number, _yen in (asked - answered) + (answered - asked)})
        return GasbillError(
            _(
                "{file} does not have the debits of {path}. These customers differ: {customers}.",
                file=answer.file,
                path=self._months / nearest.id,
                customers=short_listing(numbers, 10),
            ),
            _(
                "Get the answer with every debit. Or put what was collected in the payments book, "
                "and give {option}.",
                option=self._option_to_close(nearest),
            ),
            place=answer.file.place(),
        )

    def _post(self, request: DebitRequest, results: Sequence[DebitResult], answer: Answer) -> None:
        outcomes = [
            new_entry(
                COLLECTED if result.code == bank_files.WAS_COLLECTED else BOUNCED,
                self._month,
                customer=debit.text("customer"),
                name=debit.text("name"),
                tenancy=debit.text("tenancy"),
                amount=debit.amount,
                paid=request.day if result.code == bank_files.WAS_COLLECTED else None,
                debit_date=request.day,
                result=result.code,
            )
            for debit, result in zip(request.debits(), results, strict=True)
        ]
        if self._requests.is_closed(request):
            self._answered_after_all.append(request)
        self._settle(request, "".join(each.code for each in results), outcomes)
        collected = [each.amount for each in outcomes if each.kind == COLLECTED]
        bounced = len(outcomes) - len(collected)
        fact = phrase(
            "{file}: Collected on {day}: {count:,}, for {yen:,} yen. Bounced: {bounced:,}.",
            file=answer.file,
            day=request.day,
            count=len(collected),
            yen=sum(collected),
            bounced=bounced,
        )
        self.remarks.append((note if bounced else report)(Kind.DIRECT_DEBIT, fact))

    def _settle(self, request: DebitRequest, result: str, outcomes: Iterable[Entry] = ()) -> None:
        cells = {"request": request.id, "debit_date": request.day, "result": result}
        self.entries.append(new_entry(DEBIT_ANSWER, self._month, outcomes, **cells))
        self._requests.add(self.entries[-1])

    def close(self, path: str) -> None:
        """Record that the request in some file gets no answer, unless it has had one."""
        request = self._requests.find(request_at(path))
        if request is None:
            still_open = (
                self._months / each.id for each in self._requests if self._requests.is_open(each)
            )
            raise GasbillError(
                _("{path} is no debit request of these months.", path=path),
                _("These wait for an answer: {paths}.", paths=listing(still_open) or "-"),
            )
        if self._requests.is_open(request):
            self._settle(request, CLOSED_BY_HAND)
            self.remarks.append(
                note(
                    Kind.DIRECT_DEBIT,
                    "{path} is to get no answer, so it must not be sent now.",
                    path=path,
                )
            )

    def doubts(self, concerns_this_run: Callable[[Entry], bool]) -> Iterator[Doubt]:
        """Doubt each request that is due and has no answer, or was closed and now has one."""
        for request in self._answered_after_all:
            detail = _(
                "Expected no answer, since the request was closed. Accepting this counts what it "
                "collected, even if that is in the payments book or was asked for again."
            )
            yield self._doubt(request, DOUBTFUL_PAYMENT, detail)
        for request in filter(self._requests.is_open, self._requests):
            is_due = request.day <= self._last_day and request.head.month <= self._month
            if is_due and any(map(concerns_this_run, request.debits())):
                detail = _(
                    "Expected the bank's answer for the debits of {day} ({yen:,} yen). Give it "
                    "with {@payments}. If the request was never sent, or what it collected is in "
                    "the payments book, give {option}. Accepting this shows that money as unpaid, "
                    "and does not ask the bank for it again.",
                    day=request.day,
                    yen=request.head.amount,
                    option=self._option_to_close(request),
                )
                yield self._doubt(request, UNANSWERED_DEBIT, detail)

    def _doubt(self, request: DebitRequest, kind: DoubtKind, detail: str) -> Doubt:
        path, facts = str(self._months / request.id), f"{request.id} {self._month}"
        nobody = Who.whole_file(path, name=path)
        return Doubt(nobody, kind, detail, None, request.head.amount, facts, has_row=False)

    def _option_to_close(self, request: DebitRequest) -> str:
        return mention("close_debit", request.id)


def _number_and_yen(debit: Entry) -> tuple[int | None, int]:
    return bank_number(debit.text("customer")), debit.amount


def _take(results: list[DebitResult], debit: Entry) -> DebitResult:
    """Use up a debit's result. Two tenants of one number are told apart by their accounts."""
    result = min(results, key=lambda each: each.ending != debit.text("account_ending"))
    results.remove(result)
    return result
