"""Asking who sends the invoices, where the tariffs folder does not say."""

from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.folder import Folder, read_sources
from gasbill.loading.issuer import parse_registration
from gasbill.loading.source import Source
from gasbill.model.issuer import Issuer
from gasbill.office.interview.dialogue import Dialogue
from gasbill.office.layout.layout_draft import unused_name, yaml_text
from gasbill.output.elements import Heading, Paragraph

_LONGEST_ANSWER = 200


def ask_for_the_issuer(folder: Path, own: Folder, dialogue: Dialogue) -> dict[Path, bytes]:
    """Return the issuer's file with its new content, or nothing if no name is given."""
    dialogue.show(
        Heading(_("Who sends the invoices?"), 2),
        Paragraph(_("Press Enter to leave out a detail. Without a name, they are only samples.")),
    )
    details = {"name": dialogue.enter(_("Company name"), _one_line)}
    if not details["name"]:
        return {}
    details["postcode"] = dialogue.enter(_("Postcode"), _one_line)
    details["address"] = dialogue.enter(_("Address"), _one_line)
    details["phone"] = dialogue.enter(_("Telephone"), _one_line)
    details["registration_number"] = dialogue.enter(
        _("Registration number (T and 13 digits)"), _registration_number
    )
    keys = "".join(f"  {key}: {yaml_text(text)}\n" for key, text in details.items() if text)
    # The file that `init` wrote has only comments, which go on showing the other keys.
    for source in own.sources:
        if source.path.name == "issuer.yaml":
            text = f"{source.text.rstrip()}\nissuer:\n{keys}"
            if not read_sources([Source(source.path, text)]).faults:
                return {source.path: text.encode()}
    return {unused_name(folder / "issuer.yaml"): f"format: 1\nissuer:\n{keys}".encode()}


def _one_line(text: str) -> str:
    line = " ".join(text.split())
    if len(line) > _LONGEST_ANSWER or not line.isprintable() or "\ufffd" in line:
        raise GasbillError(_("Type up to {limit} ordinary characters.", limit=_LONGEST_ANSWER))
    return line


def _registration_number(text: str) -> str:
    number = text.strip() and parse_registration(text)
    if doubt := Issuer("", registration_number=number or None).doubt_about_number():
        raise GasbillError(doubt[0], _("Compare it with the tax office's notice."))
    return number
