"""What a run over a ledger says of itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from gasbill.i18n import N_, listing
from gasbill.ledger.detect.row_kinds import BLANK, HEADER, REMARK, SPARE, TOTAL, UNITS
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.reading_report import bad_row_remarks, reading_report
from gasbill.ledger.run.tally import LISTED_PROBLEMS, Tally
from gasbill.ledger.run.whole_requests import FURTHER_METER
from gasbill.ledger.selection import ALREADY_INVOICED, HIDDEN, NAMED_TO_SKIP, NOT_CHOSEN, NOT_OPEN
from gasbill.loading.catalog import Catalog, describe_spans
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.names import display_name, with_id
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, report
from gasbill.model.tariff import Tariff
from gasbill.office.billing.job import BilledLedger
from gasbill.reports.caveats import folded
from gasbill.reports.shared_wording import month_title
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
    NOT_OPEN: N_("Rows of customers who are closed or left out in the customer list: {count:,}."),
    FURTHER_METER: N_("Further meters, added to their customers' bills: {count:,}."),
}


def run_report(billed: BilledLedger, *, is_refused: bool) -> Iterator[Remark]:
    """Yield all that there is to say about a run. One that is refused has no totals."""
    job, ledger, tally, tariffs, _review = billed
    yield from reading_report(ledger, tally)
    if invoiced := tally.skipped[ALREADY_INVOICED]:
        yield note(
            Kind.ALREADY_INVOICED,
            "Rows that are already invoiced, and were not billed again: {count:,}.",
            count=invoiced,
            place=job.file.place(),
        )
    if not is_refused:
        yield from tariffs_used(job.calculator.catalog, ledger, tally, tariffs)
        yield from _totals(tally, audited=job.audit is not None)
    for remark, rows in folded(tally.bill_remarks()).items():
        yield remark.adding(phrase("(rows: {count:,})", count=rows)).in_file(job.file.path)


def books_report(problems: Sequence[Problem]) -> Iterator[Remark]:
    """Yield an error for each of the first bad rows in the books."""
    return bad_row_remarks(problems[:LISTED_PROBLEMS], len(problems))


def _totals(tally: Tally, *, audited: bool) -> Iterator[Remark]:
    """Count a run's rows, usage and yen."""
    sums = tally.whole
    yield report(
        Kind.TOTALS,
        "Rows: {rows:,} in, {priced:,} priced, {rejected:,} rejected.",
        *(
            phrase(_SKIPPED[kind], count=count)
            for kind in _SKIPPED
            if (count := tally.skipped[kind])
        ),
        rows=sums.priced + sums.rejected,
        priced=sums.priced,
        rejected=sums.rejected,
    )
    yield report(
        Kind.TOTALS,
        "Total: {usage} m3, {total:,} yen, of which tax {tax:,} yen.",
        usage=grouped(sums.usage),
        total=sums.total,
        tax=sums.tax,
    )
    if audited:
        yield report(
            Kind.TOTALS,
            "Rows that differ from the billed amount: {count:,}.",
            count=tally.differences,
        )


def tariffs_used(
    catalog: Catalog, ledger: Ledger, tally: Tally, tariffs: Mapping[tuple[str, Month], Tariff]
) -> Iterator[Remark]:
    """Say which tariffs and months were used, and which plan where the file names none."""
    months_by_revision: dict[tuple[str, Month], set[Month]] = defaultdict(set)
    rows_by_plan: Counter[str] = Counter()
    for source, rows in tally.sources.items():
        months_by_revision[source.utility, source.revision].add(source.month)
        plans = tariffs[source.utility, source.revision].plans
        plan = with_id(source.plan, plans)
        if plan and len(plans) > 1 and not ledger.columns.has("plan"):
            rows_by_plan[display_name(plan)] += rows
    for revision, months in months_by_revision.items():
        yield report(
            Kind.TARIFF_USED,
            "Tariff: {utility} ({file}), for {months} readings.",
            utility=tariffs[revision].name,
            file=catalog.file_of(tariffs[revision]),
            months=_months_in_words(sorted(months)),
        )
    for name, rows in rows_by_plan.items():
        yield report(
            Kind.TARIFF_USED,
            "There is no plan column: {count:,} rows priced as {plan}.",
            count=rows,
            plan=name,
        )


def _months_in_words(months: Sequence[Month]) -> str:
    if len(months) < 5:
        return listing(map(month_title, months))
    return describe_spans([(months[0], months[-1])])
