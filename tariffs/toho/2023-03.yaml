format: 1
utility: toho
name: {ja: 東邦ガス, en: Toho Gas}
area: {ja: 東邦ガス供給区域, en: Toho Gas's area}
source: >-
  https://www.tohogas.co.jp/corporate-n/press/1254723_1342.html
  https://www.tohogas.co.jp/corporate-n/press/1248025_1342.html
  https://www.tohogas.co.jp/corporate-n/press/1235073_1342.html
  https://www.tohogas.co.jp/corporate-n/press/1234423_1342.html
  https://www.tohogas.co.jp/corporate-n/press/1212423_1342.html
from: 2023-03
confirmed_through: 2025-12
tax: included
standard_usage: 29

adjustment:
  weights: {lng: 0.9576, lpg: 0.0466}
  base_price: 83350   # the printed cap / 1.6
  price_cap: 133360
  rate_per_100_yen: 0.081

plans:
  general:
    name: {ja: 一般料金, en: General}
    aliases: [一般]
    bands:
      - {name: A, up_to: 20, basic_charge: 759.00, base_unit_rate: 210.52}
      - {name: B, up_to: 50, basic_charge: 1588.88, base_unit_rate: 169.03}
      - {name: C, up_to: 100, basic_charge: 1833.33, base_unit_rate: 164.14}
      - {name: D, up_to: 250, basic_charge: 2077.77, base_unit_rate: 161.70}
      - {name: E, up_to: 500, basic_charge: 2648.14, base_unit_rate: 159.41}
      - {name: F, basic_charge: 7109.25, base_unit_rate: 150.49}

caveats:
  - kind: unverified-figure
    about: [unit_rate, adjustment]
    message:
      ja: 東邦ガスの基準平均原料価格、調整単価、基準単位料金は、公表された単位料金から逆算した値です。
      en: Toho Gas's base price, rate and base unit rates are derived from the unit rates that it printed.
    advice:
      ja: 同社のお知らせでご確認ください。
      en: Check them against a notice.

printed:
  - {month: 2023-03, unit_rates: {A: 225.07, B: 183.58, C: 178.69, D: 176.25, E: 173.96, F: 165.04}}
  - {month: 2025-01, unit_rates: {A: 218.53, B: 177.04, C: 172.15, D: 169.71, E: 167.42, F: 158.50}}
  - {month: 2025-02, unit_rates: {A: 208.80, B: 167.31, C: 162.42, D: 159.98, E: 157.69, F: 148.77}}
  - {month: 2025-02, change_from_previous_month: -9.73}
  - {month: 2025-12, given: {average_price: 84180}, unit_rates: {A: 211.23, B: 169.74, C: 164.85, D: 162.41, E: 160.12, F: 151.20}}
  - {month: 2025-12, given: {average_price: 84180, usage: 29}, total: 6511}
