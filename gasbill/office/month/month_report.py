"""What a month's run leaves as its record, and what it says at its end."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path

from gasbill import __version__
from gasbill.i18n import _, listing, sentences
from gasbill.model.remark import texts
from gasbill.office.month.month_folder import DOUBTS, NEXT, REJECTS
from gasbill.office.month.month_result import HashedFile, MonthResult
from gasbill.output.data import Record


def run_record(
    result: MonthResult,
    options: Mapping[str, object],
    inputs: Sequence[HashedFile],
    outputs: Mapping[str, str],
) -> Record:
    """Return what run.json holds. `outputs` has the hash of each file, by its name."""
    tally = result.tally
    return {
        "version": __version__,
        "created": datetime.now().astimezone().isoformat(timespec="seconds"),
        "month": str(result.month),
        "sample": bool(result.sample_reasons),
        "options": dict(options),
        "inputs": list(inputs),
        "tariffs": [
            {"utility": tariff.id, "from": str(tariff.first), "file": file}
            for tariff, file in result.tariffs
        ],
        "totals": result.totals,
        "doubts": {kind.id: count for kind, count in result.doubts.counts.items()},
        "invoices": tally.whole.priced if result.invoices else 0,
        "issue_date": result.issue_date if result.invoices else None,
        "notes": texts(tally.notes),
        "outputs": [{"name": name, "sha256": digest} for name, digest in outputs.items()],
    }


def closing_lines(
    result: MonthResult, folder: Path, names: Sequence[str], kept: Path | None
) -> Iterator[str]:
    """Yield the few lines that say what was written, and what to do next."""
    sums = result.tally.whole
    yield _("Wrote {path}: {names}.", path=folder, names=listing(names))
    if kept:
        yield _("The folder that was there is kept as {path}.", path=kept)
    yield _(
        "Bills for {month:en}: {count:,}, for {total:,} yen in all.",
        month=result.month,
        count=sums.priced,
        total=sums.total,
    )
    if result.sample_reasons:
        yield sentences(_("This is a SAMPLE, and must not be sent."), *result.sample_reasons)
    yield from _after_invoices(result) if result.invoices else _before_invoices(result)


def _before_invoices(result: MonthResult) -> Iterator[str]:
    bad_rows, doubts = result.tally.whole.rejected, result.doubts.counts.total()
    yield _("No invoices yet. Bad rows: {bad:,}. Doubts: {doubts:,}.", bad=bad_rows, doubts=doubts)
    if bad_rows:
        yield _(
            "Next: in the ledger, mend the rows that {name} lists. Then run this again.",
            name=REJECTS,
        )
    else:
        yield _(
            "Next: go through {name}. Mend the ledger and run this again, "
            "or add {@accept_doubts} if the bills are right.",
            name=DOUBTS,
        )


def _after_invoices(result: MonthResult) -> Iterator[str]:
    if accepted := result.doubts.counts.total():
        yield _("Doubts that were accepted: {count:,}.", count=accepted)
    provisional = sum(rows for source, rows in result.tally.sources.items() if source.caveats)
    if provisional and not result.sample_reasons:
        yield _(
            "Invoices that are marked as provisional, for the caveats above: {count:,}.",
            count=provisional,
        )
    names = listing(path.name for path in result.invoices)
    if result.sample_reasons:
        yield _("Next: open {names} to see how the invoices look.", names=names)
    else:
        yield _("Next: open {names}, and print on A4 at full size.", names=names)
    if result.has_next_ledger:
        yield _(
            "For {month:en}, enter the readings in {name}, and run that.",
            month=result.month.shift(1),
            name=NEXT,
        )
