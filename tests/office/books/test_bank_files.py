"""The reader of the bank's answers: any bytes give results or a clear refusal."""

import random

import pytest

from gasbill.errors import GasbillError
from gasbill.ledger.read.input_file import InputFile
from gasbill.office.books import bank_files
from gasbill.office.books.bank_files import answers_in


def records(debits):
    """Return the records of an answer to some debits, each a number, its yen and a code."""
    lines = [f"1910{'1' * 10}{'ﾐﾎﾝ':40}01279999{'':15}001{'':15}17654321"]
    lines += (
        f"20001{'':15}123{'':19}10012345{'ｱｲｳ':30}{yen:010}0{number:020}{code}"
        for number, yen, code in debits
    )
    sums = [
        [yen for _number, yen, code in debits if code in codes]
        for codes in ("0123489X", "0", "123489X")
    ]
    lines += ["8" + "".join(f"{len(each):06}{sum(each):012}" for each in sums), "9"]
    return [f"{line:120}".encode("cp932") for line in lines]


def read(content):
    answers = answers_in(content, InputFile("result.txt"))
    return [(each.number, each.yen, each.code) for answer in answers for each in answer.results]


def some_debits(chance):
    count = chance.randint(1, 6)
    return [(at, chance.randint(1, 99_999), chance.choice("000123489X")) for at in range(count)]


@pytest.mark.parametrize("separator", [b"\r\n", b"\n", b""])
@pytest.mark.parametrize("end", [b"", b"\x1a", b"\r\n", b"\r\n\x1a"])
def test_any_separator_and_end(separator, end):
    debits = some_debits(random.Random(1))
    assert read(separator.join(records(debits)) + end) == debits


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_answer_is_refused_or_has_the_same_money(seed):
    chance, refusals = random.Random(seed), []
    for _each in range(500):
        debits = some_debits(chance)
        content = bytearray(b"\r\n".join(records(debits)))
        at = chance.randrange(len(content))
        put_in = chance.choice([chance.randbytes(chance.randint(0, 2)), b"0", b"7", b" ", b"\xb2"])
        content[at : at + chance.choice([0, 1, 1, 1, 122, 999])] = put_in
        try:
            found = read(bytes(content))
        except GasbillError as error:
            refusals.append(error)
        else:
            assert [(yen, code == "0") for _number, yen, code in found] == [
                (yen, code == "0") for _number, yen, code in debits
            ]
    assert 200 < len(refusals) < 500
    assert all(each.remedy and "12345" not in str(each) for each in refusals)


@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_and_any_order_of_records(seed):
    chance = random.Random(seed)
    for _each in range(300):
        right = records(some_debits(chance))
        noise = [bytes([chance.choice(b"1289")]) + chance.randbytes(119) for _line in range(3)]
        chosen = chance.choices([*right, *noise, chance.randbytes(9)], k=chance.randint(0, 7))
        if chosen != right:
            with pytest.raises(GasbillError):
                read(chance.choice([b"", b"\n"]).join(chosen))


@pytest.mark.parametrize("field", range(6))
def test_each_total_is_checked(field):
    *lines, trailer, end = records([(1, 500, "0"), (2, 700, "1")])
    at = (6, 18, 24, 36, 42, 54)[field]
    with pytest.raises(GasbillError, match="The totals in record 4"):
        read(b"".join([*lines, trailer[:at] + b"9" + trailer[at + 1 :], end]))


def test_the_limit_on_size(monkeypatch):
    content = b"".join(records([(1, 500, "0")]))
    monkeypatch.setattr(bank_files, "MAX_ANSWER_BYTES", len(content))
    assert read(content) == [(1, 500, "0")]
    with pytest.raises(GasbillError, match="larger than"):
        read(content + b"\n")
