"""Gathering every finding about a ledger, whether its layout was detected or saved."""

from collections.abc import Collection, Iterator

from gasbill.i18n import listing
from gasbill.ledger import words
from gasbill.ledger.binding import positions_of
from gasbill.ledger.book_kinds import as_standing
from gasbill.ledger.detect.billing_words import flag_in_header
from gasbill.ledger.detect.findings import payments, prices, rows, sales
from gasbill.ledger.detect.findings.inferred import about_inferred
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.detect.findings.standing_out import rows_that_stand_out
from gasbill.ledger.detect.findings.unread import judge_column
from gasbill.ledger.detect.headers import HeaderReading, never_judged, rivalry
from gasbill.ledger.detect.named_cells import named_by_cells
from gasbill.ledger.own_files import result_columns
from gasbill.ledger.vocabulary import header_has, input_for_header, subject_of
from gasbill.ledger.words import Subject
from gasbill.loading.layout_file import CUSTOMER_LIST, PAYMENTS_BOOK, READINGS, SALES_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.numbers import exact
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import note
from gasbill.model.request import CUSTOMER_INPUTS, READING_INPUTS, Customer, Dates, Meter

_MOST_LISTED = 60
_JUDGES_OF_ENTRIES = {SALES_BOOK: sales.about_a_column, PAYMENTS_BOOK: payments.about_a_column}
# No bill is worked out from these, but they can still show a wrong one: a way of paying may earn a
# discount, and two rows may have the same meter.
_JUDGED_AS_UNREAD = (["payment_method"], ["meter_number"])


@exact
def findings_about(
    inquiry: Inquiry, used: Collection[int], headers: HeaderReading
) -> list[Finding]:
    """Return what there is to say about a file, in the order of its columns.

    `used` are the columns that the command itself reads, such as the audited amount.
    """
    layout, columns, titles = inquiry.layout, inquiry.columns, inquiry.columns.titles
    in_only = positions_of((rule.column for rule in layout.rows.only), titles)
    in_skip = positions_of((rule.column for rule in layout.rows.skip), titles)
    undecided = positions_of(layout.undecided, titles) - in_skip
    # A column in `only` is settled, since each cell that is left in it is one that the user named.
    settled = {*positions_of(layout.ignore, titles), *in_only, *used, *never_judged(titles)}
    findings = [
        inquiry.warning(Kind.UNREAD_COLUMN, at, as_written(str(rivalry(name, positions, titles))))
        for name, positions in headers.rivals.items()
        for at in positions
    ]
    findings += about_inferred(headers.inferred, inquiry)
    settled.update(each.position for each in findings if each.position is not None)
    for at in sorted(set(range(len(titles))) - settled):
        found = list(_about_a_column(at, inquiry))
        is_open = at in undecided and not _is_a_pricing_input(at, inquiry)
        if is_open and not any(each.is_warning for each in found):
            found = [_still_undecided(at, inquiry)]
        findings += found
    findings += [*rows.hidden_rows(inquiry), *rows.short_rows(inquiry)]
    spoken_of = {*(finding.position for finding in findings), *used, *in_only, *in_skip}
    spoken_of.update(result_columns(titles))
    passed = [at for at in columns.unread() if at not in spoken_of and titles[at].strip()]
    if passed and layout.source is None:
        findings.append(_passed_through(passed, inquiry))
    return findings


def _about_a_column(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    columns = inquiry.columns
    for judge in rows.named_as_totals, rows.comments, rows.footnotes:
        yield from judge(at, inquiry)
    book = inquiry.file.book
    if book in _JUDGES_OF_ENTRIES:
        yield from _JUDGES_OF_ENTRIES[book](at, inquiry)
    elif book == CUSTOMER_LIST and _needs_no_judging_in_a_list(at, inquiry):
        return
    elif at in columns.positions("moved_out"):
        yield from rows.closed_before_the_period(at, inquiry)
    elif at in columns.positions("usage"):
        yield from _reading_as_usage(at, inquiry)
    elif at in columns.positions("own_basic_charge"):
        yield from prices.mostly_free(at, inquiry)
    elif [each.input for each in columns.bindings if each.position == at] in _JUDGED_AS_UNREAD:
        yield from _about_an_unread_column(at, inquiry)
    elif at in columns.positions(*Customer._fields):
        yield from rows_that_stand_out(at, inquiry)
    elif at in columns.unread():
        yield from _about_an_unread_column(at, inquiry)


def _needs_no_judging_in_a_list(at: int, inquiry: Inquiry) -> bool:
    """Return whether a column has old closings or one month's readings, as lists often do."""
    name = input_for_header(inquiry.columns.titles[at])[0]
    is_monthly = name in (*Meter._fields, *Dates._fields) and not as_standing(name)
    return at in inquiry.columns.positions("moved_out") or (is_monthly and name != "period")


def _about_an_unread_column(at: int, inquiry: Inquiry) -> list[Finding]:
    """Judge a column as a whole or by its rows, whichever says best what is wrong."""
    title = inquiry.columns.titles[at]
    standing_out = list(rows_that_stand_out(at, inquiry))
    are_names = named_by_cells(inquiry.profile.values(at), inquiry.evidence.names)
    if standing_out and not are_names and subject_of(title) not in (Subject.PLAN, Subject.DISCOUNT):
        return standing_out
    whole = None if flag_in_header(title) else judge_column(at, inquiry)
    if whole and (whole.is_warning or not standing_out):
        return [whole]
    return standing_out


def _is_a_pricing_input(at: int, inquiry: Inquiry) -> bool:
    columns = inquiry.columns
    return at not in columns.unread() and at not in columns.positions(*CUSTOMER_INPUTS)


def _reading_as_usage(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn if the user has a column of meter readings read as the usage."""
    title = inquiry.columns.titles[at]
    if input_for_header(title)[0] in READING_INPUTS and header_has(words.READING_HEADER, title):
        yield inquiry.warning(
            Kind.MISREAD_COLUMN,
            at,
            "The column {title} is billed as the usage, but its header is a meter reading's.",
            "The usage is this reading less the previous one.",
            inquiry.remedies.settle(),
            title=inquiry.title(at),
        )


def _still_undecided(at: int, inquiry: Inquiry) -> Finding:
    return inquiry.warning(
        Kind.UNREAD_COLUMN,
        at,
        "The layout has the column {title} as undecided.",
        "Move it to columns, watch or ignore, or name its rows under skip or only.",
        title=inquiry.title(at),
    )


def _passed_through(positions: list[int], inquiry: Inquiry) -> Finding:
    titles = [inquiry.title(at) for at in positions[:_MOST_LISTED]]
    more = ["..."] if len(positions) > _MOST_LISTED else []
    fact = (
        phrase("Columns passed through, not read: {titles}.", titles=listing(titles + more))
        if inquiry.file.book == READINGS
        else phrase("Columns not read: {titles}.", titles=listing(titles + more))
    )
    return Finding(None, note(Kind.UNREAD_COLUMN, fact))
