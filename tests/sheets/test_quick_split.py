"""The quick split of a chunk either gives what the csv module gives, or declines."""

import csv
import io

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from gasbill.sheets.delimited import _split

CELLS = st.sampled_from(["", "a", "計", "a", "", ",", '"', '""', "\n", "\r", "\r\n"])
ROWS = st.lists(st.lists(CELLS, min_size=1, max_size=3), min_size=1, max_size=3)


@given(rows=ROWS, quote=st.sampled_from(["", '"']), newline=st.sampled_from(["\n", "\r\n"]))
@example(rows=[["a", "b", "\n", "c", "d"]], quote="", newline="\r\n")
@example(rows=[["a", "b\nc"]], quote='"', newline="\r\n")
def test_it_agrees_with_the_csv_module(rows, quote, newline):
    text = "".join(",".join(quote + cell + quote for cell in row) + newline for row in rows)
    for width in 1, 2, 3:
        if block := _split(text, ",", width, 1):
            reader = csv.reader(io.StringIO(text, newline=""), strict=True)
            assert list(map(block.row, range(len(block)))) == [row or [""] for row in reader]
            assert len(block) == reader.line_num


@pytest.mark.parametrize("text", ["1,a\n2,\n", "1,a\r\n2,\r\n", '"1","a"\r\n"2",""\r\n'])
def test_it_takes_ordinary_lines(text):
    assert _split(text, ",", 2, 1).columns == [["1", "2"], ["a", ""]]
