"""Spelling a name in the few half-width letters that a bank's file may have."""

import unicodedata

_HALF_WIDTH = "ｦｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
_VOICED_MARKS = "ﾞﾟ"
BANK_LETTERS = frozenset(f"{_HALF_WIDTH}0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ ()-.")

_HIRAGANA_AS_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
# Normalising these two would put a space before them.
_LONE_MARKS = str.maketrans("゛゜", _VOICED_MARKS)
_AS_HALF_WIDTH: dict[int, str | int] = {
    **{ord(unicodedata.normalize("NFKD", each)): each for each in _HALF_WIDTH},
    **str.maketrans("ァィゥェォッャュョヮヵヶ", "ｱｲｳｴｵﾂﾔﾕﾖﾜｶｹ"),
    **str.maketrans("ー―‐−–—", "------"),
}


def in_bank_letters(name: str) -> str:
    """Return a name in half-width capitals and full-size kana. Any other letter stays as it is."""
    plain = unicodedata.normalize("NFKD", name.translate(_LONE_MARKS)).upper()
    return " ".join(plain.translate(_HIRAGANA_AS_KATAKANA).translate(_AS_HALF_WIDTH).split())


def cut_to(width: int, name: str) -> str:
    """Cut a name in bank letters to a field's width, without parting a kana from its mark."""
    splits_a_kana = name[width:].startswith(tuple(_VOICED_MARKS))
    return name[: width - splits_a_kana].rstrip()
