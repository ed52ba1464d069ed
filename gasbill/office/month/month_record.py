"""What a month's run leaves as its record, run.json."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from gasbill import __version__
from gasbill.i18n import language
from gasbill.model.remark import Remark, texts
from gasbill.office.journal.month_folder import sha256_of
from gasbill.office.journal.recorded_run import RecordedRun
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.month_inputs import HashedFile
from gasbill.office.month.month_products import MonthProducts
from gasbill.output.data import Record

_KEPT_OF_EACH_RUN = ("version", "created", "options", "inputs", "issue_date", "language")


def month_record(
    bills: MonthBills,
    products: MonthProducts,
    inputs: Sequence[HashedFile],
    earlier_runs: Sequence[RecordedRun],
    drafted: Path,
    said: Sequence[Remark],
) -> Record:
    """Return the record. Its totals and files are the whole month's, and the rest this run's."""
    request, is_held_back = bills.request, bills.is_held_back
    catalog, totals = request.job.calculator.catalog, products.summary.as_record()
    earlier = earlier_runs[0].folder if earlier_runs else None
    brought = earlier.recorded_files() if earlier else {}
    outputs = {name: digest for name, digest in brought.items() if (drafted / name).exists()}
    hashed = *products.written, *products.earlier_requests
    outputs |= {name: sha256_of(drafted / name) for name in hashed}
    requests = bills.money.debits.months_requests() if bills.money and not is_held_back else []
    record: Record = {
        "version": __version__,
        "created": datetime.now().astimezone().isoformat(timespec="seconds"),
        "month": str(bills.month),
        "sample": bool(bills.sample_reasons),
        "options": dict(request.options),
        "inputs": list(inputs),
        "tariffs": [
            {"utility": tariff.id, "from": str(tariff.first), "file": catalog.file_of(tariff)}
            for tariff in products.summary.tariffs
        ],
        "totals": totals,
        "doubts": {kind.id: count for kind, count in bills.review.doubts.counts.items()},
        "invoices": 0 if is_held_back else totals["priced"],
        "issue_date": None if is_held_back else request.look.issue_date,
        "notes": texts([*bills.tally.notes, *products.notes]),
        "outputs": [{"name": name, "sha256": outputs[name]} for name in sorted(outputs)],
        "language": language.get(),
        "complete": not is_held_back
        and (not request.part or bool(earlier and earlier.is_complete())),
        "balances": products.balances.as_record() if products.balances else None,
        "debits": [
            {
                "file": each.file_name,
                "debit_date": each.day,
                "count": len(each.debits()),
                "total": each.head.amount,
            }
            for each in requests
        ],
        "report": texts(said),
    }
    runs = [] if is_held_back else [*(each.record for each in earlier_runs), record]
    return record | {"runs": [{key: each.get(key) for key in _KEPT_OF_EACH_RUN} for each in runs]}
