import pytest

BILL = "bill --usage 29"


@pytest.mark.parametrize(
    ("line", "status", "phrase"),
    [
        ("bill --usage -1", 1, "cannot be negative"),
        ("bill --usage=", 1, "is empty"),
        ("bill --usage lots", 1, "not a number"),
        ("bill --usage 99999999999", 1, "out of range"),
        ("bill", 2, "Give --usage"),
        (f"{BILL} --month=", 1, "not a month"),
        (f"{BILL} --month 2022-01", 1, "2019-03 to 2019-04, 2024-11 onward"),
        (
            f"{BILL} --month 2027-02",
            1,
            "--price lng=YEN --price lpg=YEN, or record the notice's prices with 'gasbill "
            "prices add'",
        ),
        (f"{BILL} --plan flor", 1, "Did you mean 'floor-heating'?"),
        (f"{BILL} --plan 床暖房契約", 1, "Unknown plan"),
        (f"{BILL} --utility tokio", 1, "Did you mean 'tokyo'?"),
        (
            f"{BILL} --utility oita --month 2024-02 --plan last-resort",
            1,
            "no known rates for 2024-02",
        ),
        (f"{BILL} --discount stove", 1, "does not offer 'stove'"),
        (f"{BILL} --month 2019-04 --discount electricity", 1, "does not offer"),
        (f"{BILL} --discount electricity --discount でんきセット割", 1, "given twice"),
        (f"{BILL} --plan floor-heating --discount set --discount stove", 1, "set includes it"),
        (f"{BILL} --plan heating --discount heating-plan", 1, "already part of"),
        (f"{BILL} --discount fuel-switch", 1, "fuel-switch=PERCENT"),
        (f"{BILL} --discount fuel-switch=7", 1, "at most 6"),
        (f"{BILL} --discount electricity=5", 1, "fixes the size"),
        (f"{BILL} --plan seasonal-1", 1, "needs --flow"),
        (f"{BILL} --plan industrial --flow 1", 1, "needs --peak-month-usage"),
        (f"{BILL} --flow 5", 1, "does not use --flow"),
        (f"{BILL} --fee paper", 1, "does not offer"),
        (f"{BILL} --price propane=90000", 1, "does not use the feedstock"),
        (f"{BILL} --price 90000", 1, "lng=92320"),
        (f"{BILL} --price lng=90000 --price LNG=90001", 1, "given twice"),
        (f"{BILL} --price lng=90000 --adjustment 1", 2, "cannot be combined"),
        (f"{BILL} --utility oita --adjustment 1", 1, "no formula"),
        (f"{BILL} --subsidy 900", 1, "comes out negative"),
        (f"{BILL} --period move-in", 2, "Give --days"),
        (f"{BILL} --start 2025-02-01", 2, "--start and --end"),
        (f"{BILL} --days 0", 1, "out of range"),
        (f"{BILL} --days 9.5", 1, "whole number"),
        (f"{BILL} --start 2025-02-10 --end 2025-02-01", 1, "Check the dates"),
        (f"{BILL} --start 2025-01-05 --end 2025-02-03 --month 2025-01", 1, "ends in 2025-02"),
        (f"{BILL} --current-reading 5", 2, "cannot be combined"),
        (f"{BILL} --meter-digits 4", 2, "needs --current-reading"),
        ("bill --previous-reading 9990 --current-reading 19", 1, "--meter-digits"),
        ("bill --previous-reading 9990 --current-reading 19 --meter-digits 3", 1, "does not fit"),
        (f"{BILL} --field totl", 2, "Did you mean 'total'?"),
        (f"{BILL} --field total --format csv", 2, "cannot be combined"),
        (f"{BILL} --tariffs nowhere", 1, "nowhere does not exist"),
        (f"{BILL} --lang fr", 2, "en, ja"),
        (f"{BILL} --format xml", 2, "--format cannot be 'xml'"),
        (f"{BILL} extra", 2, "Unexpected argument: extra"),
        (f"{BILL} --month", 2, "--month needs a value"),
        (f"{BILL} --strict=yes", 2, "--strict takes no value"),
        ("bill --usag 1", 2, "Did you mean '--usage'?"),
        ("bil", 2, "Did you mean 'bill'?"),
        ("batch", 2, "FILE is required"),
        ("rates --flow 1", 2, "needs --quick-table"),
        ("rates --quick-table 9..1", 1, "rising range"),
        ("rates --quick-table 0..999999", 1, "at most"),
        ("compare", 2, "Give --usage"),
        ("compare --usage 1 --discount nothing", 1, "None of the plans"),
        ("compare --usage 1 --flow 1", 1, "--business"),
        ("history --from 2025-02 --to 2024-02", 1, "Check --from and --to"),
        ("history --plan flor", 1, "Unknown plan"),
        ("notice --output notice.doc", 2, ".html, .pdf, .md"),
        ("prices add --month 2027-02 --subsidy 1", 2, "--tariffs"),
        ("prices add --month 2027-02 --subsidy 1 --source \udc80", 1, "not readable text"),
        ("batch - --output-encoding idna", 1, "not an encoding"),
        ("prices --tariffs x add --month 2027-02", 2, "after 'add'"),
    ],
)
def test_one_message_and_nothing_on_stdout(run, line, status, phrase):
    result = run(line)
    result.refused(phrase, status=status)
    assert result.err.count("\n") == 1
    japanese = run(f"--lang ja {line}")
    assert japanese.status == status
    assert japanese.err.startswith("エラー: ") or "--lang" in line
