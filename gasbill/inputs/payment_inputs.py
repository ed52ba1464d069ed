"""The columns of a payments book."""

from gasbill.inputs.sale_inputs import parse_yen
from gasbill.inputs.table import INPUTS, Input
from gasbill.model.month import parse_date

# Of two columns for one input, the header that is listed first is read.
_TABLE = (
    Input(
        "payment_date",
        parse_date,
        "入金日 入金日付 入金年月日 領収日 収納日 集金日 支払日 お支払日 振込日 paid paid_on "
        "取引日 伝票日付 日付 年月日 月日 date",
    ),
    Input(
        "payment_amount",
        parse_yen,
        "入金額 入金金額 領収額 領収金額 収納額 収納金額 集金額 回収額 支払額 支払金額 お支払額 "
        "振込額 振込金額 入金 payment received amount_paid 金額 amount yen",
        numeric=True,
    ),
)
PAYMENT_INPUTS = {"customer": INPUTS["customer"], "name": INPUTS["name"]} | {
    each.name: each for each in _TABLE
}
