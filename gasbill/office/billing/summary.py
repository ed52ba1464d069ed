"""A run's totals, for the books."""

from collections.abc import Collection
from decimal import Decimal

from gasbill.engine.postings import BROUGHT_FORWARD, LINE, QUANTITY, TAX_AT, TAXED_AT, Account
from gasbill.engine.without_gas import NO_GAS
from gasbill.ledger.run.tally import Sums, Tally
from gasbill.ledger.tariff_names import TariffNames
from gasbill.model.lines import CARRIED, DISCOUNT, FEE, SALE
from gasbill.model.names import Text
from gasbill.model.remark import texts
from gasbill.model.tariff import Tariff
from gasbill.office.billing.accounts import (
    LINE_ACCOUNTS,
    SALES_ACCOUNT,
    japanese_account_headers,
    offer_accounts,
)
from gasbill.office.billing.column_headers import column_headers
from gasbill.output.data import Record, to_json
from gasbill.reports.records import envelope, money, quantity
from gasbill.sheets.writers import Cell
from gasbill.text.spelling import natural_order


class Summary:
    """The totals of a finished run, as a whole and by group."""

    def __init__(self, tally: Tally, tariffs: Collection[Tariff], is_by_plan: bool) -> None:
        """`tariffs` are the revisions that priced the bills."""
        self.tariffs = list(tariffs)
        self._tally, self._offers = tally, offer_accounts(tariffs)
        self._rates = [each["percent"] for each in _tax_rates(tally.whole)]
        self._has_goods = bool(_goods(tally.whole))
        self._groups = sorted(tally.groups, key=natural_order)
        latest_first = sorted(tariffs, key=lambda tariff: tariff.first, reverse=True)
        self._names = TariffNames(latest_first if is_by_plan else [])

    def as_json(self) -> str:
        return to_json(self.as_record()) + "\n"

    def as_record(self) -> Record:
        tally = self._tally
        utilities = {source.utility for source in tally.sources}
        months = {source.month for source in tally.sources}
        groups = [
            {"group": group, "name": (name := self._name(group)) and str(name)}
            | self._record(tally.groups[group])
            for group in self._groups
        ]
        return envelope(
            utilities.pop() if len(utilities) == 1 else None,
            months.pop() if len(months) == 1 else None,
            self._record(tally.whole) | {"groups": groups, "warnings": texts(tally.warnings)},
            tally.caveats,
        )

    def as_table(self, headers: str) -> tuple[list[str], list[list[Cell]]]:
        """Return the header and a row for each group, then one for the whole with the warnings."""
        rows = []
        for group in self._groups:
            name = self._name(group)
            shown = name and (name.ja if headers == "ja" else str(name))
            rows.append(self._row(group, self._tally.groups[group]) | {"name": shown})
        whole = self._row("合計" if headers == "ja" else "total", self._tally.whole) | {
            "warnings": "\n".join(texts(self._tally.warnings)),
            "caveats": "\n".join(f"[{each.kind}] {each}" for each in self._tally.caveats),
        }
        japanese = japanese_account_headers(self._offers)
        for rate in self._rates:
            japanese |= {f"total:{rate}%": f"{rate}%対象額", f"tax:{rate}%": f"{rate}%消費税額"}
        titles = column_headers(whole, headers, japanese)
        return titles, [list(row.values()) for row in (*rows, whole)]

    def _name(self, group: str) -> Text | None:
        plan = NO_GAS if group == NO_GAS.id and self._names.tariffs else self._names.plan(group)
        return plan and plan.name

    def _record(self, sums: Sums) -> Record:
        def offers(section: str) -> Record:
            return {
                account.id: {"name": str(name)} | _posted(sums, account)
                for account, name in self._offers.items()
                if account.section == section
            }

        lines = {account.id: _posted(sums, account) for account in LINE_ACCOUNTS}
        lines |= {kind: _posted(sums, Account(LINE, kind)) for kind in (SALE, CARRIED)}
        accounts = {"lines": lines, "discounts": offers(DISCOUNT), "fees": offers(FEE)}
        return (
            _figures(sums)
            | _sales(sums)
            | accounts
            | {"goods": _goods(sums), "tax_rates": _tax_rates(sums)}
        )

    def _row(self, group: str, sums: Sums) -> Record:
        """Return a row of the table. The order of its keys is a contract, so new ones go last."""
        row = {"group": group, **_figures(sums), "warnings": None, "caveats": None, "name": None}
        row |= _sales(sums)
        sold = [SALES_ACCOUNT] if self._has_goods else []
        for account in (*LINE_ACCOUNTS, *self._offers, *sold):
            posted = _posted(sums, account)
            row |= {str(account): posted["amount"], f"{account}:bills": posted["bills"]}
        for rate in self._rates if len(self._rates) > 1 else ():
            for key, section in ("total", TAXED_AT), ("tax", TAX_AT):
                row[f"{key}:{rate}%"] = sums.amounts.get(Account(section, str(rate)), 0)
        return row


def _figures(sums: Sums) -> Record:
    return {
        "rows": sums.priced + sums.rejected,
        "priced": sums.priced,
        "rejected": sums.rejected,
        "skipped": sums.skipped,
        "usage": quantity(sums.usage),
        "total": sums.total,
        "tax": sums.tax,
        "total_before_tax": sums.total - sums.tax,
        "discount": sums.discount,
        "subsidy": sums.subsidy,
    }


def _sales(sums: Sums) -> Record:
    balance = sums.amounts.get(BROUGHT_FORWARD, 0)
    sales = sums.total - balance
    return {"sales": sales, "sales_before_tax": sales - sums.tax, "balance": balance}


def _goods(sums: Sums) -> list[Record]:
    """Return what was sold of each item, on the basis of tax that its sales were written on."""
    items = {account.id for account in sums.amounts if account.section in (SALE, QUANTITY)}
    found = []
    for item in sorted(items, key=natural_order):
        name, _tab, unit = item.partition("\t")
        sold = sums.amounts.get(Account(QUANTITY, item))
        figures = {"quantity": None if sold is None else quantity(Decimal(sold))}
        found.append(
            {"item": name, "unit": unit or None} | figures | _posted(sums, Account(SALE, item))
        )
    return found


def _tax_rates(sums: Sums) -> list[Record]:
    """Return the total with tax and the tax at each rate, with the highest rate first."""
    percents = [account.id for account in sums.amounts if account.section == TAXED_AT]
    return [
        {
            "percent": Decimal(percent),
            "total": sums.amounts[Account(TAXED_AT, percent)],
            "tax": sums.amounts.get(Account(TAX_AT, percent), 0),
        }
        for percent in sorted(percents, key=Decimal, reverse=True)
    ]


def _posted(sums: Sums, account: Account) -> Record:
    """Return an account's total and its number of bills. Only a line may have sen."""
    amount = sums.amounts.get(account, 0)
    return {
        "amount": money(Decimal(amount)) if account.section == LINE else amount,
        "bills": sums.bills.get(account, 0),
    }
