"""A customer's name and postcode as they stand on an envelope."""

import re
import unicodedata

from gasbill.i18n import _

_HONORIFIC = re.compile(r"(様|さま|御中|\s殿|各位)$")
_ORGANISATION = re.compile(
    r"会社|法人|組合|\((株|有|同|資|名|医|福|学|宗|社|財|[一公][社財]|特非)\)|\([カユ]$|^[カユ]\)"
    r"|(協会|役所|役場|学校|大学|[保幼][育稚]園|こども園|病院|医院|診療所|クリニック|歯科|薬局"
    r"|銀行|信用金庫|郵便局|公民館|会館|自治会|町内会|センター|ホテル|旅館|食堂|[商酒支本書茶]店"
    r"|商事|商会|工業|産業|建設|工務店|不動産|工場|(事務|営業|事業|製作)所)$"
)
# A title shows that a person at the organisation is meant.
_PERSON = re.compile(r"代表|取締役|担当|気付|[社店部課所理事園校院会]長(\s|$)")


def addressee(name: str) -> str:
    """Return a name with its honorific: 御中 for an organisation, and 様 for a person."""
    plain = unicodedata.normalize("NFKC", name).strip()
    if _HONORIFIC.search(plain):
        return name
    if _ORGANISATION.search(plain) and not _PERSON.search(plain):
        return _("For the attention of {name}", name=name)
    return _("To {name}", name=name)


def postcode_line(postcode: str) -> str:
    """Return a postcode as 〒060-0001, with any leading zeros that a spreadsheet dropped."""
    code = unicodedata.normalize("NFKC", postcode).removeprefix("〒").strip()
    if re.fullmatch("[0-9]{5,7}", code):
        digits = code.zfill(7)
        code = f"{digits[:3]}-{digits[3:]}"
    return f"〒{code}"
