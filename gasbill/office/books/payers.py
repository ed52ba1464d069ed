"""Who pays for whom: the landlords and others who get one statement for several invoices."""

from collections.abc import Callable, Iterator

from gasbill.ledger.customer_numbers import CustomerKey, customer_key, some_customers
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, note
from gasbill.model.request import Customer
from gasbill.office.books.customer_list import CustomerList, other_payer


class Payers:
    """Finds each payer's name and address: in the customer list, a ledger, or a journal."""

    def __init__(
        self, customers: CustomerList | None, in_journals: Callable[[Customer], Customer | None]
    ) -> None:
        """`in_journals` finds a customer's payer as earlier invoices had them."""
        self._customers, self._in_journals = customers, in_journals
        # Everyone who is named as another customer's payer.
        self._keys: set[CustomerKey] = set(customers.payers if customers else ())
        self._in_ledgers: dict[CustomerKey, Customer] = {}
        self._unknown: list[str] = []

    def see(self, holder: Customer) -> None:
        """Take in a row of a ledger that has a column of payers."""
        if (payer := other_payer(holder.payer, holder.customer)) != "":
            self._keys.add(payer)
        elif self._customers is None:
            self._in_ledgers[customer_key(holder.customer or "")] = holder

    def of(self, holder: Customer) -> Customer | None:
        """Return on whose statement a customer's invoice stands. A payer's own is on their own."""
        if (key := other_payer(holder.payer, holder.customer)) == "":
            return holder if customer_key(holder.customer or "") in self._keys else None
        if listed := self._customers and self._customers.present(key):
            return listed.holder()
        if key in self._in_ledgers:
            return self._in_ledgers[key]
        if holder.mailing_name:
            mailing = holder.mailing_name, holder.mailing_address, holder.mailing_postcode
            return Customer(holder.payer, *mailing, holder.payment_method)
        if earlier := self._in_journals(holder):
            return earlier
        self._unknown.append(holder.payer or "")
        return None

    def remarks(self) -> Iterator[Remark]:
        if self._unknown:
            yield note(
                Kind.INVOICE_DETAILS,
                "These payers have no name and address, so each customer gets their own invoice: "
                "{payers}.",
                "For a statement, give each payer a row in {@customers}.",
                payers=some_customers(self._unknown),
            )
