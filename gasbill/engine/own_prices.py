"""A customer's own prices, which stand in for those of their plan's table."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _, mention
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.lines import WorkingStep
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remarks, warning
from gasbill.model.tariff import Band, Table


class OwnPrices(NamedTuple):
    """A basic charge and a base unit rate, on the tariff's basis of tax. None is the table's."""

    basic_charge: Decimal | None = None
    unit_rate: Decimal | None = None

    def applied_to(self, table: Table) -> Table:
        """Return a table with these prices in every row."""
        bands = table.bands
        if self.basic_charge is not None:
            bands = tuple(band._replace(basic_charge=self.basic_charge) for band in bands)
        if self.unit_rate is not None:
            bands = tuple(band._replace(base_unit_rate=self.unit_rate) for band in bands)
        return table._replace(bands=bands)

    @property
    def left_to_the_table(self) -> list[str]:
        """The subjects that the table's own caveats are still about."""
        return [subject for subject, price in self._asdict().items() if price is None]

    def refuse_clashes(self, adjustment: Adjustment) -> None:
        """Refuse a base unit rate where only finished rates are known."""
        if self.unit_rate is None:
            return
        option, tariff = mention("own_unit_rate"), adjustment.tariff
        if adjustment.supplied.unit_rate is not None:
            raise UsageError(
                _(
                    "{first} and {second} cannot be combined.",
                    first=mention("unit_rate"),
                    second=option,
                ),
                _("Give one of them."),
                field="own_unit_rate",
            )
        if tariff.adjustment == "unpublished":
            raise GasbillError(
                _("{utility} publishes finished rates and no formula.", utility=tariff.name),
                _("For a bill, give {@unit_rate} from the meter slip."),
                field="own_unit_rate",
            )

    def caveats_on(self, band: Band) -> Caveats:
        """Return a caveat if the own unit rate puts a price on a row that is a flat step."""
        if self.unit_rate is None or band.adjusted or band.base_unit_rate:
            return ()
        return assumed(
            "The own unit rate is assumed to apply to the table's flat step too.",
            "If that step is free, give the customer a plan of their own.",
        )

    def warnings(self) -> Remarks:
        """Return a warning for a unit rate of 0, which billing systems write for "none"."""
        if self.unit_rate != 0:
            return ()
        free_gas = warning(
            Kind.UNLIKELY_PRICE,
            "An own unit rate of 0 was taken as the price of the gas.",
            "For the table's rates, leave {@own_unit_rate} empty.",
        )
        return (free_gas,)

    def working(self) -> list[WorkingStep]:
        """Word which of the table's prices were replaced."""
        templates = (
            N_("Basic charge {price:money}, in place of the table's"),
            N_("Base unit rate {price:money}, in place of the table's"),
        )
        pairs = zip(templates, self, strict=True)
        phrases = [phrase(template, price=price) for template, price in pairs if price is not None]
        return [WorkingStep(phrase("The customer's own prices"), phrases)] if phrases else []
