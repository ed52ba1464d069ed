"""The files that a month is made from: finding its layout, and recording them all."""

from typing import NamedTuple

from gasbill.files import own_path, resolved
from gasbill.i18n import listing
from gasbill.loading.catalog import Catalog
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note
from gasbill.office.journal.month_folder import sha256_of
from gasbill.office.month.month_request import MonthRequest


class HashedFile(NamedTuple):
    """A file that a run read, with what it was to the run, such as "ledger"."""

    role: str
    path: str
    sha256: str


def offices_layout(catalog: Catalog, *, names_columns: bool) -> tuple[str | None, list[Remark]]:
    """Choose a layout from the tariffs folder, and return it with a note that says so.

    One is chosen only if the folder has exactly one, and the user names no columns.
    """
    layouts = catalog.own.layouts
    if len(layouts) == 1 and not names_columns:
        fact = phrase("The ledger is read by the layout {path}.", path=layouts[0])
        return str(layouts[0]), [note(Kind.FILE_READ, fact)]
    advice = phrase("To use one of {paths}, name it with {@layout}.", paths=listing(layouts))
    return None, [note(Kind.FILE_READ, "No layout was used.", advice)] if layouts else []


def hashed_inputs(request: MonthRequest, previous: str | None) -> list[HashedFile]:
    """Return each file that a run reads, with its hash. `previous` stands for last month."""
    layout, template = request.job.file.layout, request.look.template
    files = [
        *(("ledger", own_path(each.path)) for each in request.files),
        *((each.book, own_path(each.path)) for each in request.job.books.files),
        ("previous", own_path(previous) if previous else None),
        ("layout", layout.source.path if layout and layout.source else None),
        ("template", own_path(template) if template else None),
        *(("tariffs", source.path) for source in request.job.calculator.catalog.own.sources),
    ]
    return [HashedFile(role, str(resolved(path)), sha256_of(path)) for role, path in files if path]
