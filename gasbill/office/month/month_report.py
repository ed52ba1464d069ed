"""What a month's run leaves as its record, and what it says at its end."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from gasbill import __version__
from gasbill.i18n import _, listing, sentences
from gasbill.model.month import Month
from gasbill.model.remark import texts
from gasbill.office.billing.job import BilledLedger
from gasbill.office.journal.month_folder import DOUBTS, NEXT, REJECTS, MonthFolder
from gasbill.office.month.month_inputs import HashedFile
from gasbill.office.month.month_products import MonthProducts
from gasbill.office.month.month_request import MonthRequest
from gasbill.output.data import Record


class MonthResult(NamedTuple):
    """A month whose folder is in place."""

    folder: MonthFolder
    billed: BilledLedger
    products: MonthProducts
    record: Record
    file_names: list[str]
    # Where the folder that was there before is kept, if it is.
    kept: Path | None


def run_record(
    request: MonthRequest,
    month: Month,
    billed: BilledLedger,
    products: MonthProducts,
    inputs: Sequence[HashedFile],
    outputs: Mapping[str, str],
) -> Record:
    """Return what run.json holds. `outputs` has the hash of each file, by its name."""
    tally, catalog = billed.tally, billed.job.calculator.catalog
    return {
        "version": __version__,
        "created": datetime.now().astimezone().isoformat(timespec="seconds"),
        "month": str(month),
        "sample": bool(products.sample_reasons),
        "options": dict(request.options),
        "inputs": list(inputs),
        "tariffs": [
            {"utility": tariff.id, "from": str(tariff.first), "file": catalog.file_of(tariff)}
            for tariff in billed.tariffs.values()
        ],
        "totals": billed.summary().as_record(),
        "doubts": {kind.id: count for kind, count in billed.review.doubts.counts.items()},
        "invoices": 0 if billed.needs_attention else tally.whole.priced,
        "issue_date": None if billed.needs_attention else request.look.issue_date,
        "notes": texts(tally.notes),
        "outputs": [{"name": name, "sha256": digest} for name, digest in outputs.items()],
    }


def closing_lines(result: MonthResult) -> Iterator[str]:
    """Yield the few lines that say what was written, and what to do next."""
    sums = result.billed.tally.whole
    yield _("Wrote {path}: {names}.", path=result.folder.path, names=listing(result.file_names))
    if result.kept:
        yield _("The folder that was there is kept as {path}.", path=result.kept)
    yield _(
        "Bills for {month:en}: {count:,}, for {total:,} yen in all.",
        month=result.folder.month,
        count=sums.priced,
        total=sums.total,
    )
    if result.products.sample_reasons:
        yield sentences(
            _("This is a SAMPLE, and must not be sent."), *result.products.sample_reasons
        )
    yield from (
        _before_invoices(result) if result.billed.needs_attention else _after_invoices(result)
    )


def _before_invoices(result: MonthResult) -> Iterator[str]:
    bad_rows = result.billed.tally.whole.rejected
    doubts = result.billed.review.doubts.counts.total()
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
    if accepted := result.billed.review.doubts.counts.total():
        yield _("Doubts that were accepted: {count:,}.", count=accepted)
    provisional = sum(
        rows for source, rows in result.billed.tally.sources.items() if source.caveats
    )
    if provisional and not result.products.sample_reasons:
        yield _(
            "Invoices that are marked as provisional, for the caveats above: {count:,}.",
            count=provisional,
        )
    names = listing(path.name for path in result.products.invoices.paths if path)
    if result.products.sample_reasons:
        yield _("Next: open {names} to see how the invoices look.", names=names)
    else:
        yield _("Next: open {names}, and print on A4 at full size.", names=names)
    if result.products.next_ledger:
        yield _(
            "For {month:en}, enter the readings in {name}, and run that.",
            month=result.folder.month.shift(1),
            name=NEXT,
        )
