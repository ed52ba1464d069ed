"""Pages that go out to customers: their frame, what holds them back, and writing their file."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.template import read_template
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.issuer import Issuer
from gasbill.model.remark import Remark, Severity, merge, note
from gasbill.output.browser import require_browser
from gasbill.output.data import Record
from gasbill.output.documents import section_values, to_document, with_page_text
from gasbill.output.elements import Section
from gasbill.output.printing import print_to_pdf
from gasbill.reporter import Reporter
from gasbill.reports.caveats import folded
from gasbill.reports.samples import is_starter
from gasbill.reports.sources import is_provisional

MARKDOWN_SUFFIXES = (".md", ".markdown")
PAGE_SUFFIXES = (".html", ".htm", ".pdf", *MARKDOWN_SUFFIXES)


class Page(NamedTuple):
    """One letter or table, which begins on a new sheet. A plain table has no date or addressee."""

    title: str
    subtitle: str
    sections: Iterable[Section]
    caveats: Caveats
    issue_date: str = ""
    addressee: str = ""
    opening: Sequence[str] = ()
    lead: Sequence[str] = ()
    closing: Sequence[str] = ()
    # Its bare figures, for an office's own template.
    figures: Record = {}  # noqa: RUF012


def page_values(
    pages: Iterable[Page], adjustment: Adjustment, issuer: Issuer | None, *, is_sample: bool = False
) -> Record:
    """Return what a template is given. The names are a contract, since offices write templates."""
    tariff = adjustment.tariff
    issuer = issuer or Issuer("")
    footer = sentences(
        ""
        if issuer.name
        else _("Computed by gasbill from the {utility} tariff.", utility=tariff.name),
        _("Source: {source}", source=tariff.source) if tariff.source else "",
    )
    values = {
        "issuer": {
            "name": issuer.name or str(tariff.name),
            "postcode": issuer.postcode,
            "address": issuer.address,
            "phone": issuer.phone,
        },
        "sample": is_sample or is_starter(tariff),
        "provisional": is_provisional(adjustment),
        "words": {
            "sample": _("SAMPLE: not for sending"),
            "provisional": provisional_mark(),
            "caveats": _("Please note: not every figure is confirmed"),
            "enquiries": _("Enquiries"),
            "phone": _("Phone"),
        },
        "pages": [
            page._asdict()
            | {
                "sections": list(map(section_values, page.sections)),
                "caveats": caveat_facts(page.caveats),
            }
            for page in pages
        ],
        "footer": footer,
    }
    return dict(with_page_text(values))


def provisional_mark() -> str:
    return _("Provisional: these rates rest on figures that are not yet confirmed")


def caveat_facts(caveats: Caveats) -> list[str]:
    """Return what each caveat says to a customer, without its advice to the office."""
    return list(dict.fromkeys(str(each.fact) for each in caveats))


def page_file(values: Record, path: Path | None, format: str | None, template: str | None) -> bytes:
    """Return pages as HTML, Markdown or PDF. With no `format`, the path's suffix says which."""
    suffix = path.suffix.lower() if path else ""
    if template is None:
        kind = format or ("markdown" if suffix in MARKDOWN_SUFFIXES else "html")
        content = to_document("notice", kind, values).encode()
    else:
        content = read_template(template).render(values, len(values["pages"]))
    if suffix != ".pdf":
        return content
    # An office's own template may put several letters on one sheet.
    least_pages = len(values["pages"]) if template is None else 1
    return print_to_pdf(require_browser(), content, least_pages).pdf


def remarks_or_refusal(
    remarks: Iterable[Remark], adjustment: Adjustment, reporter: Reporter, *, strict: bool
) -> list[Remark]:
    """Return what the office should know about a page, or refuse to publish it.

    Strict mode refuses a warning as well as a caveat, since the page goes to every customer.
    """
    said = merge(remarks)
    caveats = tuple(each for each in said if each.severity is Severity.CAVEAT)
    others = [each for each in said if each not in caveats]
    if strict:
        if any(each.severity is not Severity.NOTE for each in others):
            reporter.say([*others, *caveats])
            problem = _("{@strict} refuses a page that has a warning. Nothing was written.")
            raise GasbillError(problem, kind=Kind.STOPPED_BY_WARNING)
        reporter.stop_on_caveats(caveats)
    reporter.stop_on_warnings(others)
    if is_provisional(adjustment):
        others.append(
            note(
                Kind.PROVISIONAL,
                "These rates are provisional.",
                "Record the month's published figures with 'gasbill prices add'.",
            )
        )
    return [*others, *folded(Counter(caveats))]
