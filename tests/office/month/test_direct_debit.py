"""The request to the bank, and its answer. January's bills are 2,000 and 3,000 yen."""

import json
import os
from pathlib import Path

import pytest

BANK = (
    "payment_method,bank_code,branch_code,account_kind,account_number,account_holder,debit_status"
)
ACCOUNTS = "口座振替,1,23,普通,4567890,あおき しょうじ,1", "口振,9999,001,2,7654321,ｶ)ｲﾉｳｴ,"
ISSUER = """
format: 1
issuer:
  name: 見本ガス
  direct_debit:
    {code: 12345, name: ミホンガス, bank: 5, branch: 67, kind: 当座, account: 89, bank_name: ミホン}
"""
READINGS = {1: ("JAN,100,110", "JAN,200,220"), 2: ("FEB,110,120", "FEB,220,240")}
READINGS[3] = "MAR,120,130", "MAR,240,260"
FIRST, SECOND = "2025-01/debit.txt", "2025-01/debit-2.txt"


@pytest.fixture
def debit(paid_month, write):
    """Run a month with a debit on its 27th. None leaves a row out."""
    write("office/issuer.yaml", ISSUER)

    def debit(number, options="", readings=None, accounts=ACCOUNTS, day=27, **others):
        cells = zip("12", "ab", readings or READINGS[number], accounts, strict=True)
        rows = [",".join(each) for each in cells if each[2]]
        dated = f"--debit-date 2025-{number:02}-{day}" if day else ""
        return paid_month(number, *rows, options=f"{dated} {options}", more=BANK, **others)

    return debit


def test_the_request_to_the_byte(debit, table, record):
    result = debit(1)
    records = [
        f"1910{'0000012345'}{'ﾐﾎﾝｶﾞｽ':40}01270005{'ﾐﾎﾝ':15}067{'':15}20000089",
        f"20001{'':15}023{'':19}14567890{'ｱｵｷ ｼﾖｳｼﾞ':30}00000020001{1:020}0",
        f"29999{'':15}001{'':19}27654321{'ｶ)ｲﾉｳｴ':30}00000030000{2:020}0",
        f"8000002000000005000{'0' * 36}",
        "9",
    ]
    written = Path(f"months/{FIRST}").read_bytes()
    assert written == "".join(f"{each:120}\r\n" for each in records).encode("cp932")
    _header, first, _second, total = table("months/2025-01/debit.xlsx")
    assert first[4:] == ["ｱｵｷ ｼﾖｳｼﾞ", "0001", "023", "普通", "4567890", "1"]
    assert total[:3] == ["Total", "Count: 2", 5000]
    assert record("2025-01")["debits"] == [
        {"file": "debit.txt", "debit_date": "2025-01-27", "count": 2, "total": 5000}
    ]
    assert "Then send debit.txt to the bank" in result.out


def test_the_invoice_says_when_and_how_much_and_no_record_has_the_account(
    debit, printed, run, pages
):
    result = debit(1)
    page = printed("2025-01/invoices")[0]
    assert "Direct debit on 27 Jan 2025 Amount debited 2,000 yen From the account ****890" in page
    assert pages(run("invoices months/2025-01").out)[0] == page
    kept = [
        Path(f"months/2025-01/{name}").read_text("utf-8") for name in ("run.json", "journal.csv")
    ]
    assert [each for each in (page, result.out, result.err, *kept) if "7890" in each] == []


@pytest.mark.parametrize(
    ("day", "words"),
    [
        ("2025-01-15", "cannot follow"),
        ("2025-01-16", None),
        ("2025-01-25", "next on which it is open is 2025-01-27"),
        ("2025-02-11", "closed"),
        ("2025-04-25", None),
        ("2025-04-28", "cannot follow"),
    ],
)
def test_the_day(debit, day, words):
    result = debit(1, f"--debit-date {day}", day=None, status=1 if words else 0)
    assert (words or "") in result.err


