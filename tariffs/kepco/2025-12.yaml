format: 1
utility: kepco
name: {ja: 関電ガス, en: Kansai Electric}
aliases: [関西電力]
area: {ja: 大阪ガス供給区域, en: Osaka Gas's area}
source: https://kepco.jp/gas/menu_nattoku
from: 2025-12
confirmed_through: 2026-02
tax: included

adjustment:   # Osaka Gas's weights and rate
  weights: {lng: 0.9476, lpg: 0.0569}
  base_price: 64090
  rate_per_100_yen: 0.081

plans:
  nattoku:
    name: {ja: なっトクプラン, en: Nattoku plan}
    known_up_to: 1000   # band H was not seen
    bands:
      - {name: A, up_to: 20, basic_charge: 735.13, base_unit_rate: 154.00}
      - {name: B, up_to: 50, basic_charge: 1223.46, base_unit_rate: 129.65}
      - {name: C, up_to: 100, basic_charge: 1227.82, base_unit_rate: 129.52}
      - {name: D, up_to: 200, basic_charge: 1631.90, base_unit_rate: 125.45}
      - {name: E, up_to: 350, basic_charge: 2951.03, base_unit_rate: 118.84}
      - {name: F, up_to: 500, basic_charge: 3251.86, base_unit_rate: 117.96}
      - {name: G, basic_charge: 6165.95, base_unit_rate: 112.11}

caveats:
  - kind: unverified-figure
    about: [basic_charge, unit_rate, adjustment]
    message:
      ja: 関電ガスのこの料金表は、改定月が二次資料によるもので、算定式と基準単位料金は公表された単位料金から逆算した値です。
      en: This Kansai Electric revision's first month is from a secondary source, and its formula and base unit rates are derived from the unit rates that it printed.
    advice:
      ja: 同社のお知らせでご確認ください。
      en: Check them against a notice.

# The page names no month. Of the two with a subsidy of 18 yen, only 2026-02 has its adjustment.
printed:
  - {month: 2026-02, unit_rates: {A: 152.57, B: 128.22, C: 128.09, D: 124.02, E: 117.41, F: 116.53, G: 110.68}}
  - {month: 2026-02, given: {subsidy: 0}, unit_rates: {A: 170.57, B: 146.22, C: 146.09, D: 142.02, E: 135.41, F: 134.53, G: 128.68}}
