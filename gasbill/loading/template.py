"""Reading an office's own template for its invoices or its notice."""

from gasbill.files import own_path
from gasbill.loading.source import FaultyFiles, Source
from gasbill.output.documents import HtmlTemplate

_MAX_MIB = 1


def read_template(path: str) -> HtmlTemplate:
    source = Source.read(own_path(path), _MAX_MIB)
    if source.faults:
        raise FaultyFiles(source.faults)
    return HtmlTemplate(source.text, path)