@pytest.mark.parametrize(
    ("account", "words"),
    [
        ("1,23,普通,4567890,青木,", "account_holder: A bank's file cannot have '青', '木'"),
        ("1,23,普通,14567890,ｱ,", "account_number: It is not a number of up to 7"),
        ("1,23,普通,456-7890,ｱ,", "account_number"),
        ("9900,10230,普通,14567890,ｱ,", "are not converted"),
        ("みほん,23,普通,4567890,ｱ,", "bank_code"),
        ("1,23,,4567890,ｱ,", "account_kind: A direct debit needs this"),
        ("1,23,貯蓄,4567890,ｱ,", "none of the bank's codes"),
        ("1,23,普通,0,ｱ,", "all zeros"),
        ("1,23,普通,4567890,ｱ,3", "debit_status"),
    ],
)
def test_an_account_that_cannot_be_written_is_a_bad_row(debit, account, words):
    result = debit(1, accounts=(f"口座振替,{account}", ACCOUNTS[1]), status=3)
    assert "rows.csv:2: " in result.err
    assert words in result.err
    assert "7890" not in result.err
    assert not Path(f"months/{FIRST}").exists()


def test_an_account_is_judged_only_when_it_is_debited(debit, bank):
    debit(1, accounts=("振込,x,y,z,?,青木,", ACCOUNTS[1]))
    assert bank.asked(FIRST) == [(2, 3000)]


def test_an_unknown_way_of_paying_is_named_and_nobody_at_all_is_refused(debit):
    coded = [each.replace("口座振替", "1") for each in ACCOUNTS]
    assert "No customer's way" in debit(1, accounts=(coded[0], coded[0]), status=1).err
    assert "way of paying is not 口座振替: '1'" in debit(1, accounts=coded).err


@pytest.mark.parametrize(
    ("numbers", "status"), [(("01-2", "13"), 0), (("01-2", "12"), 3), (("A1", "2"), 3)]
)
def test_a_customers_number_must_be_digits_of_its_own(debit, paid_month, numbers, status):
    rows = (f"{each},n{each},JAN,100,110,{ACCOUNTS[0]}" for each in numbers)
    paid_month(1, *rows, more=BANK, options="--debit-date 2025-01-27", status=status)


def test_the_issuer_must_be_a_biller(debit, write):
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}")
    assert "direct_debit:" in debit(1, status=1).err


def test_the_list_has_the_accounts_and_a_payer_is_debited_once(
    debit, paid_month, customers, bank, printed, table
):
    header = f"customer,name,payer,{BANK}"
    listed = customers(header, f"1,a,9,{ACCOUNTS[1]}", "2,b,9,,,,,,,", f"9,owner,,{ACCOUNTS[0]}")
    given = f"{listed} --debit-date 2025-01-27"
    paid_month(1, "1,a,JAN,100,110", "2,b,JAN,200,220", options=given)
    assert bank.asked(FIRST) == [(9, 5000)]
    assert ["5,000 yen From the account" in each for each in printed("2025-01/invoices")] == [
        True,
        False,
        False,
    ]
    assert "7654321" not in str(table("months/2025-01/bills.xlsx", 1))
    paid_month(
        2, "1,a,FEB,110,120", "2,b,FEB,220,240", options=f"{listed} {bank.answer(FIRST, '0')}"
    )
    assert table("months/2025-02/unpaid.xlsx", 2)[-1][2:] == [5000, 5000, 5000, 5000]


def test_the_ledger_and_the_list_must_have_one_account(debit, customers):
    listed = customers("customer,name,account_number", "1,a,1111111", "2,b,7654321")
    result = debit(1, listed, status=3)
    assert "rows.csv:2: account_number: It differs from the one at list.csv:2" in result.err
    assert "1111111" not in result.err


def test_what_bounced_is_listed_and_asked_for_again(debit, bank, table, balance):
    debit(1)
    debit(2, bank.answer(FIRST, "01"))
    assert bank.asked("2025-02/debit.txt") == [(1, 2000), (2, 6000)]
    assert table("months/2025-02/unpaid.xlsx")[1][-1] == "Short of funds"
    assert table("months/2025-02/unpaid.xlsx", 2)[1][:3] == ["2", "b", 3000]
    assert (balance(1), balance(2)) == (2000, 6000)


