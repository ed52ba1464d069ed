"""A notice's title and opening paragraphs, which say what changes for the customer."""

from collections.abc import Iterator
from datetime import date

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rate_change import has_new_season
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.month import Month
from gasbill.reports.notice.notice_figures import Letter
from gasbill.reports.notice.offer_news import ended_offers, running_offers
from gasbill.reports.notice.revision import charge_changes
from gasbill.reports.shared_wording import day_title, percent, season_title, span, tax_word, volume
from gasbill.text.figures import grouped

_RISE = N_(
    "Unit rates for {month:en} readings rise by {amount} yen/m3, {basis}, from {previous:en}."
)
_FALL = N_(
    "Unit rates for {month:en} readings fall by {amount} yen/m3, {basis}, from {previous:en}."
)
_MIXED = N_(
    "Unit rates for {month:en} readings change by {amount} yen/m3, {basis}, from {previous:en}, "
    "depending on the plan and the usage."
)
_SAME = N_("Unit rates for {month:en} readings are the same as for {previous:en}.")
_UNKNOWN = N_("These are our rates for {month:en} readings.")


def title(letter: Letter, *, is_revised: bool) -> str:
    """Return a formal title, which names each thing that the letter announces."""
    current = letter.adjustment.current
    subjects = [
        _("the revision of our gas rates") if is_revised or _new_tax(letter) else "",
        _("the adjustment of unit rates for the cost of fuel")
        if current.tariff.adjustment != "none"
        else "",
        _("the government's subsidy") if current.subsidy else "",
    ]
    *others, last = list(filter(None, subjects)) or [_("our gas rates")]
    subject = _("{others} and {last}", others=listing(others), last=last) if others else last
    return _("Notice of {subject}", subject=subject)


def lead(letter: Letter, issue_date: date, *, is_revised: bool) -> Iterator[str]:
    """Yield the opening paragraphs: the unit rates, any revision, the bill and any relief.

    The revision comes first where it is the main news: with a new tax rate, or fixed prices.
    """
    revision = [sentences(*_revision(letter, issue_date, is_revised=is_revised))]
    headline = [_new_season(letter), _headline(letter), sentences(*_footnotes(letter))]
    is_revision_first = _new_tax(letter) or letter.adjustment.current.tariff.adjustment == "none"
    paragraphs = revision + headline if is_revision_first else headline + revision
    yield from filter(None, [*paragraphs, sentences(*_household(letter)), _subsidy(letter)])
    yield from running_offers(letter)
    yield from ended_offers(letter)


def _headline(letter: Letter) -> str:
    """Say how far the unit rates moved, as a range if the bands or the plans differ."""
    current, _previous, published_move, _caveats = letter.adjustment
    moves = [move.unit_rate for move in letter.all_moves]
    if not moves and published_move is not None and current.net is None:
        moves = [published_move]
    amount = span(move.copy_abs() for move in moves) if moves else ""
    if not moves:
        template = _UNKNOWN
    elif not any(moves):
        template = _SAME
    elif min(moves) > 0:
        template = _RISE
    elif max(moves) < 0:
        template = _FALL
    else:
        template, amount = _MIXED, span(moves, with_sign=True)
    month = current.month
    return _(
        template, month=month, previous=month.shift(-1), amount=amount, basis=tax_word(current)
    )


def _footnotes(letter: Letter) -> Iterator[str]:
    """Yield what the headline rests on, and where it does not hold."""
    current, plans = letter.adjustment.current, letter.tables.plans
    if window := current.import_months:
        yield _(
            "The adjustment rests on average import prices from {first:en} to {last:en}.",
            first=window[0],
            last=window[-1],
        )
    if not letter.moves:
        return
    if apart := [plan.name for plan in plans if plan.id not in letter.moves]:
        yield _("For {plans}, there is no comparison with the month before.", plans=listing(apart))
    if len(plans) > 1 and any(has_new_season(plan, current.month) for plan in plans):
        yield _(
            "Where a plan's season turns, the change compares the new season's table in both "
            "months."
        )


