"""Starting a user's tariff folder."""

import os
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import write_whole, writing
from gasbill.i18n import _, language
from gasbill.loading.catalog import Catalog, own_path

_STARTERS = Path(__file__).parent / "starters"


def create_folder(directory: str, utility: str | None) -> list[Path]:
    """Write the starter, or a copy of a bundled utility's files. Nothing is overwritten."""
    folder = own_path(directory)
    if utility is None:
        originals = {folder / "my-gas" / "2024-12.yaml": _STARTERS / f"{language.get()}.yaml"}
    else:
        catalog = Catalog()
        bundled = catalog.bundled_files(catalog.utility(utility))
        originals = {folder / path.parent.name / path.name: path for path in bundled}
    for path in originals:
        if os.path.lexists(path):
            raise GasbillError(
                _("{path} already exists, and nothing was written.", path=path),
                _("Name another folder, or move the file away."),
            )
    with writing(folder):
        next(iter(originals)).parent.mkdir(parents=True, exist_ok=True)
    write_whole({path: original.read_bytes() for path, original in originals.items()})
    return list(originals)
