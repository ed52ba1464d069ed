"""Starting a user's tariff folder."""

import os
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import own_path, write_whole, writing
from gasbill.i18n import _, language
from gasbill.loading.catalog import Catalog
from gasbill.loading.schema import schema_text

_STARTERS = Path(__file__).parent / "starters"
_FIRST_MONTHS = {"city": "2024-12", "lp": "2025-04"}
SCHEMA_FILE = "gasbill.schema.json"


def create_folder(directory: str, utility: str | None, kind: str) -> list[Path]:
    """Write a starter, or a copy of a bundled utility's files. Nothing is overwritten."""
    folder = own_path(directory)
    if utility is None:
        name = "my-gas" if kind == "city" else "my-lp"
        starter = _STARTERS / f"{kind}.{language.get()}.yaml"
        originals = {folder / name / f"{_FIRST_MONTHS[kind]}.yaml": starter}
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
    contents = {
        path: _schema_comment("../") + original.read_bytes() for path, original in originals.items()
    }
    shared = {
        folder / "issuer.yaml": _schema_comment("")
        + (_STARTERS / f"issuer.{language.get()}.yaml").read_bytes(),
        folder / SCHEMA_FILE: schema_text().encode(),
    }
    contents |= {path: content for path, content in shared.items() if not os.path.lexists(path)}
    with writing(folder):
        next(iter(originals)).parent.mkdir(parents=True, exist_ok=True)
    write_whole(contents)
    return list(contents)


def _schema_comment(folder: str) -> bytes:
    """Return the first line of a YAML file, by which an editor finds the schema."""
    return f"# yaml-language-server: $schema={folder}{SCHEMA_FILE}\n".encode()
