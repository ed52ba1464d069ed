# Invented figures, in the keys that version 1.1.0 added.
format: 1
utility: my-lp
name: {ja: わたしのLPガス, en: My LP Gas}
area: 見本市
from: 2025-06
changeover: {date: 2025-06-01, cut: old, basic_charge: by-days}
tax: 税抜
subsidy: none
meter_step: 0.1
adjustment:
  average_price: cp * tts + 6000
  base_price: 65700
  yield: 0.482
  threshold: 2000
plans:
  general:
    name: 一般料金
    basic_charge: 2100
    blocks:
      - {up_to: 5, base_unit_rate: 720}
      - {base_unit_rate: 660}
discounts:
  relief: {name: 県支援, yen_per_m3: 30, cap: 600, until: 2025-06, automatic: true}
  goodwill: {name: 値引, yen: given}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true}
  brought-forward: {name: 前月繰越, yen: given, taxed: false}
payment: {due_days: 50, early_days: 20, late_percent: 3, holidays: banks, base: gas-charge}
