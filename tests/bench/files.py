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
LP_HEADER = [
    "顧客番号",
    "氏名",
    "契約種別",
    "前回検針日",
    "今回検針日",
    "前回指針",
    "今回指針",
    "設備料金",
    "前月繰越",
]
# Invented price tables: the basic charge, then the rates up to 5 m3, up to 20 m3 and above.
LP_TABLES = {
    f"T{number:02}": (1500 + number % 7 * 100, *(top + number * 3 for top in (620, 570, 520)))
    for number in range(1, 61)
}
UNREAD_HEADER = [
    "メーター番号",
    "電話番号",
    "地区",
    "検針順",
    "検針員",
    "検満年月",
    "号数",
    "前年同月使用量",
    "建物",
    "備考",
]
NOTES = ["犬に注意", "メーターは裏手", "門扉の内側", "午前中は不在が多い"]
GOODS = [("灯油", "L", 118), ("灯油", "L", 121), ("ガスホース", "m", 680), ("乾電池", "個", 150)]
LP_RULES = """\
format: 1
utility: sample-lp
name: 見本プロパン
from: 2025-01
tax: excluded
subsidy: none
adjustment: none
meter_step: 0.1
payment: {due_days: 30, holidays: banks}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true}
  brought-forward: {name: 前月繰越, yen: given, taxed: false}
"""
_WEIGHTED = [contract for contract, weight in CONTRACTS.items() for _ in range(weight)]


def customer_numbers(count):
    """Return eight-digit numbers in no order, as in an export that follows the meter round."""
    return (f"{number:08}" for number in random.Random(2).sample(range(1, 10**8), count))


