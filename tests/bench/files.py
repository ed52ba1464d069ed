"""The benchmark's files, made from a fixed seed."""

import csv
import random
from datetime import date, timedelta

CONTRACTS = {
    ("general", ""): 55,
    ("general", "electricity"): 15,
    ("bath-dryer", ""): 6,
    ("heating", ""): 6,
    ("heating", "electricity"): 3,
    ("floor-heating", ""): 3,
    ("floor-heating", "stove"): 3,
    ("floor-heating", "set"): 3,
    ("floor-heating", "set;electricity"): 3,
    ("cogeneration", "electricity"): 3,
}
JAPANESE = {
    "general": "一般",
    "bath-dryer": "家庭用ガス温水浴室暖房乾燥機契約",
    "heating": "家庭用ガス暖房契約",
    "floor-heating": "家庭用ガス温水床暖房契約",
    "cogeneration": "家庭用コージェネレーションシステム契約",
    "": "",
    "electricity": "でんきセット割",
    "stove": "コンロ割",
    "set": "セット割",
    "set;electricity": "セット割、でんきセット割",
}
HEADER = [
    "お客様番号",
    "氏名",
    "住所",
    "契約種別",
    "割引",
    "開始日",
    "終了日",
    "前回指針",
    "今回指針",
]
SURNAMES = ["見本", "試田", "例川", "髙見本", "仮山", "模範", "雛形", "仮名"]
GIVEN_NAMES = ["一郎", "花子", "次郎", "美咲", "健", "陽子", "大輔", "恵"]
TOWNS = ["本町", "栄町", "緑が丘", "中央", "みどり台", "駅前通り"]
_WEIGHTED = [contract for contract, weight in CONTRACTS.items() for _ in range(weight)]


def office_rows(count):
    """20 reading days, periods of 28 to 33 days, and 1% short ones."""
    chance = random.Random(1)
    for number in range(count):
        plan, discounts = chance.choice(_WEIGHTED)
        days = chance.randint(5, 24) if chance.random() < 0.01 else chance.randint(28, 33)
        end = date(2025, 2, chance.randint(3, 22))
        previous = chance.randrange(90_000)
        is_firm = chance.random() < 0.002
        yield [
            f"{number + 1:08}",
            chance.choice(SURNAMES) + ("設計" if is_firm else "　" + chance.choice(GIVEN_NAMES)),
            f"見本市{chance.choice(TOWNS)}{chance.randint(1, 9)}丁目"
            f"{chance.randint(1, 40)}-{chance.randint(1, 30)}",
            JAPANESE[plan],
            JAPANESE[discounts],
            end - timedelta(days - 1),
            end,
            previous,
            previous + int(chance.lognormvariate(3.2, 0.8) * days / 30),
        ]


def write_office(path, count):
    with path.open("w", encoding="cp932", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(HEADER)
        for row in office_rows(count):
            writer.writerow(f"{cell:%Y/%m/%d}" if isinstance(cell, date) else cell for cell in row)


def write_office_workbook(path, count):
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy/mm/dd"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, *office_rows(count)]):
            sheet.write_row(number, 0, row)


def write_simple(path, count):
    """Unquoted ASCII, with a bare usage."""
    chance = random.Random(1)
    with path.open("w") as file:
        file.write("customer,plan,usage,discounts\n")
        for number in range(count):
            plan, discounts = chance.choice(_WEIGHTED)
            file.write(f"{number:08},{plan},{int(chance.lognormvariate(3.2, 0.8))},{discounts}\n")
