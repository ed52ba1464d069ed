"""What an invoice or a statement says of the balance that it carries, and of its debits."""

from collections.abc import Sequence
from datetime import date

from gasbill.i18n import _, listing
from gasbill.office.journal.balances import Carried
from gasbill.office.journal.entries import AnnouncedDebit
from gasbill.output.data import Record
from gasbill.reports.shared_wording import day_title
from gasbill.text.figures import grouped, signed


def balance_steps(carried: Carried | None, total: int) -> list[Record]:
    """Return the steps from the last invoice to this one's total, each with its label."""
    if carried is None:
        return []
    steps = [
        (_("Last invoice"), grouped(carried.previous_total)),
        *([(_("Corrections since"), signed(carried.corrected))] if carried.corrected else ()),
        (_("Received"), grouped(carried.received)),
        (_("Brought forward"), grouped(carried.carried)),
        (_("Charges this month"), grouped(total - carried.carried)),
        (_("This invoice"), grouped(total)),
    ]
    return [{"label": label, "value": _("{yen} yen", yen=yen)} for label, yen in steps]


def in_one_line(steps: Sequence[Record]) -> str:
    """Return the steps as a remark, for an office's template that has no place for them."""
    return listing(f"{each['label']} {each['value']}" for each in steps)


def debit_terms(
    debits: Sequence[AnnouncedDebit], issued: date, *, is_payable: bool
) -> tuple[list[Record], list[str]]:
    """Return the day, amount and account of the latest debit to come, and remarks on any others."""
    others, terms = list(debits), {}
    if is_payable and others and others[-1].day > issued:
        day, yen, ending = others.pop()
        terms = {
            _("Direct debit on"): day_title(day),
            _("Amount debited"): _("{yen} yen", yen=grouped(yen)),
            _("From the account"): f"****{ending}",
        }
    remarks = [
        _(
            "{yen} yen is debited on {day}, as you were told before.",
            yen=grouped(yen),
            day=day_title(day),
        )
        if day > issued
        else _(
            "The debit of {yen} yen on {day} is not taken off yet, since the bank has not "
            "confirmed it. Please do not pay that amount again.",
            yen=grouped(yen),
            day=day_title(day),
        )
        for day, yen, _ending in others
    ]
    return [{"label": label, "value": value} for label, value in terms.items()], remarks


def about_the_difference(debits: Sequence[AnnouncedDebit], total: int) -> list[str]:
    """Explain why an invoice's debits do not come to its total, as after a correction."""
    over = sum(each.yen for each in debits) - max(total, 0)
    if over > 0:
        return [
            _(
                "The {yen} yen that is debited too much is carried as your credit.",
                yen=grouped(over),
            )
        ]
    if over < 0:
        return [_("The other {yen} yen is not in this debit.", yen=grouped(-over))]
    return []
