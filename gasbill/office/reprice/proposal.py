"""A proposed revision, put in force for every month so that past bills can be priced on it."""

from typing import cast

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog, own_files
from gasbill.loading.folder import read_files
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.offers import Offer
from gasbill.model.remark import Remarks, warning
from gasbill.model.tariff import ListedAdjustments, Tariff


def load_proposal(path: str) -> Tariff:
    """Read a file that holds one revision of a tariff."""
    revisions = read_files(own_files(path)).verified().revisions
    if len(revisions) != 1:
        raise GasbillError(
            _(
                "{path} holds {count} tariffs, and a proposal is one.",
                path=path,
                count=len(revisions),
            ),
            _("Name the file that 'gasbill revise' wrote as a proposal."),
        )
    return revisions[0].tariff


class ProposedCatalog(Catalog):
    """A catalog in which one utility has the proposal in every month. Prices stay each month's."""

    def __init__(self, in_force: Catalog, proposal: Tariff, utility: str | None) -> None:
        """The proposal revises `utility`, or else the one that it names, or else the default."""
        super().__init__(in_force.own)
        is_known = proposal.id in in_force.utilities
        self.revised = in_force.utility(proposal.id if is_known and utility is None else utility)
        self.warnings = []
        if not (is_known or utility or in_force.own.revisions):
            mismatch = warning(
                Kind.PROPOSAL,
                "The proposal is for {proposed}, but was compared with {utility}.",
                "Give the tariff in force with {@tariffs} or {@utility}.",
                proposed=proposal.id,
                utility=self.revised,
            )
            self.warnings.append(mismatch)
        self._proposal = proposal._replace(
            id=self.revised,
            last=None,
            changeover=None,
            discounts=tuple(_at_once(each, proposal.first) for each in proposal.discounts),
            fees=tuple(_at_once(each, proposal.first) for each in proposal.fees),
        )

    def tariff(self, utility: str, month: Month) -> Tariff:
        in_force, proposal = super().tariff(utility, month), self._proposal
        if utility != proposal.id:
            return in_force
        new, old = proposal.adjustment, in_force.adjustment
        if isinstance(new, ListedAdjustments) and isinstance(old, ListedAdjustments):
            proposal = (
                proposal if month in proposal.listed_months else proposal._replace(adjustment=old)
            )
        return proposal._replace(first=in_force.first, confirmed_through=in_force.confirmed_through)

    def revisions(self, utility: str) -> list[Tariff]:
        return [self._proposal] if utility == self._proposal.id else super().revisions(utility)

    def notes_on(self, tariff: Tariff, month: Month) -> Remarks:
        return ()


def _at_once(offer: Offer, first: Month) -> Offer:
    """Let a lasting discount or fee that begins with the proposal hold in earlier months too."""
    when = offer.availability
    if when.first != first or when.last is not None:
        return offer
    return cast(Offer, offer._replace(availability=when._replace(first=None)))
