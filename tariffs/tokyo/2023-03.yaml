format: 1
utility: tokyo
name: {ja: 東京ガス, en: Tokyo Gas}
area: {ja: 東京地区, en: Tokyo area}
source: >-
  https://home.tokyo-gas.co.jp/gas/ryokin/keisan.html
  https://www.tokyo-gas.co.jp/news/press/20220721-02.html
from: 2023-03
until: 2026-10
confirmed_through: 2026-02
tax: included
standard_usage: 30

adjustment:
  weights: {lng: 0.9479, lpg: 0.0546}
  base_price: 57250
  price_cap: 156200
  rate_per_100_yen: 0.081

plans:
  general:
    name: {ja: 一般料金（東京地区）, en: General (Tokyo area)}
    aliases: [一般, 一般料金]
    bands:
      - {name: A, up_to: 20, basic_charge: 759.00, base_unit_rate: 145.31}
      - {name: B, up_to: 80, basic_charge: 1056.00, base_unit_rate: 130.46}
      - {name: C, up_to: 200, basic_charge: 1232.00, base_unit_rate: 128.26}
      - {name: D, up_to: 500, basic_charge: 1892.00, base_unit_rate: 124.96}
      - {name: E, up_to: 800, basic_charge: 6292.00, base_unit_rate: 116.16}
      - {name: F, basic_charge: 12452.00, base_unit_rate: 108.46}

caveats:
  - kind: unverified-figure
    about: adjustment
    message:
      ja: 東京ガスの算定式は、上限額を除き二次資料によるものです。
      en: Apart from the cap, Tokyo Gas's formula is from a secondary source.
    advice:
      ja: 同社のお知らせでご確認ください。
      en: Check it against a notice.
  - kind: unverified-figure
    bands: [A, C, D, E, F]
    message:
      ja: 東京ガスの料金表は、B表を除き二次資料によるものです。
      en: Apart from band B, Tokyo Gas's table is from a secondary source.
    advice:
      ja: 同社の料金表でご確認ください。
      en: Check it against a notice.

printed:
  - {month: 2024-12, given: {usage: 30, adjustment: 0, subsidy: 0}, total: 4969}
  # 2026-02 was printed as 18.18 below January. February is right, but January's LPG price is an
  # estimate, which makes it 18.26. The published one lies between 76,620 and 78,440.
