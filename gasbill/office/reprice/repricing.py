"""Pricing past months again: against what was billed, or on a proposed revision."""

from collections.abc import Iterator, Sequence

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, named_by, naming, sentences
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.cells import as_column
from gasbill.ledger.customer_numbers import some_customers
from gasbill.ledger.opened import Ledger, naming_the_file
from gasbill.ledger.own_files import result_columns, total_column
from gasbill.ledger.review.facts import RowFacts, Span
from gasbill.ledger.run.cache import CachedPricer
from gasbill.ledger.run.classifier import problem_in
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.run.pricing import BillOptions, RowPricer
from gasbill.ledger.run.tally import Tally
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Remarks, warning
from gasbill.model.request import Request, Supplied
from gasbill.model.tariff import Tariff
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.month_journal import MonthJournal
from gasbill.office.reprice.changes import Changes, PastBill
from gasbill.office.reprice.own_rates import OwnRates, RecordedRates
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock

_TAX_RATES = BillOptions(present=lambda bill, _difference: bill.contract.adjustment.tax_rate)


class Repricing:
    """Takes in ledgers or invoiced months one by one, and adds up each bill before and after."""

    def __init__(
        self, calculator: Calculator, billed: str | None, proposed: Calculator | None
    ) -> None:
        """`billed` is the header of what was billed. With `proposed`, that is not read."""
        self._calculator, self._billed, self._proposed = calculator, billed, proposed
        self._sources = 0
        self.changes = Changes()
        # Each revision in force that priced a bill, by its utility and first month.
        self.tariffs: dict[tuple[str, Month], Tariff] = {}
        # The bills on the proposal, for their caveats and notes.
        self.proposed_tally = Tally()

    @exact
    def add(self, ledger: Ledger, options: Request) -> tuple[Ledger, Tally]:
        """Price a ledger. Return it as it was read, and a tally that has any bad rows."""
        own_rates = OwnRates(self._calculator, ledger, options)
        ledger = own_rates.at_the_right_rates()
        with naming_the_file(ledger.file):
            check_options(self._calculator, ledger)
            audited = None if self._proposed else self._billed_column(ledger)
        run = Run(self._calculator, ledger, _TAX_RATES._replace(audit_column=audited))
        proposal = self._proposed and _OnTheProposal(self._proposed, ledger, run.tally)
        facts = RowFacts(self._calculator, ledger)
        self._sources += 1
        for block, bills, *_others in run:
            others = proposal.price(block) if proposal else bills
            numbers, names = (ledger.columns.cells(each, block) for each in ("customer", "name"))
            spans, starts = facts.spans(block), ledger.reader.values(block, "previous_reading")
            ends = [meter[1] if meter else None for meter in facts.meters(block, spans)]
            for index, (bill, other) in enumerate(zip(bills, others, strict=True)):
                if other:
                    past = PastBill(
                        self._sources,
                        bill.source.month,
                        bill.source.plan,
                        tax_rate=bill.shown,
                        usage=bill.usage,
                        span=spans[index] or Span(),
                        readings=(starts[index], ends[index]),
                        before=bill.total + bill.difference,
                        after=other.total,
                    )
                    self.changes.add(numbers[index], names[index], past)
            if proposal:
                self.proposed_tally.add(list(filter(None, others)), None)
        self.proposed_tally.settle()
        self.tariffs |= run.tariffs
        run.tally.remarks += own_rates.notes()
        if proposal and own_rates.has_finished_unit_rates:
            run.tally.remarks.append(_unit_rates_change_nothing())
        return ledger._replace(columns=own_rates.columns_used), run.tally

    @exact
    def add_month(self, journal: MonthJournal, supplied: Supplied) -> Remarks:
        """Price an invoiced month's bills, and return what is to be said of them."""
        rates = RecordedRates(self._calculator, supplied)
        caveats: dict[Remark, None] = {}
        self._sources += 1
        for entry in (each for each in journal.bills() if each.is_gas_bill):
            try:
                request = rates.at_the_right_rates(entry.request())
                bill = self._calculator.bill(request)
                other = self._proposed.bill(request) if self._proposed else bill
            except GasbillError as error:
                raise _unpriced(entry, error) from None
            tariff, adjustment = bill.contract.tariff, bill.contract.adjustment
            self.tariffs[tariff.id, tariff.first] = tariff
            stretch = entry.stretch()
            past = PastBill(
                self._sources,
                adjustment.month,
                bill.contract.plan.id,
                tax_rate=adjustment.tax_rate,
                usage=stretch.usage,
                span=stretch.span,
                readings=(stretch.meter.previous_reading, stretch.reading),
                before=bill.total if self._proposed else entry.total,
                after=other.total,
            )
            self.changes.add(stretch.who.customer, stretch.who.name, past)
            caveats |= dict.fromkeys((*bill.caveats, *other.caveats))
        notes = [*rates.notes(journal.file), *caveats]
        if self._proposed and rates.has_finished_unit_rates:
            notes.append(_unit_rates_change_nothing())
        return tuple(notes)

    def _billed_column(self, ledger: Ledger) -> int:
        if self._billed is not None:
            return ledger.columns.position(self._billed)
        if (position := total_column(ledger.columns.titles)) is not None:
            _refuse_more_than_the_rows(ledger)
            return position
        raise UsageError(
            _("These are not gasbill's own bills, so it is not known what was billed."),
            _("Name that column with {@billed}, or give a revision with {@proposed}."),
        )

    def conclude(self) -> Iterator[Remark]:
        """Refuse files that share a bill, and warn of sums that may not be one person's."""
        customers = self.changes.customers
        if twice := self.changes.given_twice:
            raise GasbillError(
                _(
                    "The same bill is in two of the files: {customers}.",
                    customers=some_customers(twice),
                ),
                _("Give each month once: as its folder, its ledger or its bills, in one version."),
            )
        renamed = [each.customer for each in customers if each.has_other_names and each.change]
        if renamed and not self._proposed:
            yield warning(
                Kind.SEVERAL_NAMES,
                "These numbers have more than one name, so the change may be due to more than "
                "one person: {customers}.",
                customers=some_customers(renamed),
                place=Place(customer=renamed[0].strip()),
            )


