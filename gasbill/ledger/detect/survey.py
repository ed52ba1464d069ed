"""Going through a ledger's rows: telling the customers' from the rest, and profiling them."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.billing_words import flag_in_header
from gasbill.ledger.detect.headers import HeaderReading, may_be_an_amount, own_results, side_table
from gasbill.ledger.detect.profile import Profile, Questions
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED, NAMED_AS_TOTAL, RowKinds
from gasbill.ledger.read.book import Book, LongRow, Part
from gasbill.ledger.selection import Selection
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import input_for_header, is_about_another_time, subject_of
from gasbill.ledger.words import Subject
from gasbill.model.request import USAGE_INPUTS, Customer
from gasbill.sheets.sheet import RowBlock

# Columns about these may prove to be only a figure of the row's own bill.
_CHECKED_AGAINST_BILLS = (
    Subject.AMOUNT,
    Subject.PART,
    Subject.MONEY,
    Subject.DISCOUNT,
    Subject.PLAN,
    Subject.PERIOD,
    Subject.USAGE,
    Subject.DECIMALS,
)
# Columns about these say what sort of row each is.
_STATES = (Subject.STATE, Subject.BILLABLE, Subject.GOODS)


class ScreenedBlock(NamedTuple):
    """A block of rows, with the kind of each that is not plainly a customer's to bill."""

    block: RowBlock
    long_rows: list[LongRow]
    # By index in the block: a kind from `row_kinds`, or why the office left the row out.
    kinds: Mapping[int, str]


class Survey:
    """Screens a ledger's rows, and builds its profile. Nothing here depends on a verdict."""

    def __init__(
        self, book: Book, headers: HeaderReading, selection: Selection, questions: Questions
    ) -> None:
        self._selection = selection
        self.row_kinds = RowKinds(headers.columns, book)
        self.profile = Profile(questions, headers.columns, book.has_decimal_comma)

    def screened(self, parts: Iterable[Part]) -> Iterator[ScreenedBlock]:
        """Yield each block with its rows' kinds."""
        return map(self._screen, parts)

    def profiled(self, parts: Iterable[Part]) -> Iterator[ScreenedBlock]:
        """Yield the same, and add the customers' rows to the profile on the way."""
        for part in parts:
            screened = self._screen(part)
            self._add_to_profile(part, screened.kinds)
            yield screened

    def _screen(self, part: Part) -> ScreenedBlock:
        kinds = self.row_kinds.unusual(part.block)
        for index, reason in self._selection.left_out(part.block, part.hidden_lines).items():
            if kinds.get(index) in (None, *MAY_BE_BILLED):
                kinds[index] = reason
        return ScreenedBlock(part.block, part.long_rows, kinds)

    def _add_to_profile(self, part: Part, kinds: Mapping[int, str]) -> None:
        block, profile = part.block, self.profile
        for index, kind in kinds.items():
            if kind == NAMED_AS_TOTAL:
                at, label = self.row_kinds.label(block.row(index))
                profile.total_labels[at].add([label])
        if others := {index for index, kind in kinds.items() if kind not in MAY_BE_BILLED}:
            block = block.only([index not in others for index in range(len(block))])
        profile.add(block)
        for line in block.lines if part.hidden_lines or part.short_lines else ():
            if line in part.hidden_lines:
                profile.hidden.add(block.sheet, line)
            if line in part.short_lines:
                profile.short[part.short_lines[line]].add(block.sheet, line)


def questions_for(
    headers: HeaderReading, names: TariffNames, ignored: Collection[int]
) -> Questions:
    """Choose what to find out about each column. One that is settled needs little or nothing."""
    columns, titles = headers.columns, headers.columns.titles
    silent = {*ignored, *own_results(titles), *side_table(titles)}
    identity = set(columns.positions(*Customer._fields))
    unread = [at for at in columns.unread() if at not in silent]
    open_to_doubt = set(columns.unread()) | {
        binding.position for binding in columns.bindings if binding.position not in headers.certain
    }
    meters = set(columns.positions(*USAGE_INPUTS))
    # The cells of a settled column matter only beside one that is not.
    counted = set(columns.positions("utility"))
    if (
        open_to_doubt - identity
        or columns.has("start") != columns.has("end")
        or _has_way_of_reading(columns)
    ):
        counted = set(range(len(titles))) - identity - (meters & headers.certain)
    may_be_states = [at for at in columns.positions("period") if at not in silent]
    searched = {*unread, *may_be_states, *identity} - silent
    return Questions(
        counted=sorted(counted),
        sorted_by_usage=[
            at
            for at in (*unread, *may_be_states, *columns.positions("moved_out"))
            if at not in unread or subject_of(titles[at]) in _STATES or flag_in_header(titles[at])
        ],
        with_examples=[
            *(at for at in unread if _is_checked_against_bills(titles[at], names)),
            *columns.positions("moved_out"),
        ],
        searched=[at for at in sorted(searched) if not is_about_another_time(titles[at])],
        compares_readings=len(meters) == len(USAGE_INPUTS) and not meters <= headers.certain,
    )


def _has_way_of_reading(columns: Columns) -> bool:
    """Return whether a column is headed 検針区分, which may or may not be about the period."""
    return any(
        subject_of(columns.titles[at]) is Subject.STATE for at in columns.positions("period")
    )


def _is_checked_against_bills(title: str, names: TariffNames) -> bool:
    _field, offer = names.any_offer(title) or (None, None)
    if offer and offer.given:  # it is read, whatever it holds
        return False
    is_a_second_usage = input_for_header(title)[0] == "usage"
    return (
        is_a_second_usage or may_be_an_amount(title) or subject_of(title) in _CHECKED_AGAINST_BILLS
    )
