"""Whether two books say the same of a customer, although one may say it more briefly."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from gasbill.ledger.customer_numbers import customer_key
from gasbill.ledger.tariff_names import TariffNames
from gasbill.model.request import ADDRESS_INPUTS, CLAIM_INPUTS, Claim

_TEXTS = ("name", "mailing_name", "payment_method", *ADDRESS_INPUTS)
_CODES = ("postcode", "mailing_postcode")


def agree(name: str, one: Any, other: Any, names: TariffNames) -> bool:
    """Return whether two values of an input can both be right."""
    if one == other:
        return True
    if name in _TEXTS:
        return is_same_text(one, other)
    if name in _CODES:
        return len({re.sub(r"\D", "", _spelling(each)).lstrip("0") for each in (one, other)}) == 1
    if name == "payer":
        return customer_key(one) == customer_key(other)
    if name == "plan":
        plans = [names.plan(each) for each in (one, other)]
        return len({plan and plan.id for plan in plans}) == 1
    if name in CLAIM_INPUTS:
        standing = [_standing_ids(each, name, names) for each in (one, other)]
        return not all(standing) or standing[0] == standing[1]
    return False


def differ_in_size(
    one: Sequence[Claim], other: Sequence[Claim], field: str, names: TariffNames
) -> bool:
    """Return whether two cells give different amounts for one discount or fee."""
    sizes: dict[object, set[object]] = defaultdict(set)
    for claim in (each for each in (*one, *other) if each.size is not None):
        sizes[frozenset(names.claimed(claim.name, field))].add(claim.size)
    return any(len(each) > 1 for each in sizes.values())


def is_same_text(one: str, other: str) -> bool:
    """Return whether two names or addresses are the same, or one is a part of the other."""
    if one == other:
        return True
    shorter, longer = sorted(map(_spelling, (one, other)), key=len)
    if len(shorter) == 1:  # 林 is short for 林 太郎, and not for 小林
        return longer.startswith(shorter)
    # 見本町1-1 is short for 見本町1-1 見本荘101, and not for 見本町1-12.
    return bool(re.search(rf"(?<!\d){re.escape(shorter)}(?!\d)", longer))


def _spelling(text: str) -> str:
    """Return a name or an address in one width, without an honorific or needless spaces."""
    plain = unicodedata.normalize("NFKC", text).casefold().strip()
    plain = re.sub(r"(?<=\d)(?:[ー―‐−]|丁目|番地?)(?=\d)", "-", plain)
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)|(様|さま|殿|御中|号室?|番地)$", "", plain)


def _standing_ids(claims: tuple[Claim, ...], field: str, names: TariffNames) -> set[str]:
    ids = (each for claim in claims for each in names.claimed(claim.name, field))
    offers = (names.offer(each, field) for each in ids if each)
    return {offer.id for offer in offers if offer and not offer.is_one_off}
