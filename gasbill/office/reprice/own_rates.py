"""A file's own rates may be the very mistake, so they give way wherever better ones are known."""

from collections.abc import Iterator
from functools import cache, lru_cache, partial

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import listing, mention
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.cache import CACHE_SIZE, TIMING_INPUTS
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.model.request import RATE_INPUTS, Request, Supplied
from gasbill.sheets.sheet import RowBlock


class OwnRates:
    """Decides for each row, by its own utility and month, whether its cells of rates are read."""

    def __init__(self, calculator: Calculator, ledger: Ledger, options: Request) -> None:
        self._calculator, self._ledger, self._options = calculator, ledger, options
        # A column that the user named is read whatever is known.
        self._rates = [
            each
            for each in ledger.columns.bindings
            if each.input in RATE_INPUTS and each.input not in ledger.file.mapping
        ]
        self._timing_columns = ledger.columns.positions(*TIMING_INPUTS)
        self._is_published = lru_cache(CACHE_SIZE)(self._are_rates_published)
        self._some_passed_over = self._some_used = False

    def at_the_right_rates(self) -> Ledger:
        """Return the ledger without the rates that an option or the tariff can replace.

        The other members tell what was decided, once this ledger's rows have all been read.
        """
        ledger = self._ledger
        if not self._rates:
            return ledger
        if not _sets_rates(self._options.supplied):
            return ledger._replace(blocks=map(self._without_published_rates, ledger.blocks))
        self._some_passed_over = True
        columns, comma = self.columns_used, ledger.reader.decimal_comma
        reader = RowReader(columns, self._options, ledger.layout, ledger.names, comma)
        return ledger._replace(columns=columns, reader=reader)

    @property
    def columns_used(self) -> Columns:
        """The file's columns, less its rates if no row was priced at them."""
        columns, unused = self._ledger.columns, () if self._some_used else self._rates
        return columns._replace(bindings=[each for each in columns.bindings if each not in unused])

    @property
    def has_finished_unit_rates(self) -> bool:
        """Whether some row was priced at a finished unit rate, which no tariff can change."""
        return self.columns_used.has("unit_rate") or self._options.supplied.unit_rate is not None

    def notes(self) -> Iterator[Remark]:
        """Say which rates were used."""
        if not self._rates:
            return
        columns, first = self._ledger.columns, self._rates[0]
        titles = listing(quoted(columns.titles[each.position]) for each in self._rates)
        place = columns.place(first.position)._replace(file=self._ledger.file.path)
        if self._some_passed_over:
            yield note(
                Kind.OWN_RATES_PASSED_OVER,
                "The rates under {title} were passed over for the tariff's or the option's.",
                "To price at them, give {option}.",
                title=titles,
                option=mention("column", f"{first.input}=#{first.position + 1}"),
                place=place,
            )
        if self._some_used:
            yield note(
                Kind.OWN_RATES_USED,
                "The rates under {title} were used for the rows that have no published ones.",
                title=titles,
                place=place,
            )

    def _without_published_rates(self, screened: ScreenedBlock) -> ScreenedBlock:
        block = screened.block
        columns = [list(column) for column in block.columns]
        for index in range(len(block)):
            filled = [
                each.position for each in self._rates if columns[each.position][index].strip()
            ]
            if not filled:
                continue
            if self._is_published(*(columns[at][index] for at in self._timing_columns)):
                self._some_passed_over = True
                for position in filled:
                    columns[position][index] = ""
            elif index not in screened.kinds:
                self._some_used = True
        return screened._replace(block=RowBlock(columns, block.lines, block.sheet))

    def _are_rates_published(self, *cells: str) -> bool:
        """Return whether the tariff and published prices give the rates at a row's timing."""
        row = dict(zip(self._timing_columns, cells, strict=True))
        try:
            request, _notes = self._ledger.reader.request(row, TIMING_INPUTS)
            return _has_published_rates(
                self._calculator, request.utility, self._calculator.month(request)
            )
        except GasbillError:
            return False


class RecordedRates:
    """Decides for each bill in a journal whether the rates that it was given still hold."""

    def __init__(self, calculator: Calculator, options: Supplied) -> None:
        self._calculator, self._options = calculator, options
        self._is_published = cache(partial(_has_published_rates, calculator))
        self._some_passed_over = self._some_used = False
        # Whether some bill was priced at a finished unit rate, which no tariff can change.
        self.has_finished_unit_rates = False

    def at_the_right_rates(self, request: Request) -> Request:
        """Return a bill's inputs without the rates that an option or the tariff can replace."""
        recorded, options = request.supplied, self._options
        has_own, is_given = _sets_rates(recorded), _sets_rates(options)
        if has_own and not (
            is_given or self._is_published(request.utility, self._calculator.month(request))
        ):
            self._some_used = True
            self.has_finished_unit_rates |= recorded.unit_rate is not None
            options = options._replace(**{name: getattr(recorded, name) for name in RATE_INPUTS})
        elif has_own:
            self._some_passed_over = True
        if options.subsidy is None:
            options = options._replace(subsidy=recorded.subsidy)
        return request._replace(supplied=options)

    def notes(self, path: str) -> Iterator[Remark]:
        """Say which rates were used."""
        if self._some_passed_over:
            yield note(
                Kind.OWN_RATES_PASSED_OVER,
                "The rates in {path} were passed over for the tariff's or the option's.",
                path=path,
            )
        if self._some_used:
            yield note(
                Kind.OWN_RATES_USED,
                "The rates in {path} were used, since none are published.",
                path=path,
            )


def _sets_rates(supplied: Supplied) -> bool:
    return any(getattr(supplied, name) not in (None, ()) for name in RATE_INPUTS)


def _has_published_rates(calculator: Calculator, utility: str | None, month: Month) -> bool:
    try:
        return not calculator.adjustment(Request(utility, month)).is_estimated
    except GasbillError:
        return False
