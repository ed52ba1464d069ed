"""A run's totals, for the books."""

from gasbill.ledger.run.tally import Sums, Tally
from gasbill.model.caveat import Caveat
from gasbill.output.data import Record, to_json
from gasbill.sheets.writers import Cell
from gasbill.views.column_headers import column_headers
from gasbill.views.records import envelope, quantity


def summary_record(tally: Tally) -> Record:
    utilities = {source.utility for source in tally.sources}
    months = {source.month for source in tally.sources}
    body = _figures(tally.whole) | {
        "groups": [{"group": name} | _figures(tally.groups[name]) for name in sorted(tally.groups)],
        "warnings": tally.warnings,
    }
    caveats = tuple(remark for remark in tally.remarks() if isinstance(remark, Caveat))
    return envelope(
        utilities.pop() if len(utilities) == 1 else None,
        months.pop() if len(months) == 1 else None,
        body,
        caveats,
    )


def summary_json(tally: Tally) -> str:
    return to_json(summary_record(tally)) + "\n"


def summary_table(headers: str, tally: Tally) -> tuple[list[str], list[list[Cell]]]:
    """Return the header and a row for each group, then one for the whole with the warnings."""
    record = summary_record(tally)
    keys = ["group", *_figures(tally.whole), "warnings", "caveats"]
    whole = record | {
        "group": "合計" if headers == "ja" else "total",
        "warnings": "\n".join(record["warnings"]),
        "caveats": "\n".join(f"[{caveat.kind}] {caveat.message}" for caveat in record["caveats"]),
    }
    rows = [[row.get(key) for key in keys] for row in (*record["groups"], whole)]
    return column_headers(keys, headers), rows


def _figures(sums: Sums) -> Record:
    return {
        "rows": sums.priced + sums.rejected,
        "priced": sums.priced,
        "rejected": sums.rejected,
        "skipped": sums.skipped,
        "usage": quantity(sums.usage),
        "total": sums.total,
        "tax": sums.tax,
        "total_before_tax": sums.total - sums.tax,
        "discount": sums.discount,
        "subsidy": sums.subsidy,
    }
