"""Who sends the bills."""

from typing import NamedTuple


class Issuer(NamedTuple):
    """Who sends the bills."""

    name: str
    address: str | None
    phone: str | None
    registration_number: str | None
    note: str | None
