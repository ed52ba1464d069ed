"""All that a column of any book can be read as."""

from gasbill.inputs.payment_inputs import PAYMENT_INPUTS
from gasbill.inputs.sale_inputs import SALE_INPUTS, SALES, parse_yen
from gasbill.inputs.table import INPUTS, Input

_LEDGERS_SALES = Input(SALES, parse_yen, "売上", numeric=True)
COLUMN_INPUTS = INPUTS | SALE_INPUTS | PAYMENT_INPUTS | {SALES: _LEDGERS_SALES}
