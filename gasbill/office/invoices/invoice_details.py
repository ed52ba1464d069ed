"""Checking that invoices have what they need: a registration number, a name, a way of paying."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gasbill.errors import quoted
from gasbill.i18n import _, listing
from gasbill.ledger.columns import shown_title
from gasbill.ledger.detect.findings.remedies import Remedies
from gasbill.ledger.opened import Ledger
from gasbill.ledger.vocabulary import input_for_header
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.phrase import Phrase, as_written, phrase
from gasbill.model.remark import Remark, note, report, warning
from gasbill.model.request import ADDRESS_INPUTS, Customer
from gasbill.office.billing.likely_identity import likely_identity
from gasbill.text.spelling import short_listing


class InvoiceDetails:
    """Sees whom each of a ledger's invoices is for, and says what they lack."""

    def __init__(self, issuer: Issuer) -> None:
        self._issuer = issuer
        # The customer number of each invoice that has no name.
        self._nameless: list[str | None] = []
        # The ways of paying that have no note of their own, with their numbers of invoices.
        self._other_methods: Counter[str] = Counter()

    def see(self, holder: Customer) -> None:
        issuer = self._issuer
        if not holder.name:
            self._nameless.append(holder.customer)
        if issuer.note_by_payment_method and not issuer.has_note_for(holder.payment_method):
            self._other_methods[holder.payment_method or ""] += 1

    def remarks(self, ledger: Ledger) -> Iterator[Remark]:
        if doubt := self._issuer.doubt_about_number():
            yield warning(Kind.INVOICE_DETAILS, *map(as_written, doubt))
        if self._nameless:
            yield warning(
                Kind.INVOICE_DETAILS,
                "Invoices without a customer's name, which a qualified invoice needs: {count:,}.",
                _how_to_name(ledger, self._nameless),
                count=len(self._nameless),
            )
        titles = ledger.columns.titles
        unread = (at for at in ledger.columns.unread() if any(ledger.profile.cells(at)))
        if parts := [at for at in unread if input_for_header(titles[at])[0] in ADDRESS_INPUTS]:
            yield note(
                Kind.INVOICE_DETAILS,
                "The invoices' addresses are without {titles}.",
                "To print that too, list it under address or mailing_address in the layout.",
                titles=listing(shown_title(titles, at) for at in parts),
            )
        is_given = ledger.reader.options.holder.payment_method is not None
        if self._other_methods and (is_given or ledger.columns.has("payment_method")):
            methods = [
                _("{name} (rows: {count:,})", name=quoted(method), count=count)
                for method, count in self._other_methods.most_common()
            ]
            yield report(
                Kind.INVOICE_DETAILS,
                "Payment methods with no note of their own, which get any general one: {methods}.",
                methods=short_listing(methods, 10),
            )
        elif self._other_methods:
            yield warning(
                Kind.INVOICE_DETAILS,
                "The issuer has notes by payment method, but no column says how each customer "
                "pays.",
                "Head a column 支払方法, or list it in the layout as payment_method.",
            )


def _how_to_name(ledger: Ledger, customers: Sequence[str | None]) -> Phrase:
    """Say whose names to fill in or, if no column is read as the name, which one may be."""
    if ledger.columns.has("name"):
        if numbers := list(dict.fromkeys(filter(None, customers))):
            return phrase(
                "Fill in the names of: {customers}.", customers=short_listing(numbers, 10)
            )
        return phrase("Fill in the empty names.")
    titles, at = ledger.columns.titles, likely_identity(ledger).get("name")
    if at is None:
        return phrase("Head a column 氏名, or name it with {@column} name=HEADER.")
    return phrase(
        "If {title} has the names, give {option} to read it.",
        title=shown_title(titles, at),
        option=Remedies(titles, ledger.file.layout is not None).read_as("name", at),
    )