def test_a_credit_is_not_debited(debit, bank):
    debit(1)
    debit(2, bank.answer(FIRST, "00"), paid=["2025/2/10,1,2001", "2025/2/10,2,2999"])
    assert bank.asked("2025-02/debit.txt") == [(2, 1)]


def test_an_answer_given_twice_counts_once(debit, bank, balance):
    debit(1)
    answer = bank.answer(FIRST, "00")
    debit(2, f"{answer} {answer}", day=None)
    assert "posted already" in debit(3, answer, day=None).err
    assert balance(1) == 4000
    assert "otherwise than" in debit(3, f"--replace {bank.answer(FIRST, '10')}", status=1).err


def test_an_answer_outlasts_a_correction(debit, bank, balance):
    debit(1)
    debit(2, bank.answer(FIRST, "00"), day=None)
    assert "No bill changed." in debit(2, "--replace", day=None).out
    assert balance(1) == 2000


def test_the_request_is_no_answer(debit):
    debit(1)
    assert "is a request to the bank" in debit(2, f"--payments months/{FIRST}", status=1).err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"0127", b"0128", "has none for that day"),
        (b"0000020 ", b"0000030 ", "These customers differ: 2, 3"),
        (b"20001" + b"0" * 19, b"20011" + b"0" * 19, "The totals in record 4"),
    ],
)
def test_an_answer_must_fit_its_request(debit, bank, old, new, words):
    debit(1)
    answer, path = bank.answer(FIRST, "00"), Path("result.txt")
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    assert words in debit(2, answer, status=1).err


def test_an_answer_for_other_amounts_is_refused(debit, bank):
    debit(1)
    answer = bank.answer(FIRST, "00")
    os.rename("months", "other")
    debit(1, readings=("JAN,100,110", "JAN,200,221"))
    assert "These customers differ: 2." in debit(2, answer, status=1).err


def test_a_debit_that_is_in_the_book_too_is_a_doubt(debit, bank):
    debit(1)
    paid = ["2025/1/27,1,2000", "2025/1/26,2,3000"]
    held = debit(2, f"{bank.answer(FIRST, '00')} --messages json", paid=paid, status=3)
    said = [each for each in map(json.loads, held.err.splitlines()) if each["severity"] == "doubt"]
    assert [(each["kind"], each["customer"]) for each in said] == [("doubtful-payment", "1")]


def test_only_the_answer_is_not_enough_if_the_book_had_lines(debit, bank, month):
    debit(1, paid=["2025/1/20,1,5"])
    result = month(f"rows.csv --replace {bank.answer(FIRST, '00')}")
    assert "has no payments book" in result.err


def test_an_unanswered_request_is_a_doubt_and_is_never_asked_again(debit, bank, printed, balance):
    debit(1)
    assert "--close-debit 2025-01/debit.txt" in debit(2, status=3).err
    debit(2, "--accept-doubts")
    assert bank.asked("2025-02/debit.txt") == [(1, 2000), (2, 3000)]
    assert (
        "The debit of 2,000 yen on 27 Jan 2025 is not taken off" in printed("2025-02/invoices")[0]
    )
    answers = bank.answer(FIRST, "00"), bank.answer("2025-02/debit.txt", "00", "second.txt")
    debit(3, " ".join(answers))
    assert (balance(1), balance(2)) == (2000, 3000)


@pytest.mark.parametrize(("day", "status"), [("2025-02-14", 3), ("2025-02-17", 0)])
def test_a_request_whose_day_is_still_to_come_is_no_doubt(debit, bank, day, status, table):
    debit(1, f"--debit-date {day}", day=None)
    debit(2, status=status)
    if not status:
        assert bank.asked("2025-02/debit.txt") == [(1, 2000), (2, 3000)]
        assert table("months/2025-02/unpaid.xlsx")[1][1] == "Count: 0"


