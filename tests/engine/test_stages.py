"""What makes the engine safe to extend: a hashable basis, and lines that explain themselves."""

from decimal import Decimal

from gasbill.calculator import Calculator
from gasbill.engine import gas
from gasbill.inputs.table import typed_request
from gasbill.loading.catalog import Catalog
from gasbill.model.lines import Line, phrase


def test_bills_share_a_basis_unless_their_gas_differs():
    calculator = Calculator(Catalog())

    def bases(*changes):
        requests = (typed_request({"month": "2025-02", "usage": 29} | each) for each in changes)
        return {calculator.bill(request).gas.basis for request in requests}

    readings = {"usage": None, "previous_reading": 100, "current_reading": 129}
    assert len(bases({}, {"days": 25}, {"days": 35}, {"discounts": "electricity"}, readings)) == 1
    assert len(bases({}, {"days": 24}, {"usage": 30}, {"plan": "heating"}, {"subsidy": 0})) == 5


def test_a_new_line_before_the_subtotal_is_explained_as_itself(run, data, monkeypatch):
    def add_two_lines(draft):
        draft.lines.append(Line("meter_rent", phrase("Meter rent"), Decimal("100.5")))
        draft.lines.append(Line("rebate", phrase("Rebate"), -30))

    *charges, subtotal = gas.GAS_STEPS
    monkeypatch.setattr(gas, "GAS_STEPS", (*charges, add_two_lines, subtotal))
    explanation = run("bill --usage 29 --month 2025-02 --explain").out
    assert "1,729.20 + 160.79 × 29 + Meter rent 100.50 - Rebate 30.00 = 6,462.61" in explanation
    bill = data("bill --usage 29 --month 2025-02").json
    assert (bill["basic_charge"], bill["total"], bill["tax"]) == ("1729.20", 6462, 587)
