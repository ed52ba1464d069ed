"""For speed: reading just one plan of a tariff that has thousands, to price one bill.

The other plans' lines are blanked before the file is parsed. If that takes away something which
the rest refers to, the reading has a fault, and the caller reads the whole file instead.
"""

import re
from pathlib import Path

from gasbill.loading.folder import Folder, read_sources
from gasbill.loading.nodes import MAX_MIB
from gasbill.loading.source import Source
from gasbill.model.names import loose_key, name_key

# A smaller file, of up to a few hundred plans, is quick to read whole.
_LARGE_BYTES = 100_000
_LINES_BELOW_PLANS = r"(?m)^plans: *(?:#.*)?\r?\n((?:(?:(?:[^\S\n]|#).*)?\n)*+)"


def has_a_large_file(paths: list[Path]) -> bool:
    return any(path.is_file() and path.stat().st_size > _LARGE_BYTES for path in paths)


def read_for_one_plan(paths: list[Path], plan: str) -> Folder:
    """Read files together, without most of the plans of those that are large."""
    sources = [Source.read(path, MAX_MIB) for path in paths]
    return read_sources(
        [
            Source(each.path, _with_only(plan, each.text))
            if len(each.text.encode()) > _LARGE_BYTES
            else each
            for each in sources
        ]
    )


def _with_only(plan: str, text: str) -> str:
    """Return a tariff's text with the lines of most other plans blanked."""
    text += "\n"  # so that a last line without an ending is blanked with the rest of its plan
    block = re.search(_LINES_BELOW_PLANS, text)
    indent = block and re.search(r"(?m)^ +(?=[^\s#])", block[1])
    if not block or not indent:
        return text
    before, after = text[: block.start(1)], text[block.end(1) :]
    comments, *entries = re.split(rf"(?m)^(?={indent[0]}[^\s#])", block[1])
    wanted = _entries_that_may_be(plan, entries)
    words = re.findall(r"\w[\w.-]*", " ".join([before, after, *wanted]))
    mentioned = set(map(loose_key, words))
    # The first two stay, so that no plan seems to be the only one. So does any with an anchor.
    others = (
        entry if "&" in entry or loose_key(_id(entry)) in mentioned else "\n" * entry.count("\n")
        for entry in entries[2:]
    )
    return "".join([before, comments, *entries[:2], *others, after])


def _entries_that_may_be(plan: str, entries: list[str]) -> list[str]:
    """Return the entry with this id or, if there is none, each that may have it as a name."""
    by_code = [entry for entry in entries if loose_key(_id(entry)) == loose_key(plan)]
    if any(name_key(_id(entry)) == name_key(plan) for entry in by_code):
        return by_code
    return by_code + [entry for entry in entries if name_key(plan) in name_key(entry)]


def _id(entry: str) -> str:
    return entry.partition(":")[0].strip(" \"'")
