"""The accounts that a batch's detail and summary show, and what each is called."""

from collections import Counter
from collections.abc import Iterable

from gasbill.engine.postings import LINE, Account
from gasbill.model.lines import DISCOUNT, FEE, LINE_KINDS, SALE
from gasbill.model.names import Text
from gasbill.model.tariff import Tariff
from gasbill.office.billing.column_headers import JAPANESE_HEADERS

LINE_ACCOUNTS = [Account(LINE, kind) for kind in LINE_KINDS]
SALES_ACCOUNT = Account(LINE, SALE)


def offer_accounts(tariffs: Iterable[Tariff]) -> dict[Account, Text]:
    """Return the account and the name of each discount, and then of each fee, in some revisions."""
    revisions = sorted(tariffs, key=lambda tariff: (tariff.id, tariff.first))
    return {
        Account(section, offer.id): offer.name
        for section, field in ((DISCOUNT, "discounts"), (FEE, "fees"))
        for tariff in revisions
        for offer in tariff.offers[field]
    }


def japanese_account_headers(offers: dict[Account, Text]) -> dict[str, str]:
    """Return the Japanese header for each account's key. Offers that share a name go by id."""
    uses = Counter((account.section, name.ja) for account, name in offers.items())
    headers = {
        str(each): f"明細:{JAPANESE_HEADERS[each.id]}" for each in (*LINE_ACCOUNTS, SALES_ACCOUNT)
    }
    for account, name in offers.items():
        word = name.ja if uses[account.section, name.ja] == 1 else account.id
        headers[str(account)] = f"{JAPANESE_HEADERS[account.section]}:{word}"
    return headers | {f"{key}:bills": f"{header}:件数" for key, header in headers.items()}
