import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from gasbill.loading.catalog import BUNDLED
from gasbill.loading.fields import Field
from gasbill.loading.schema import schema

# Between them and the bundled files, every kind of mapping is written.
FILES = {
    "lp": """{format: 1, utility: x, name: x, from: 2025-02, tax: 税抜,
        changeover: {date: 2025-02-03, cut: old},
        adjustment: {by_month: {2025-02: 1}}, fees: {f: {yen: given}},
        plans: {p: {basic_charge: 1, blocks: [{base_unit_rate: 1}]}},
        payment: {due_days: 1, late_interest: {percent_per_day: 0.1}},
        proration: {regular: {up_to: 1, from: 2}, moving: {up_to: 1, from: 2}}}""",
    "slip": """{format: 1, utility: y, name: y, from: 2025-02, tax: included,
        adjustment: unpublished, payment: {due_date: {day: 1, months_after: 1}},
        plans: {p: {seasons: {1-12: {basic_charge: 1, blocks: [{unit_rate: {2025-02: 1}}]}}}}}""",
    "prices": "{format: 1, prices: {2025-02: {cp: {value: 1}}}}",
    "listed": """{format: 1, utility: z, name: z, from: 2025-02, tax: included,
        adjustment: {by_month: {2025-02: {yen_per_m3: 1, accepted: true}}},
        plans: {p: {basic_charge: 1, base_unit_rate: 1}}}""",
    "issuer": """{format: 1, issuer: {name: x, window: {left: 20}, notice: {opening: x},
        direct_debit: {code: 1, name: A, bank: 1, branch: 1, kind: 1, account: 1}}}""",
    "layout": "{format: 1, columns: {usage: 1}, codes: {plan: {a: b}}}",
    "office": "{format: 1, office: {customers: a.xlsx, next_keep: [a], sum_meters: true}}",
}


def key_sets(part):
    if isinstance(part, dict) and part.get("additionalProperties") is False:
        yield frozenset(part["properties"])
    for child in (
        part.values() if isinstance(part, dict) else part if isinstance(part, list) else ()
    ):
        yield from key_sets(child)


def test_the_schema_and_the_loader_have_the_same_keys(write, run, monkeypatch):
    expected, expect = set(), Field.expect

    def recording(field, required, optional=""):
        if field and field.key != "base_prices":
            expected.add(frozenset(f"{required} {optional}".split()))
        return expect(field, required, optional)

    monkeypatch.setattr(Field, "expect", recording)
    for name, text in FILES.items():
        write(f"d/{name}.yaml", text)
    assert [run(line).status for line in ("check d", "check")] == [0, 0]
    described = set(key_sets(schema()))
    # Where the loader's keys depend on the rest of the file, the schema has them all at once.
    assert [keys for keys in expected if not any(keys <= other for other in described)] == []
    assert [
        keys
        for keys in described
        if keys != frozenset().union(*(each for each in expected if each <= keys))
    ] == []


@pytest.mark.parametrize("options", ["", "--kind lp", "--kind lp --lang ja"])
def test_init_points_to_a_schema_that_its_files_fit(run, options):
    run(f"init d {options}")
    assert run("check d --strict").status == 0
    for path in Path("d").rglob("*.yaml"):
        text = path.read_text("utf-8")
        pointed = json.loads(
            (path.parent / text.splitlines()[0].partition("$schema=")[2]).read_text("utf-8")
        )
        jsonschema.validate(yaml.safe_load(text), pointed)
    assert pointed == json.loads(run("schema").out)


def test_files_fit_and_a_misspelt_key_does_not():
    validator = jsonschema.Draft7Validator(schema())
    for text in (*FILES.values(), *(path.read_text("utf-8") for path in BUNDLED.rglob("*.yaml"))):
        validator.validate(json.loads(json.dumps(yaml.safe_load(text), default=str)))
    assert not validator.is_valid(yaml.safe_load(FILES["issuer"].replace("name", "nmae")))


@pytest.mark.parametrize(
    ("word", "is_known"),
    [
        *(
            (word, True)
            for word in ("excluded", "Excluded", "INCLUDED", "ｅｘｃｌｕｄｅｄ", "税抜")
        ),
        *((word, False) for word in ("exclude", "excludedd", "not excluded", "1")),
    ],
)
def test_a_word_is_taken_as_the_loader_takes_it(tariff, run, word, is_known):
    path = tariff(f"tax: {word}\nadjustment: None\nsubsidy:\nrounding: {{subtotal: }}")
    fits = jsonschema.Draft7Validator(schema()).is_valid(yaml.safe_load(path.read_text("utf-8")))
    assert (fits, run("check", path).status == 0) == (is_known, is_known)
