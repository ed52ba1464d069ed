import pytest

from gasbill.errors import GasbillError
from gasbill.model.bank_account import parse_account_kind, parse_bank_name


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("ショウジ　キョウコ", "ｼﾖｳｼﾞ ｷﾖｳｺ"),
        ("ｶ)ﾐﾎﾝｽｰﾊﾟｰ", "ｶ)ﾐﾎﾝｽ-ﾊﾟ-"),
        ("ｷｬｯﾄ", "ｷﾔﾂﾄ"),
        ("ゔぁいおりん", "ｳﾞｱｲｵﾘﾝ"),
        ("カ゛ス（ユ", "ｶﾞｽ(ﾕ"),
        ("ａｂｃ  １２．x", "ABC 12.X"),
        ("カヲル", "ｶｦﾙ"),
        ("ア" * 31, "ｱ" * 30),
        ("ア" * 28 + "ガ", "ｱ" * 28 + "ｶﾞ"),
        ("ア" * 29 + "ガ", "ｱ" * 29),
    ],
)
def test_a_name_in_the_banks_letters(typed, written):
    assert parse_bank_name(typed, 30) == written


@pytest.mark.parametrize(
    "typed", ["東海林", "㈱ミホン", "ジョン・スミス", "A&B", "ヱビス", "-", "ア" * 30 + "亜"]
)
def test_nothing_else_is_guessed(typed):
    with pytest.raises(GasbillError):
        parse_bank_name(typed, 30)


@pytest.mark.parametrize(
    ("typed", "code"), [("普", "1"), ("１：普通", "1"), ("当座預金", "2"), ("9", "9")]
)
def test_a_kind_of_account(typed, code):
    assert parse_account_kind(typed) == code


def test_a_code_that_is_not_its_words_is_refused():
    with pytest.raises(GasbillError):
        parse_account_kind("2:普通")
