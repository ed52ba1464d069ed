"""What a debit request needs before anything is asked: a possible day, a biller and a customer."""

from datetime import date, timedelta

from gasbill.engine.last_day import is_holiday
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.bank_account import Biller
from gasbill.model.issuer import Issuer

# The bank's file has no year, so a day that is further off would be taken for a nearer one.
_FARTHEST = timedelta(100)
_EXAMPLE = """\
  direct_debit:
    code: "1234567890"
    name: ﾐﾎﾝｶﾞｽ(ｶ
    bank: "9999"
    branch: "001"
    kind: 普通
    account: "7654321\""""


def require_a_debit_day(day: date, issue_date: date) -> None:
    """Refuse a day on which the invoices could not be debited."""
    if not issue_date < day <= issue_date + _FARTHEST:
        raise GasbillError(
            _("A debit on {day} cannot follow invoices of {issued}.", day=day, issued=issue_date),
            _("Give a day from 1 to {days} days after the date of issue.", days=_FARTHEST.days),
        )
    if is_holiday(day):
        days = (day + timedelta(count) for count in range(1, 15))
        raise GasbillError(
            _("Banks are closed on {day}.", day=day),
            _(
                "Give the day that is agreed with the bank. The next on which it is open is {day}.",
                day=next(each for each in days if not is_holiday(each)),
            ),
        )


def require_a_biller(issuer: Issuer) -> Biller:
    if issuer.direct_debit is None:
        raise GasbillError(
            _("A debit request must say who collects, and the issuer does not."),
            _("Add this under issuer, with the details that the bank gave you:")
            + f"\n\n{_EXAMPLE}",
        )
    return issuer.direct_debit


def nobody_to_debit() -> GasbillError:
    return GasbillError(
        _("No customer's way of paying is 口座振替, so there is nothing to ask of the bank."),
        _("Say so in a column 支払方法. If that has codes, give their meanings in the layout."),
    )
