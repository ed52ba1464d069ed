format: 1
utility: kepco
name: {ja: 関電ガス, en: Kansai Electric}
aliases: [関西電力]
area: {ja: 大阪ガス供給区域, en: Osaka Gas's area}
source: >-
  https://biz.kepco.jp/gas/menu/ryoukin/202209
  https://kepco.jp/gas/menu_nattoku
  https://biz.kepco.jp/gas/seido/genryou/202411
from: 2019-11
until: 2025-11
confirmed_through: 2024-11
tax: included

adjustment:   # Osaka Gas's weights and rate, which give every printed month below
  weights: {lng: 0.9476, lpg: 0.0569}
  base_price: 64090
  rate_per_100_yen: 0.081

plans:
  nattoku:
    name: {ja: なっトクプラン, en: Nattoku plan}
    bands:
      - {name: A, up_to: 20, basic_charge: 758.90, base_unit_rate: 158.77}
      - {name: B, up_to: 50, basic_charge: 1262.33, base_unit_rate: 133.66}
      - {name: C, up_to: 100, basic_charge: 1266.83, base_unit_rate: 133.53}
      - {name: D, up_to: 200, basic_charge: 1683.41, base_unit_rate: 129.34}
      - {name: E, up_to: 350, basic_charge: 3043.33, base_unit_rate: 122.52}
      - {name: F, up_to: 500, basic_charge: 3353.47, base_unit_rate: 121.61}
      - {name: G, up_to: 1000, basic_charge: 6357.69, base_unit_rate: 115.58}
      - {name: H, basic_charge: 6673.44, base_unit_rate: 115.27}

discounts:
  electricity:
    name: {ja: 電気セット割, en: Electricity bundle discount}
    percent: 3
discount_rules: {base: before-adjustment}
rounding:
  discount: {to: 1, mode: away-from-zero}

caveats:
  - kind: unverified-figure
    about: adjustment
    message:
      ja: 関電ガスの構成係数と調整単価は、大阪ガスと同じものとして計算しています。
      en: Kansai Electric's weights and rate are taken to be Osaka Gas's.
    advice:
      ja: 同社のお知らせでご確認ください。
      en: Check them against a notice.
  - kind: unverified-figure
    about: unit_rate
    bands: [A, C, D, E, F, G, H]
    message:
      ja: 関電ガスの基準単位料金は、B表を除き、公表された単位料金から逆算した値です。
      en: Apart from band B, Kansai Electric's base unit rates are derived from the unit rates that it printed.
    advice:
      ja: 同社の料金表でご確認ください。
      en: Check them against its table.

printed:
  - {month: 2019-11, given: {usage: 31, adjustment: -9.00, discounts: [electricity]}, discount: 163, total: 4963}
  - {month: 2021-02, adjustment: -27.72}
  - {month: 2021-06, average_price: 47130, adjustment: -15.06}
  - {month: 2021-07, average_price: 47080, adjustment: -15.15}
  - {month: 2022-08, adjustment: 30.02, unit_rates: {A: 188.79, B: 163.68, C: 163.55, D: 159.36, E: 152.54, F: 151.63, G: 145.60, H: 145.29}}
  - {month: 2022-09, given: {adjustment: 34.39}, unit_rates: {A: 193.16, B: 168.05, C: 167.92, D: 163.73, E: 156.91, F: 156.00, G: 149.97, H: 149.66}}
  - {month: 2022-12, average_price: 141110, adjustment: 68.60}
  - {month: 2023-01, average_price: 150370, adjustment: 76.80}
  - {month: 2024-10, average_price: 94450, adjustment: 26.99, net_adjustment: 9.49}
  - {month: 2024-11, average_price: 95100, adjustment: 27.62, net_adjustment: 17.62}