def _new_season(letter: Letter) -> str:
    """Say that the letter's one plan changes its table, which outweighs any other change."""
    plan, *others = letter.tables.plans
    month = letter.adjustment.current.month
    if others or not has_new_season(plan, month):
        return ""
    return _(
        "The table for {season} applies from {month:en} readings. The change below compares that "
        "table in both months.",
        season=season_title(plan.table_for(month).season),
        month=month,
    )


def tax_news(new: Adjustment | None, old: Adjustment | None) -> str:
    """Say that the tax rate changes between two months, or nothing if it does not."""
    if new is None or old is None or new.tax_rate == old.tax_rate:
        return ""
    return _(
        "From {month:en} readings, consumption tax is {new}% in place of {old}%.",
        month=new.month,
        new=percent(new.tax_rate),
        old=percent(old.tax_rate),
    )


def _new_tax(letter: Letter) -> str:
    return tax_news(letter.adjustment.current, letter.last_terms)


def _revision(letter: Letter, issue_date: date, *, is_revised: bool) -> Iterator[str]:
    """Yield the sentences on a new tax rate and on a revision, as coming or as done."""
    current = letter.adjustment.current
    month, changeover = current.month, current.tariff.changeover
    if new_tax := _new_tax(letter):
        yield new_tax
        if not current.tariff.tax_included:
            yield _("That comes on top of any change in the rates, which are before tax.")
    if is_revised:
        if changeover:
            is_coming = issue_date < changeover.day
            template = (
                N_("We will revise our rates on {day}.")
                if is_coming
                else N_("We revised our rates on {day}.")
            )
            yield _(template, day=day_title(changeover.day))
            yield _("A period that spans that day is split by days between the old and new rates.")
        elif Month.of(issue_date) < month:
            yield _("We will revise our rates from {month:en} readings.", month=month)
        else:
            yield _("We have revised our rates from {month:en} readings.", month=month)
    amounts = [move.revision for move in letter.all_moves if move.revision is not None]
    if letter.adjustment.has_new_formula and amounts:
        yield _(
            "The formula of the adjustment changes too. At the same prices of fuel, the revision "
            "moves unit rates by {amount} yen/m3, {basis}.",
            amount=span(amounts, with_sign=True),
            basis=tax_word(current),
        )
    if letter.main and len(letter.tables.plans) == 1 and current.tariff.subsidised:
        yield _other_plans(current, letter)


def _other_plans(current: Adjustment, letter: Letter) -> str:
    """Say how the basic charges change on the plans that the letter does not show."""
    others = [plan for plan in current.tariff.plans if plan is not letter.main]
    changes = {
        each for plan in others for each in charge_changes(plan, letter.tables.old, "basic_charge")
    }
    if not changes:
        return ""
    return _(
        "On other plans, basic charges change by {amount} yen a month, {basis}.",
        amount=span(changes, with_sign=True),
        basis=tax_word(current),
    )


def _household(letter: Letter) -> Iterator[str]:
    bill, before = letter.bill, letter.previous_bill
    if bill is None:
        return
    yield _(
        "A standard household using {usage} pays {total} yen, with tax.",
        usage=volume(bill.usage),
        total=grouped(bill.total),
    )
    if before and (difference := bill.total - before.total):
        template = (
            N_("That is {amount} yen more than for {month:en}.")
            if difference > 0
            else N_("That is {amount} yen less than for {month:en}.")
        )
        yield _(template, amount=grouped(abs(difference)), month=before.contract.adjustment.month)


def _subsidy(letter: Letter) -> str:
    current, previous = letter.adjustment.current, letter.last_terms
    if current.subsidy:
        return _(
            "The government's subsidy of {amount} yen/m3, with tax, is taken off these unit rates.",
            amount=grouped(current.subsidy_with_tax, 2),
        )
    if previous and previous.subsidy:
        return _("The government's subsidy ended with {month:en} readings.", month=previous.month)
    return ""