def test_a_request_that_was_never_sent_is_closed(debit, bank):
    debit(1)
    assert "These wait for an answer" in debit(2, "--close-debit debit.txt", status=1).err
    debit(2, f"--close-debit months/{FIRST}")
    assert bank.asked("2025-02/debit.txt") == [(1, 4000), (2, 6000)]


def test_a_correction_asks_only_for_what_is_new(debit, bank, record, balance):
    debit(1)
    sent = Path(f"months/{FIRST}").read_bytes()
    assert "nothing new to ask" in debit(1, "--replace").out
    result = debit(1, "--replace", readings=("JAN,100,112", "JAN,200,219"))
    assert "more than these customers now owe, and the rest will be their credit: '2'" in result.err
    assert (Path(f"months/{FIRST}").read_bytes(), bank.asked(SECOND)) == (sent, [(1, 200)])
    assert {"debit.txt", "debit-2.xlsx"} <= {each["name"] for each in record("2025-01")["outputs"]}
    answers = bank.answer(SECOND, "0"), bank.answer(FIRST, "00", "first.txt")
    debit(2, " ".join(answers), readings=("FEB,112,122", "FEB,219,239"))
    assert (balance(1), balance(2)) == (2000, 2900)


def test_a_correction_before_sending_replaces_the_request(debit, bank):
    debit(1)
    debit(1, f"--replace --close-debit {FIRST}", readings=("JAN,100,110", "JAN,200,219"))
    assert bank.asked(SECOND) == [(1, 2000), (2, 2900)]
    assert not Path(f"months/{FIRST}").exists()
    debit(2, bank.answer(SECOND, "00"), readings=("FEB,110,120", "FEB,219,239"))


def test_each_part_has_a_request_and_one_file_may_answer_both(debit, bank, balance):
    debit(1, "--part", readings=("JAN,100,110", None))
    debit(1)
    assert (bank.asked(FIRST), bank.asked(SECOND)) == ([(1, 2000)], [(2, 3000)])
    bank.answer(FIRST, "0", "a.txt"), bank.answer(SECOND, "2", "b.txt")
    Path("both.txt").write_bytes(Path("a.txt").read_bytes()[:-122] + Path("b.txt").read_bytes())
    debit(2, "--payments both.txt")
    assert (balance(1), balance(2)) == (2000, 6000)


def test_a_correction_of_an_earlier_month_leaves_the_money_to_the_later(debit, bank):
    debit(1, day=None)
    debit(2)
    assert "since a later month has them already" in debit(1, "--replace").err
    assert not Path(f"months/{FIRST}").exists()


def test_requests_that_went_with_a_journal_must_be_closed_by_hand(debit):
    debit(1)
    for name in "journal.csv", "journal.bak":
        Path(f"months/2025-01/{name}").unlink()
    assert "may be asked twice" in debit(1, "--replace", status=1).err
    debit(1, f"--replace --close-debit {FIRST}")


def test_a_debit_alone_begins_the_balances(debit, bank, month, ledger, balance):
    for number in 1, 2:
        rows = (f"{at + 1},n{at},{READINGS[number][at]},{ACCOUNTS[at]}" for at in (0, 1))
        given = bank.answer(FIRST, "01") if number == 2 else "--debit-date 2025-01-27"
        result = month(
            f"{ledger('r.csv', *rows, more=BANK)} --issue-date 2025-0{number}-15 {given}"
        )
        assert result.status == 0, result.err
    assert ("this one has none" in result.err, balance(2)) == (True, 6000)


@pytest.mark.parametrize(
    ("method", "is_debited"),
    [
        ("口座振替（27日）", True),
        ("ゆうちょ自動払込", True),
        ("口座振替(手続中)", False),
        ("郵便振替", False),
    ],
)
def test_a_mandate_that_is_in_doubt_is_named_and_not_debited(debit, bank, method, is_debited):
    result = debit(1, accounts=(ACCOUNTS[0].replace("口座振替", method), ACCOUNTS[1]))
    assert ((1, 2000) in bank.asked(FIRST), "not debited" not in result.err) == (is_debited,) * 2


