"""Writing bills as pages: in files small enough to print, or one for each customer."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple

from gasbill.files import Draft, draft, writing
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, note, warning
from gasbill.office.invoices.invoice_paths import CustomerPaths, is_by_customer, numbered
from gasbill.office.invoices.invoice_values import Envelope, Letterhead, Page, invoice_values
from gasbill.office.invoices.statements import Statements
from gasbill.output.printing import Printed, print_to_pdf
from gasbill.place import Place
from gasbill.reporter import Reporter
from gasbill.text.spelling import short_listing

if TYPE_CHECKING:
    from gasbill.output.documents import HtmlTemplate

PAGES_PER_FILE = 500


class InvoiceLook(NamedTuple):
    """What the user says about how invoices look."""

    issue_date: date
    # The path of the office's own template.
    template: str | None


class InvoiceOutput(NamedTuple):
    """Where invoices go, and how they are made."""

    # None is stdout.
    path: Path | None
    letterhead: Letterhead
    template: str | None
    # What prints the HTML, if a PDF is wanted.
    browser: str | None


class _Document(NamedTuple):
    """A span of drafted HTML. With several paths, its PDF is cut into one invoice for each."""

    start: int
    end: int
    paths: Sequence[Path | None]
    # How many invoices and statements it has.
    pages: int


class InvoiceFiles:
    """The invoices' files. They are drafted end to end as HTML, and printed only when finished."""

    def __init__(self, output: InvoiceOutput, reporter: Reporter, stack: ExitStack) -> None:
        self._reporter = reporter
        self._output, self._template = output, compiled_template(output.template)
        self._by_customer = None
        self._pages_at_once = PAGES_PER_FILE
        if output.path and is_by_customer(output.path):
            self._by_customer = CustomerPaths(output.path)
            # Only the built-in template is known to keep each invoice to pages of its own.
            if output.template is not None or not output.browser:
                self._pages_at_once = 1
        beside = None if self._by_customer else output.path
        self._html, self._pdf = (stack.enter_context(draft(beside)) for _kind in range(2))
        self.statements = Statements(output.letterhead)
        self._waiting: list[Envelope] = []
        self._waiting_paths: list[Path | None] = []
        self._waiting_pages = 0
        self._documents: list[_Document] = []
        # The files, or their pages, on which the browser printed a box for a character.
        self._with_boxes: list[str] = []
        self._has_fewer_pages = False
        self.count = 0

    def add(self, page: Page, place: Place, suffix: str = "", *, alone: bool = False) -> None:
        """Take in the next invoice. In a file's name, `suffix` follows its customer's number.

        One that has a payer goes behind that payer's statement, unless it is wanted `alone`.
        """
        self.count += 1
        if page.payer and not alone:
            self.statements.add(page, place)
        else:
            number = page.request.holder.customer
            self._put(Envelope(None, [page]), number and number + suffix, place)

    def _put(self, envelope: Envelope, name: str | None, place: Place) -> None:
        pages = len(envelope.pages) + bool(envelope.statement)
        if self._waiting and self._waiting_pages + pages > self._pages_at_once:
            self._flush()
        self._waiting.append(envelope)
        self._waiting_pages += pages
        if self._by_customer:
            self._waiting_paths.append(self._by_customer.take(name, place))

    def _flush(self) -> None:
        """Render the waiting pages as one document."""
        paths = self._waiting_paths or [numbered(self._output.path, len(self._documents) + 1)]
        values = invoice_values(
            self._output.letterhead,
            self._waiting,
            page_marks=len(paths) > 1,
            uses=self._template.uses,
        )
        with writing(self._output.path):
            start = self._html.tell()
            self._html.write(self._template.render(values, self._waiting_pages))
            self._documents.append(_Document(start, self._html.tell(), paths, self._waiting_pages))
        # Jinja's context is a cycle, which would keep the pages until Python next looks for those.
        for pages in values["invoices"], values["envelopes"]:
            pages.clear()
        self._waiting, self._waiting_paths, self._waiting_pages = [], [], 0

    def _complete(self) -> None:
        """Render the payers' envelopes, and whatever else still waits.

        If the office's own template has no statements, the built-in one prints them after the rest.
        """
        apart = []
        for envelope, payer, place in self.statements.envelopes():
            if envelope.statement and not self._template.uses("envelopes"):
                apart.append(
                    (Envelope(envelope.statement, []), f"{payer.customer}-statement", place)
                )
                self._put(Envelope(None, envelope.pages), payer.customer, place)
            else:
                self._put(envelope, payer.customer, place)
        if self._waiting or not (self._documents or self._by_customer):
            self._flush()
        if apart:
            self._template = compiled_template(None)
            for each in apart:
                self._put(*each)
            self._flush()

    def finish(self) -> list[Draft]:
        """Print the invoices, and return their drafts for publishing."""
        self._complete()
        if browser := self._output.browser:
            with writing(self._output.path):
                drafts = self._print(browser)
        else:
            drafts = [
                Draft(self._html, each.paths[0], each.start, each.end) for each in self._documents
            ]
        if self._by_customer and self._output.path:
            with writing(self._output.path.parent):
                self._output.path.parent.mkdir(parents=True, exist_ok=True)
        return drafts

    def _print(self, browser: str) -> list[Draft]:
        """Print each drafted document, and show how far that has come."""
        drafts: list[Draft] = []
        files = len(self.paths)
        with self._reporter.progress(_("Printing")) as on_progress:

            def show_progress() -> None:
                on_progress(len(drafts) / files)

            for start, end, paths, pages in self._documents:
                self._html.seek(start)
                # An office's own template may put several invoices on one sheet.
                least_pages = max(1, pages) if self._output.template is None else 1
                html = self._html.read(end - start)
                printed = print_to_pdf(browser, html, least_pages, show_progress)
                self._has_fewer_pages |= printed.pages < pages
                for path, part in zip(paths, _parts(printed, len(paths)), strict=True):
                    drafts.append(_appended(self._pdf, part.pdf, path))
                    name = path.name if path else ""
                    self._with_boxes += (f"{name} p.{page}" for page in part.pages_with_boxes)
                    show_progress()
        return drafts

    def about_printing(self) -> Iterator[Remark]:
        """Yield a note if pages may be missing, or have a character that no font has (外字)."""
        if self._has_fewer_pages:
            yield note(
                Kind.INVOICE_DETAILS,
                "The PDF has fewer pages than invoices.",
                "Unless your template puts several on a sheet, some are missing.",
            )
        if self._with_boxes:
            yield note(
                Kind.INVOICE_DETAILS,
                "A character that none of this machine's fonts has is printed as a box: {pages}.",
                "Install a font that has it, or spell it with ordinary characters.",
                pages=short_listing(self._with_boxes, 10),
            )

    @property
    def paths(self) -> list[Path | None]:
        """The files that were written."""
        return [path for document in self._documents for path in document.paths]

    def about_leftovers(self, *, is_reprint: bool) -> Iterator[Remark]:
        """Yield a warning if files from an earlier run could be taken for this one's."""
        path = self._output.path
        self._complete()
        if self._by_customer:
            others = [] if is_reprint else list(self._by_customer.leftovers())
            if others:
                yield warning(
                    Kind.LEFTOVER_FILE,
                    "Files that are named like these invoices, but are not from this run: {paths}.",
                    "Take them out before sending.",
                    paths=short_listing(others, 10),
                    place=Place(str(others[0])),
                )
            return
        stale = numbered(path, len(self._documents) + 1)
        if stale and stale != path and stale.exists():
            yield warning(
                Kind.LEFTOVER_FILE,
                "{path} is left from an earlier, larger run.",
                "Delete it, and any after it, before printing.",
                path=stale,
                place=Place(str(stale)),
            )


def _parts(printed: Printed, count: int) -> Iterator[Printed]:
    if count == 1:
        return iter([printed])
    from gasbill.output.pdf_parts import split_pdf  # for start-up: few runs need pypdf

    return split_pdf(printed, count)


def _appended(file: IO[bytes], content: bytes, path: Path | None) -> Draft:
    """Add some content to a file of drafts, and return its own draft."""
    start = file.tell()
    file.write(content)
    return Draft(file, path, start, file.tell())


def compiled_template(template: str | None) -> "HtmlTemplate":
    """Return the office's own template, or else the built-in one."""
    # For start-up: the list of commands needs no Jinja2.
    from gasbill.loading.template import read_template
    from gasbill.output.documents import HtmlTemplate, bundled_template

    if template is None:
        return HtmlTemplate(bundled_template("invoice.html.jinja"), None)
    return read_template(template)
