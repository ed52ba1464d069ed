format: 1
utility: my-lp
name: 見本プロパン
from: 2026-10
confirmed_through: 2026-11
tax: excluded
adjustment: none
subsidy: none
meter_step: 0.1
plans:
  general: {basic_charge: 1800, base_unit_rate: 600}
fees:
  carried: {name: 前月繰越, yen: given, part: balance}