def test_a_shops_code_is_no_branch(debit, paid_month):
    more = "店舗コード,支払方法,銀行コード,銀行支店コード,預金種目,口座番号,口座名義,新規コード"
    paid_month(1, f"1,a,JAN,100,110,7,{ACCOUNTS[0]}", more=more, options="--debit-date 2025-01-27")
    assert Path(f"months/{FIRST}").read_bytes()[142:145] == b"023"


def test_a_wrong_file_or_a_layouts_table_shows_no_account(debit, write, run):
    debit(1)
    assert "4567890" not in run("layout rows.csv --tariffs office").out
    write("result.csv", "2,0001,023,1,4567890,ｱ,2000\n2,0001,023,1,7654321,ｲ,3000\n")
    assert "4567890" not in debit(2, "--payments result.csv", status=1).err
    assert "is a bank's file" in debit(2, f"months/{FIRST}", status=1).err


@pytest.mark.parametrize(
    ("options", "number"), [("", "4560890"), ("--debit-date 2025-01-28", "4567890")]
)
def test_a_correction_says_if_the_request_has_another_account_or_day(debit, options, number):
    debit(1)
    assert "is not this run's" not in debit(1, "--replace").out
    accounts = ACCOUNTS[0].replace("4567890", number), ACCOUNTS[1]
    assert (
        f"again with --close-debit {FIRST}"
        in debit(1, f"--replace {options}", accounts=accounts).out
    )


def test_an_invoice_explains_a_debit_that_is_not_its_total(debit, printed):
    debit(1)
    debit(1, "--replace", readings=("JAN,100,112", "JAN,200,219"), day=None)
    more, less = printed("2025-01/corrections")
    assert "The other 200 yen is not in this debit." in more
    assert "The 100 yen that is debited too much is carried" in less


def test_a_later_invoice_of_the_month_has_no_earlier_debit(debit, paid_month, printed):
    debit(1)
    closing = f"1,a,2025/1/10,2025/1/14,110,111,2025/1/14,{ACCOUNTS[0]}"
    paid_month(1, closing, more=f"moved_out,{BANK}", options="--part")
    assert "debit" not in printed("2025-01/invoices-part2")[0]


def test_an_earlier_run_whose_debit_does_not_stand_is_named(debit, bank):
    debit(1)
    result = debit(1, f"--part --replace --close-debit {FIRST}", readings=("JAN,100,109", None))
    assert "no debit that still stands: '2'" in result.err
    assert (bank.asked(SECOND), Path(f"months/{FIRST}").exists()) == ([(1, 1900)], False)


def test_a_request_that_equals_a_closed_one_takes_the_answer(debit, bank):
    debit(1)
    debit(1, f"--replace --close-debit {FIRST}")
    assert "Doubts: none" in debit(2, f"{bank.answer(SECOND, '00')} --verbose").err


def test_an_answer_to_a_closed_request_is_a_doubt(debit, bank):
    debit(1)
    debit(2, f"--close-debit {FIRST}", day=None)
    assert "the request was closed" in debit(3, bank.answer(FIRST, "00"), status=3).err


def test_an_answer_for_a_day_after_the_invoices_waits(debit, bank, balance):
    debit(1, "--debit-date 2025-02-17", day=None)
    assert "left for later" in debit(2, bank.answer(FIRST, "00"), day=None).err
    assert balance(1) == 4000


def test_a_new_number_is_not_asked_for_what_the_old_one_was(debit, paid_month):
    debit(1)
    rows = f"11,a,JAN,100,110,{ACCOUNTS[0]}", f"2,b,JAN,200,220,{ACCOUNTS[1]}"
    result = paid_month(
        1, *rows, more=BANK, options="--replace --accept-doubts --debit-date 2025-01-27"
    )
    assert ("under another number: '11'" in result.err, "nothing new" in result.out) == (True, True)


