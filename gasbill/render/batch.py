"""What a batch reports on stderr."""

from collections.abc import Iterator

from gasbill.batch.rows import Sheet
from gasbill.batch.run import Batch
from gasbill.batch.tally import Tally
from gasbill.i18n import _, listing, sentences
from gasbill.model.caveat import Caveat
from gasbill.model.numbers import grouped


def columns_line(name: object, sheet: Sheet) -> str:
    columns = sheet.columns
    used = (
        field if columns.title(field) == field else f"{field}={columns.title(field)}"
        for field in columns.inputs
    )
    return sentences(
        _(
            "Read {name} ({origin}, header on line {line}).",
            name=name,
            origin=sheet.origin,
            line=columns.line,
        ),
        _("Columns used: {columns}.", columns=listing(used) or "-"),
    )


def problem_lines(name: object, tally: Tally) -> Iterator[str]:
    for problem in tally.problems:
        yield f"{name}:{problem.line}: {problem.described}"
    if more := tally.rejected - len(tally.problems):
        yield _("... and {count:,} more bad rows.", count=more)


def summary_lines(batch: Batch, tally: Tally) -> Iterator[str]:
    rows = _(
        "Rows: {rows:,} in, {priced:,} priced, {rejected:,} rejected.",
        rows=tally.priced + tally.rejected,
        priced=tally.priced,
        rejected=tally.rejected,
    )
    yield sentences(
        rows, _("Blank rows skipped: {count:,}.", count=tally.blank) if tally.blank else ""
    )
    yield _(
        "Total: {usage} m3, {total:,} yen, of which tax {tax:,} yen.",
        usage=grouped(tally.usage),
        total=tally.total,
        tax=tally.tax,
    )
    if batch.audit is not None:
        yield _("Rows that differ from the billed amount: {count:,}.", count=tally.differences)
    for remark, count in tally.remarks().items():
        label, text = (
            (_("caveat [{kind}]", kind=remark.kind), remark.message)
            if isinstance(remark, Caveat)
            else (_("note"), remark)
        )
        yield _("{label}: {text} (rows: {count:,})", label=label, text=text, count=count)
    for output in batch.output, batch.rejects:
        if output and output.path:
            yield _("Wrote {path}", path=output.path)
