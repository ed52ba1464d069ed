"""Each remedy that names an option is followed, and must give the right bills without a warning."""

import re
import shlex

import pytest

OPTION = r'--(?:column|only|skip) (?:"[^"]*"|\S+=\S*)'


def suggested(result):
    lines = [line for line in result.err.splitlines() if line.startswith(("warning", "error"))]
    return shlex.split(" ".join(re.findall(OPTION, " ".join(lines))))


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("id,種別,usage\n1,ガス,29\n2,電気,420\n3,都市ガス,10\n", ["6392", "3092"]),
        ("id,種別,usage\n1,,29\n2,電気,420\n", ["6392"]),
        ("id,供給区分,usage\n1,供給中,29\n2,閉栓,0\n3,休止,0\n", ["6392"]),
        ("id,氏名,usage\n1,青木,29\n2,空室 (3月まで),0\n", ["6392"]),
        ("id,請求不要,usage\n1,,29\n2,○,10\n", ["6392"]),
        ("id,検針済,usage\n1,1,29\n2, ,0\n", ["6392"]),
        ('id,"状態\n=区分",usage\n1,,29\n2,休止,0\n', ["6392"]),
        ("id,備考,備考,usage\n1,,,29\n2,,休止,0\n", ["6392"]),
        ("id,検針日,閉栓日,usage\n1,2025/2/10,,29\n2,2025/2/10,2024/11/20,0\n", ["6392"]),
        ("id,氏名,usage\n1,青木,29\n2,合計,29\n", ["6392"]),
        ("id,でんきセット割,usage\n1,○,29\n2,,29\n", ["6265", "6392"]),
        ("id,利用月,usage\n1,2025/1,29\n2,2025/2,29\n", ["6674", "6392"]),
        ("id,算定日数計,usage\n1,10,7\n2,30,29\n", ["1701", "6392"]),
        ("id,指針,数量\n1,8035,29\n", ["6392"]),
        ("id,終わりの指針,初めの指針\n1,1263,1234\n", ["6392"]),
        ("id,前回,今回\n1,5,34\n", ["6392"]),
        ("id,1月,2月\n1,1234,1263\n", ["6392"]),
    ],
)
def test_following_a_remedy(write, run, column, text, totals):
    write("in.csv", text)
    line = "batch in.csv --month 2025-02 --fail-on-warning"
    first = run(line)
    assert first.status == 1
    assert column(run(line, *suggested(first)), "total") == totals


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("id,氏名,指針\n1,青木,8035\n", "one reading gives no usage"),
        ("id,今回指針,前年同月使用量\n1,8035,31\n", "one reading gives no usage"),
        ("id,積算量\n1,8035\n", "one reading gives no usage"),
        ("id,数量\n1,8035\n", "needs a column"),
        ("id,使用量(kg)\n1,50\n", "needs a column"),
        ("id,11月使用量,12月使用量\n1,20,25\n", "needs a column"),
        ("番号  氏名      使用量\n1001  青木          29\n1002  井上          10\n", "widths"),
        ("1001ｱｵｷ     001234001263\n1002ｲﾉｳｴ    000100000110\n", "widths"),
        ("id,状態,usage\n1,閉栓,29\n2,閉栓,0\n", "under 閉栓日"),
        ("id,料金コード,usage\n1,01,29\n2,07,54\n", "under codes"),
        ("id,調整額,usage\n1,-100,29\n2,,54\n", "yen: given"),
        ("id,請求年月,usage\n1,2025/04,29\n", "Check the month"),
        (
            "id,検針日,閉栓日,usage\n1,2025/2/10,2024/11/20,0\n2,2025/2/10,2024/11/20,5\n",
            "mark them in a column",
        ),
        ("id,削除区分,usage\n1,1,29\n2,2,10\n", "mark them in a column"),
        ("id,備考,usage\n1,休止 $(reboot),0\n2,,29\n", "mark them in a column"),
    ],
)
def test_no_option_is_offered_that_the_cells_do_not_support(batch, text, said):
    result = batch(text, "--fail-on-warning")
    result.refused(said)
    assert suggested(result) == []


def test_a_basic_charge_is_not_offered_as_a_fee(batch):
    assert "yen: given" not in batch("usage,基本料金\n29,1500\n").err


def test_a_fee_of_that_name_bills_the_amounts(batch, tariff, column):
    tariff("adjustment: none\nsubsidy: none\nfees: {adjustment: {name: 調整額, yen: given}}")
    result = batch("usage,調整額\n1,-100\n1,\n", "--tariffs t.yaml --fail-on-warning")
    assert column(result, "total") == ["1000", "1100"]


def test_a_reading_that_is_named_as_the_usage(batch):
    assert "header is a meter reading's" in batch("id,指針\n1,8035\n", "--column usage=指針").err
