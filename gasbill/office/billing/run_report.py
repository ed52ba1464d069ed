"""What a run over a ledger reports on stderr."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from gasbill.errors import quoted
from gasbill.i18n import N_, _, listing, sentences
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding
from gasbill.ledger.detect.row_kinds import BLANK, HEADER, REMARK, SPARE, TOTAL, UNITS
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.selection import HIDDEN, NAMED_TO_SKIP, NOT_CHOSEN
from gasbill.loading.catalog import Catalog, describe_spans
from gasbill.model.month import Month
from gasbill.model.names import display_name
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark
from gasbill.model.request import Customer
from gasbill.model.tariff import Tariff
from gasbill.reports.caveats import folded
from gasbill.reports.shared_wording import month_title
from gasbill.text.encoding import encoding_title
from gasbill.text.figures import grouped

_SKIPPED = {
    BLANK: N_("Blank rows skipped: {count:,}."),
    TOTAL: N_("Rows of totals skipped: {count:,}."),
    HEADER: N_("Repeated headers skipped: {count:,}."),
    UNITS: N_("Rows of units skipped: {count:,}."),
    SPARE: N_("Spare rows skipped: {count:,}."),
    REMARK: N_("Rows of remarks or statistics skipped: {count:,}."),
    NOT_CHOSEN: N_("Rows left out by {@only}: {count:,}."),
    NAMED_TO_SKIP: N_("Rows left out by {@skip}: {count:,}."),
    HIDDEN: N_("Hidden or struck-out rows left out: {count:,}."),
}


def columns_line(ledger: Ledger) -> str:
    """Say how the file was read, and which column gave each input."""
    columns, sheets = ledger.columns, ledger.book.sheets
    encoding, lines = sheets[0].sheet.encoding, sheets[0].lines
    origin = (
        encoding_title(encoding)
        if encoding
        else listing(quoted(each.sheet.name or "") for each in sheets)
    )

    def used(bindings: Iterable[Binding]) -> str:
        pairs = (
            (
                display_name(each.offer) if each.offer else INPUTS[each.input].label,
                " ".join(columns.titles[each.position].split()),
            )
            for each in bindings
        )
        return listing(name if title == name else f"{name}={title}" for name, title in pairs)

    who = used(each for each in columns.bindings if each.input in Customer._fields)
    return sentences(
        _(
            "Read {name} ({origin}, header on line {line}).",
            name=ledger.file,
            origin=origin,
            line=listing(lines),
        )
        if lines
        else _("Read {name} ({origin}, no header).", name=ledger.file, origin=origin),
        _(
            "Columns used: {columns}.",
            columns=used(each for each in columns.bindings if each.input not in Customer._fields)
            or "-",
        ),
        _("Customers are known by: {columns}.", columns=who) if who else "",
    )


def problem_lines(problems: Sequence[Problem], bad_rows: int) -> Iterator[str]:
    """Yield a line for each of the first bad rows, and one for how many more there are."""
    for problem in problems:
        customer = (
            " " + _("(customer {number})", number=number[:60])
            if (number := problem.place.customer)
            else ""
        )
        yield f"{problem.place}: {problem.described}{customer}"
    if more := bad_rows - len(problems):
        yield _("... and {count:,} more bad rows.", count=more)


def totals_lines(tally: Tally, *, audited: bool) -> Iterator[str]:
    """Yield the lines that count a run's rows, usage and yen."""
    sums = tally.whole
    yield sentences(
        _(
            "Rows: {rows:,} in, {priced:,} priced, {rejected:,} rejected.",
            rows=sums.priced + sums.rejected,
            priced=sums.priced,
            rejected=sums.rejected,
        ),
        *(_(_SKIPPED[kind], count=count) for kind in _SKIPPED if (count := tally.skipped[kind])),
    )
    yield _(
        "Total: {usage} m3, {total:,} yen, of which tax {tax:,} yen.",
        usage=grouped(sums.usage),
        total=sums.total,
        tax=sums.tax,
    )
    if audited:
        yield _("Rows that differ from the billed amount: {count:,}.", count=tally.differences)


def assumption_lines(
    catalog: Catalog, ledger: Ledger, tally: Tally, tariffs: Mapping[tuple[str, Month], Tariff]
) -> Iterator[str]:
    """Say which tariffs and months were used, and which plan where the file names none."""
    months_by_revision: dict[tuple[str, Month], set[Month]] = defaultdict(set)
    rows_by_plan: Counter[str] = Counter()
    for source, rows in tally.sources.items():
        months_by_revision[source.utility, source.revision].add(source.month)
        plans = tariffs[source.utility, source.revision].plans
        if len(plans) > 1 and not ledger.columns.has("plan"):
            plan = next(plan for plan in plans if plan.id == source.plan)
            rows_by_plan[display_name(plan)] += rows
    for revision, months in months_by_revision.items():
        yield _(
            "Tariff: {utility} ({file}), for {months} readings.",
            utility=tariffs[revision].name,
            file=catalog.file_of(tariffs[revision]),
            months=_months_in_words(sorted(months)),
        )
    for name, rows in rows_by_plan.items():
        yield _("There is no plan column: {count:,} rows priced as {plan}.", count=rows, plan=name)


def _months_in_words(months: Sequence[Month]) -> str:
    if len(months) < 5:
        return listing(map(month_title, months))
    return describe_spans([(months[0], months[-1])])


def counted_remarks(tally: Tally, file: InputFile) -> Iterator[Remark]:
    """Yield each note and caveat of a file's bills once, with its number of rows."""
    for remark, rows in folded(tally.bill_remarks()).items():
        yield remark.adding(phrase("(rows: {count:,})", count=rows)).in_file(file.path)
