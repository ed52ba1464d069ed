"""One batch from start to finish. Nothing is published until every row has been seen."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import compress
from typing import NamedTuple, cast

from gasbill.batch.cells import NUMERIC
from gasbill.batch.outputs import Output
from gasbill.batch.pricing import AUDIT, RESULT_COLUMNS, Priced, Pricer
from gasbill.batch.rows import REASON_COLUMN, BadRow, Block, Sheet, by_column
from gasbill.batch.tally import Problem, Tally
from gasbill.batch.writers import Writer, free_titles
from gasbill.errors import GasbillError, UsageError
from gasbill.files import draft, publish, writing
from gasbill.i18n import _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import ADJUSTMENT_INPUTS, CONTRACT_INPUTS, Inputs, parse_supplied
from gasbill.model.month import parse_month
from gasbill.model.numbers import exact


class Batch(NamedTuple):
    sheet: Sheet
    options: Inputs
    output: Output
    rejects: Output | None = None
    audit: str | None = None
    strict: bool = False

    @property
    def added_columns(self) -> dict[str, str]:
        """Each result column, and the title that it gets in this file."""
        names = [*RESULT_COLUMNS] if self.audit is None else [*RESULT_COLUMNS, "difference"]
        return dict(zip(names, free_titles(self.sheet.columns.header, names), strict=True))


@exact
def run_batch(calculator: Calculator, batch: Batch, on_progress: Callable[[float], None]) -> Tally:
    """Price every row. Without a rejects file, one bad row means that nothing is written."""
    sheet, columns = batch.sheet, batch.sheet.columns
    check_options(calculator, sheet, batch.options)
    audit = None if batch.audit is None else columns.position(batch.audit)
    numeric = {columns.inputs[name] for name in NUMERIC if name in columns.inputs}
    numeric |= set() if audit is None else {audit}
    outputs = [(batch.output, list(batch.added_columns.values()))]
    if batch.rejects:
        # With the input's separator, so that a decimal comma reads the same on the next run.
        rejects = batch.rejects._replace(separator=";" if sheet.separator == ";" else ",")
        outputs.append((rejects, [REASON_COLUMN]))
    tally = Tally()
    with ExitStack() as stack:
        drafts = [
            (stack.enter_context(draft(output.path)), output.path) for output, _added in outputs
        ]
        with writing(batch.output.path):
            writers = [
                output.writer(file, columns.header, added, numeric, stack)
                for (file, _path), (output, added) in zip(drafts, outputs, strict=True)
            ]
            pricer = Pricer(calculator, sheet, batch.options, writers[0], audit, batch.strict)
            for block, results, bad_rows in _priced_blocks(sheet, pricer, tally):
                for bad in bad_rows:
                    _reject(batch, bad, tally, writers[1] if batch.rejects else None)
                tally.add(results)
                if results and (batch.rejects or not tally.rejected):
                    writers[0].write(block, [result.rendered for result in results])
                on_progress(sheet.fraction_read())
            tally.settle()
            if tally.rejected and not batch.rejects:
                return tally
            for writer in writers:
                writer.finish()
        # The rejects go first, so that bills never stand without the record of what they lack.
        publish(drafts[::-1])
    return tally


def check_options(calculator: Calculator, sheet: Sheet, options: Inputs) -> None:
    """Refuse a bad option once, before it can fail on every row."""
    in_file = set(sheet.columns.inputs)
    dated = "end" in in_file or options.end is not None
    if options.month is not None:
        parse_month(options.month)
    elif not dated and "month" not in in_file:
        raise UsageError(
            _("The file has no month column."),
            _("Give --month, or name the column with --column month=HEADER."),
        )
    parse_supplied(options)
    calculator.catalog.utility(options.utility)
    if not dated and in_file.isdisjoint(Inputs._fields[:ADJUSTMENT_INPUTS]):
        calculator.adjustment(options)
        if in_file.isdisjoint(Inputs._fields[:CONTRACT_INPUTS]):
            calculator.setting(Inputs(*options[:CONTRACT_INPUTS]))


def _priced_blocks(
    sheet: Sheet, pricer: Pricer, tally: Tally
) -> Iterator[tuple[Block, list[Priced], list[BadRow]]]:
    for rows in sheet.blocks:
        block, bad_rows = by_column(rows, sheet.columns)
        tally.blank += len(rows.lines) - len(block.lines) - len(bad_rows)
        results = pricer.price(block)
        if pricer.has_errors and set(map(type, results)) - {Priced}:
            bad_rows += (
                BadRow(block.lines[at], [column[at] for column in block.columns], result)
                for at, result in enumerate(results)
                if isinstance(result, GasbillError)
            )
            good = [not isinstance(result, GasbillError) for result in results]
            block = Block(
                [tuple(compress(column, good)) for column in block.columns],
                list(compress(block.lines, good)),
            )
            results = list(compress(results, good))
        yield block, cast(list[Priced], results), sorted(bad_rows, key=lambda bad: bad.line)


def _reject(batch: Batch, bad: BadRow, tally: Tally, writer: Writer | None) -> None:
    columns, field = batch.sheet.columns, bad.error.field
    problem = Problem(
        bad.line, batch.audit if field == AUDIT else columns.title(field) or field, str(bad.error)
    )
    tally.reject(problem)
    if writer:
        width = len(columns.header)
        # Cells past the header's width follow the reason, so that none is lost.
        result = writer.prepare(
            [
                _("Line {line}: {problem}", line=bad.line, problem=problem.described),
                *bad.cells[width:],
            ]
        )
        writer.write(Block([(cell,) for cell in bad.cells[:width]], [bad.line]), [result(())])
