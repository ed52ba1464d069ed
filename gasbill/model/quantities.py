"""Each kind of number that options, columns and files hold, with its limits."""

from gasbill.i18n import N_
from gasbill.model.numbers import CUBIC_METRES, YEN, Quantity

USAGE = Quantity(N_("The usage"), "29", 9_999_999, units=CUBIC_METRES)
READING = Quantity(N_("The reading"), "1234", 9_999_999_999, units=CUBIC_METRES)
PREVIOUS_READING = READING._replace(label=N_("The previous reading"))
CURRENT_READING = READING._replace(label=N_("The current reading"))
OTHER_USAGE = USAGE._replace(example="4", minimum=-USAGE.maximum)
MULTIPLIER = Quantity(N_("The multiplier"), "10", 10_000, units=("倍",))
METER_DIGITS = Quantity(N_("The number of meter digits"), "4", 10, 1, 0)
FLOW = Quantity(N_("The contracted flow"), "10", 999_999, units=("/h", *CUBIC_METRES))
PEAK_MONTH_USAGE = USAGE._replace(label=N_("The peak-month usage"), example="3000")
DAYS = Quantity(N_("The number of days"), "10", 366, 1, 0, ("日間", "日", "days"))
PRICE = Quantity(N_("The price per tonne"), "92320", 9_999_999, 1_000, units=YEN)
SERIES = Quantity(N_("The figure"), "119.59", 9_999_999, -9_999_999, units=YEN)
AVERAGE_PRICE = PRICE._replace(label=N_("The average price"))
ADJUSTMENT = Quantity(N_("The adjustment"), "32.34", 9_999, -9_999, units=YEN)
SUBSIDY = Quantity(N_("The subsidy"), "10", 999, units=YEN)
PERCENT = Quantity(N_("The percentage"), "3", 100, places=4, units=("%",))
AMOUNT = Quantity(N_("The amount"), "1239.70", 999_999_999_999, units=YEN)
WHOLE_YEN = AMOUNT._replace(example="110", places=0)
SIGNED_AMOUNT = AMOUNT._replace(minimum=-AMOUNT.maximum)
UNIT_RATE = Quantity(N_("The unit rate"), "162.93", 99_999, units=YEN)
FACTOR = Quantity(N_("The factor"), "0.081", 10, places=8)
TAX_RATE = Quantity(N_("The tax rate"), "0.10", 100, places=4, units=("%",))
STEP = Quantity(N_("The step"), "0.01", 10_000)
