import re
from html import unescape

import pytest


@pytest.fixture
def pages():
    """The text of each invoice in some HTML, on one line."""

    def pages(html):
        return [
            " ".join(unescape(re.sub("<[^>]*>", " ", page.partition(">")[2])).split())
            for page in html.split("<article")[1:]
        ]

    return pages