def office_rows(count):
    """Yield a city-gas export: 20 reading days, periods of 28 to 33 days, and 1% short ones."""
    chance = random.Random(1)
    for number in customer_numbers(count):
        plan, discounts = chance.choice(_WEIGHTED)
        days = chance.randint(5, 24) if chance.random() < 0.01 else chance.randint(28, 33)
        end = date(2025, 2, chance.randint(3, 22))
        previous = chance.randrange(90_000)
        is_firm = chance.random() < 0.002
        yield [
            number,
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


def write_wide_office(path, count):
    """Write the office export with ten more columns, none of which is read or changes a bill."""
    chance = random.Random(5)
    with path.open("w", encoding="cp932", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow([*HEADER, *UNREAD_HEADER])
        for place, row in enumerate(office_rows(count)):
            unread = [
                f"M{10_000_000 + place * 7}",
                f"000-{chance.randrange(1000):03}-{chance.randrange(10_000):04}",
                f"{chance.randint(1, 40):02}",
                place % 500 + 1,
                chance.choice(SURNAMES),
                f"{chance.randint(2026, 2034)}/{chance.randint(1, 12):02}",
                chance.choice(["2.5", "4", "4", "6", "10"]),
                int(chance.lognormvariate(3.2, 0.8)),
                chance.choice(["戸建", "戸建", "集合"]),
                chance.choice(NOTES) if chance.random() < 0.1 else "",
            ]
            cells = (f"{cell:%Y/%m/%d}" if isinstance(cell, date) else cell for cell in row)
            writer.writerow([*cells, *unread])


def write_shuffled_january(path, count):
    rows = list(office_rows(count))
    random.Random(4).shuffle(rows)
    write_january(path, count, rows)


def write_january(path, count, rows=None):
    """Write the month before the office export, with a season and 20% of noise."""
    chance = random.Random(3)
    with path.open("w", encoding="cp932", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(HEADER)
        for *terms, start, end, previous, current in rows or office_rows(count):
            daily = (current - previous) / ((end - start).days + 1)
            usage = min(previous, round(30 * daily / 1.3 * chance.lognormvariate(0, 0.2)))
            days = (f"{start - timedelta(back):%Y/%m/%d}" for back in (30, 1))
            writer.writerow([*terms, *days, previous - usage, previous])


def write_handy_terminal(path, count):
    """Write the office export without its names, first days and previous readings."""
    with path.open("w", encoding="cp932", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(["お客様番号", "契約種別", "割引", "検針日", "今回指針"])
        for number, _name, _address, plan, discounts, _start, end, _last, now in office_rows(count):
            writer.writerow([number, plan, discounts, f"{end:%Y/%m/%d}", now])


def write_office_workbook(path, count):
    import xlsxwriter

    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy/mm/dd"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADER, *office_rows(count)]):
            sheet.write_row(number, 0, row)


def write_simple(path, count):
    """Write unquoted ASCII, with a bare usage."""
    chance = random.Random(1)
    with path.open("w") as file:
        file.write("customer,plan,usage,discounts\n")
        for number in range(count):
            plan, discounts = chance.choice(_WEIGHTED)
            file.write(f"{number:08},{plan},{int(chance.lognormvariate(3.2, 0.8))},{discounts}\n")


def write_lp_tariff(path, more_fees=""):
    plans = (
        f"  {code}:\n    basic_charge: {basic}\n    blocks:\n"
        f"      - {{up_to: 5, base_unit_rate: {first}}}\n"
        f"      - {{up_to: 20, base_unit_rate: {second}}}\n"
        f"      - {{base_unit_rate: {third}}}\n"
        for code, (basic, first, second, third) in LP_TABLES.items()
    )
    path.write_text(f"{LP_RULES}{more_fees}plans:\n{''.join(plans)}", "utf-8")


def write_lp(path, count):
    """Write an LP dealer's ledger: 60 tables, tenths of m3, and a balance on a tenth of it."""
    chance, codes = random.Random(1), list(LP_TABLES)
    with path.open("w", encoding="cp932", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(LP_HEADER)
        for number in customer_numbers(count):
            read_on = date(2025, 2, chance.randint(3, 22))
            previous = chance.randrange(90_000)
            current = previous + int(chance.lognormvariate(4.4, 0.7))
            writer.writerow(
                [
                    number,
                    f"{chance.choice(SURNAMES)}　{chance.choice(GIVEN_NAMES)}",
                    chance.choice(codes),
                    f"{read_on - timedelta(chance.randint(28, 33)):%Y/%m/%d}",
                    f"{read_on:%Y/%m/%d}",
                    *(f"{tenths // 10}.{tenths % 10}" for tenths in (previous, current)),
                    chance.choice([0, 0, 0, 200, 300, 500, 800, 1200]),
                    chance.randint(1000, 30_000) if chance.random() < 0.1 else "",
                ]
            )


def write_price_sheet(path, count):
    lines = ["料金表No,料金表名,基本料金,～5m3,～10m3,～20m3,～30m3,30m3超"]
    for number in range(1, count + 1):
        rates = (str(700 + number % 97 - 30 * step) for step in range(5))
        lines.append(f"{number},料金表{number}号,{1500 + number % 50 * 10},{','.join(rates)}")
    path.write_text("\n".join(lines), "cp932")


def write_five_years(folder, count, has_balances=True):
    """Write an LP dealer's ledger for five years and one month more, as 00.csv to 60.csv."""
    chance = random.Random(1)
    customers = [
        (
            [number, f"{chance.choice(SURNAMES)}　{chance.choice(GIVEN_NAMES)}", f"見本市本町{at}"],
            chance.choice(list(LP_TABLES)),
            chance.randint(3, 22),
            chance.choice([0, 0, 0, 200, 300, 500, 800, 1200]),
            chance.lognormvariate(4.4, 0.7),
        )
        for at, number in enumerate(customer_numbers(count), 1)
    ]
    readings = [chance.randrange(9_000) for _each in customers]
    folder.mkdir()
    for month in range(61):
        with (folder / f"{month:02}.csv").open("w", encoding="cp932", newline="") as file:
            writer = csv.writer(file)
            writer.writerow([*LP_HEADER[:2], "住所", *LP_HEADER[2:]])
            for at, (who, table, day, equipment, usual) in enumerate(customers):
                days = (date(2025 + each // 12, each % 12 + 1, day) for each in (month - 1, month))
                tenths = readings[at], readings[at] + round(usual * chance.uniform(0.7, 1.3))
                readings[at] = tenths[1]
                balance = chance.randint(1000, 30_000) if chance.random() < 0.1 else ""
                figures = (f"{each // 10}.{each % 10}" for each in tenths)
                writer.writerow([*who, table, *days, *figures, equipment, balance * has_balances])


def write_books(folder, count):
    """Write one month as three books with 10 sales to 3 customers, and as one flat ledger."""
    import xlsxwriter

    chance = random.Random(1)
    customers, readings, sales, flat = [], [], [], {}
    for at, number in enumerate(customer_numbers(count), 1):
        name = f"{chance.choice(SURNAMES)}　{chance.choice(GIVEN_NAMES)}"
        terms = chance.choice(list(LP_TABLES)), chance.choice([0, 0, 0, 200, 300, 500, 800, 1200])
        customers.append([number, name, f"見本市{chance.choice(TOWNS)}{at}", *terms])
        read_on, previous = date(2025, 2, chance.randint(3, 22)), chance.randrange(90_000)
        tenths = previous, previous + int(chance.lognormvariate(4.4, 0.7))
        figures = (f"{each // 10}.{each % 10}" for each in tenths)
        readings.append([number, read_on.replace(month=1), read_on, *figures])
        flat[number] = [*customers[-1], *readings[-1][1:], 0]
    for _sale in range(count * 10 // 3):
        number, (item, unit, price) = chance.choice(customers)[0], chance.choice(GOODS)
        day, quantity = date(2025, 1, 23) + timedelta(chance.randrange(31)), chance.randint(1, 40)
        sales.append([day, number, item, quantity, unit, price, quantity * price])
        flat[number][-1] += quantity * price
    standing, read = ["顧客番号", "氏名", "住所", "契約種別", "設備料金"], LP_HEADER[3:7]
    folder.mkdir()
    for name, header, rows in (
        ("customers", standing, customers),
        ("readings", ["顧客番号", *read], readings),
        ("sales", ["日付", "顧客番号", "品名", "数量", "単位", "単価", "金額"], sorted(sales)),
        ("flat", [*standing, *read, "商品代"], flat.values()),
    ):
        with xlsxwriter.Workbook(
            folder / f"{name}.xlsx", {"default_date_format": "yyyy/m/d"}
        ) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate([header, *rows]):
                sheet.write_row(at, 0, row)
