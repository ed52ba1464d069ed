"""Going through a ledger's rows: telling the customers' from the rest, and profiling them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.ledger.detect.headers import HeaderReading
from gasbill.ledger.detect.profile import Comment, Profile
from gasbill.ledger.detect.questions import Questions
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED, NAMED_AS_TOTAL, REMARK, RowKinds
from gasbill.ledger.read.book import Book, LongRow, Part
from gasbill.ledger.selection import Selection
from gasbill.sheets.sheet import RowBlock


class ScreenedBlock(NamedTuple):
    """A block of rows, with the kind of each that is not plainly a customer's to bill."""

    block: RowBlock
    long_rows: list[LongRow]
    # By index in the block: a kind from `row_kinds`, or why the office left the row out.
    kinds: Mapping[int, str]

    def refusing(self, errors: Mapping[int, GasbillError]) -> "ScreenedBlock":
        """Return the block with some rows set aside as bad, given the reason for each index."""
        if not errors:
            return self
        block = self.block
        bad = [LongRow(block.lines[at], block.row(at), error) for at, error in errors.items()]
        staying = [at for at in range(len(block)) if at not in errors]
        kinds = {new: self.kinds[old] for new, old in enumerate(staying) if old in self.kinds}
        kept = block.only([at not in errors for at in range(len(block))])
        return ScreenedBlock(kept, [*self.long_rows, *bad], kinds)


class Survey:
    """Screens a ledger's rows, and builds its profile. Nothing here depends on a verdict."""

    def __init__(
        self, book: Book, headers: HeaderReading, selection: Selection, questions: Questions
    ) -> None:
        self._selection = selection
        self._row_kinds = RowKinds(headers.columns, book)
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
        kinds = self._row_kinds.unusual(part.block)
        for index, reason in self._selection.left_out(part.block, part.hidden_lines).items():
            if kinds.get(index) in MAY_BE_BILLED:
                kinds[index] = reason
        return ScreenedBlock(part.block, part.long_rows, kinds)

    def _add_to_profile(self, part: Part, kinds: Mapping[int, str]) -> None:
        block, profile = part.block, self.profile
        for index, kind in kinds.items():
            if kind in (NAMED_AS_TOTAL, REMARK):
                at, label = self._row_kinds.label(block.row(index))
                (profile.footnotes if kind == REMARK else profile.total_labels)[at].add([label])
        if others := {index for index, kind in kinds.items() if kind not in MAY_BE_BILLED}:
            block = block.only([index not in others for index in range(len(block))])
        profile.add(block)
        for line in block.lines if part.hidden_lines or part.short_lines or part.comments else ():
            for at, text in part.comments.get(line, {}).items():
                profile.comments[at].append(Comment(block.sheet, line, text))
            if line in part.hidden_lines:
                profile.hidden.add(block.sheet, line)
            if line in part.short_lines:
                profile.short[part.short_lines[line]].add(block.sheet, line)