class TestWithAList:
    @pytest.fixture
    def listed(self, debit, paid_month, customers):
        def listed(number, people, *rows, options="", header="customer,name,payer"):
            given = customers(f"{header},{BANK}", *people)
            given += f" --debit-date 2025-{number:02}-27 {options}"
            return paid_month(number, *rows, options=given)

        return listed

    @pytest.mark.parametrize(("before", "after"), [("", "9"), ("9", "")])
    def test_a_new_payer_is_not_asked_for_what_the_old_one_was(self, listed, before, after):
        for payer, options in (before, ""), (after, "--replace --accept-doubts"):
            people = f"1,a,{payer},{ACCOUNTS[0]}", f"2,b,9,{ACCOUNTS[0]}", f"9,owner,,{ACCOUNTS[1]}"
            result = listed(1, people, "1,a,JAN,100,110", "2,b,JAN,200,220", options=options)
        assert "nothing new to ask" in result.out

    def test_a_correction_leaves_a_room_that_is_not_invoiced(self, listed, bank):
        people = f"1,a,9,{ACCOUNTS[0]}", f"2,b,9,{ACCOUNTS[0]}", f"9,owner,,{ACCOUNTS[1]}"
        listed(1, people, "1,a,JAN,100,110", "2,b,JAN,200,220")
        rows, skip = ("1,a,FEB,110,120", "2,b,FEB,220,240"), "--skip customer=2"
        listed(2, people, *rows, options=f"{skip} {bank.answer(FIRST, '1')}")
        assert bank.asked("2025-02/debit.txt") == [(9, 4000)]
        assert "nothing new" in listed(2, people, *rows, options=f"{skip} --replace").out

    @pytest.mark.parametrize(("header", "name"), [("customer,name", "1,小林"), ("customer", "1")])
    def test_a_former_tenants_debt_is_not_taken_from_the_next(
        self, debit, paid_month, listed, bank, header, name
    ):
        paid_month(1, "1,林,JAN,0,10,,2025/1/10")
        listed(2, [f"{name},{ACCOUNTS[0]}"], "1,小林,,2025/2/10,10,25,2025/1/11", header=header)
        assert bank.asked("2025-02/debit.txt") == [(1, 2500)]

    def test_two_tenants_have_their_own_accounts_and_results(
        self, debit, paid_month, listed, bank, data
    ):
        paid_month(1, "1,old,JAN,0,10,,2025/1/10")
        people = f"1,old,2025/1/10,{ACCOUNTS[0]}", f"1,new,,{ACCOUNTS[1]}"
        header = "customer,name,moved_out"
        listed(2, people, "1,new,,2025/2/10,10,20,2025/1/11", header=header)
        answer = bank.answer("2025-02/debit.txt", "10")
        head, first, second, *rest = Path("result.txt").read_bytes().split(b"\r\n")
        assert (first[43:50], second[43:50]) == (b"7654321", b"4567890")
        Path("result.txt").write_bytes(b"\r\n".join([head, second, first, *rest]))
        listed(3, people, "1,new,MAR,20,30", header=header, options=answer)
        assert (data("account 1").json["balance"], bank.asked("2025-03/debit.txt")) == (
            4000,
            [(1, 4000)],
        )


def test_a_former_tenants_corrected_name_is_not_asked_again(debit, paid_month):
    for name, options in ("斉藤", ""), ("斎藤", "--replace"):
        rows = (
            f"1,{name},2024/12/10,2025/1/5,0,10,,2025/1/5,{ACCOUNTS[0]}",
            f"1,c,,2025/1/10,10,12,2025/1/6,,{ACCOUNTS[1]}",
        )
        given = f"--debit-date 2025-01-27 {options}"
        result = paid_month(1, *rows, more=f"moved_in,moved_out,{BANK}", options=given)
    assert ("nothing new to ask" in result.out, "asks for more" in result.err) == (True, False)


@pytest.mark.parametrize(("results", "is_shown"), [("00", False), ("01", True)])
def test_the_banks_answer_is_news_only_if_a_debit_bounced(debit, bank, results, is_shown):
    debit(1)
    assert ("Bounced: " in debit(2, bank.answer(FIRST, results)).err) == is_shown