class _OnTheProposal:
    """Prices rows that have a bill again. One that the proposal cannot price is a bad row."""

    def __init__(self, calculator: Calculator, ledger: Ledger, tally: Tally) -> None:
        self._ledger, self._tally = ledger, tally
        self._plain = RowPricer(calculator, ledger.reader, _TAX_RATES)
        self._cached = CachedPricer(self._plain, ledger.columns)
        self._naming = as_column(ledger.columns, naming.get())

    def price(self, block: RowBlock) -> Sequence[Priced | None]:
        with named_by(self._naming):
            bills = self._cached.price(block)
            return [bill or self._price_or_reject(block, index) for index, bill in enumerate(bills)]

    def _price_or_reject(self, block: RowBlock, index: int) -> Priced | None:
        row = block.row(index)
        try:
            return self._plain.price(row)
        except GasbillError as error:
            problem = problem_in(self._ledger, block.sheet, block.lines[index], row, error)
            cause = sentences(_("The proposal cannot price this row."), problem.cause)
            self._tally.reject(problem._replace(cause=cause), "")
            return None


def _refuse_more_than_the_rows(bills: Ledger) -> None:
    """Refuse gasbill's own bills if their totals have amounts from the office's other books."""
    results = set(result_columns(bills.columns.titles).values())
    has_sales = not results.isdisjoint(("goods", "商品販売額")) and not bills.columns.has(SALES)
    if has_sales or not results.isdisjoint(("carried", "繰越計上額")):
        raise UsageError(
            _("These totals have sales or balances in them, which the rows do not show."),
            _("Name the month's folder in place of this file."),
        )


def _unit_rates_change_nothing() -> Remark:
    fact = phrase("The proposal's unit rates change nothing, since each row has its own.")
    return warning(Kind.PROPOSAL, fact)


def _unpriced(entry: Entry, error: GasbillError) -> GasbillError:
    place = entry.who.place
    return GasbillError(
        sentences(f"{place}: {error.problem}", _("Nothing was repriced.")),
        _("The tariffs must still have each plan, discount and fee that was billed."),
        place=place,
    )
