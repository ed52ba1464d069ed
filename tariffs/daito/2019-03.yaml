format: 1
utility: daito
name: {ja: 大東ガス, en: Daito Gas}
area: {ja: 大東ガス供給区域, en: Daito Gas's area}
source:
  ja: 大東ガス 2019年4月検針分のお知らせ（選択約款）
  en: Daito Gas notice for April 2019 readings (optional plans)
from: 2019-03
until: 2019-04
tax: included

adjustment:
  weights: {lng: 0.9479, lpg: 0.0546}
  base_price: 56160
  base_prices: {lng: 56190, lpg: 53100}
  rate_per_100_yen: 0.081

# "&name" marks a row or figure that other plans share, and "*name" reuses it.
# "<<: *name" reuses a row, except for the keys written beside it.
plans:
  general:
    name: {ja: 一般ガス供給約款, en: General}
    aliases: [一般, 一般料金, 一般契約]
    bands:
      - &first-band {name: A, up_to: 20, basic_charge: 785.16, base_unit_rate: 159.96}
      - &second-band {name: B, up_to: 80, basic_charge: 1265.76, base_unit_rate: 135.93}
      - {name: C, up_to: 200, basic_charge: 1719.36, base_unit_rate: 130.26}
      - {name: D, up_to: 500, basic_charge: 2925.36, base_unit_rate: 124.23}
      - {name: E, up_to: 800, basic_charge: 5365.36, base_unit_rate: 119.35}
      - {name: F, basic_charge: 10101.36, base_unit_rate: 113.43}

  bath-dryer:
    name: {ja: 家庭用ガス温水浴室暖房乾燥機契約, en: Bathroom dryer}
    condition: {ja: ガス温水式の浴室暖房乾燥機をお使いの方, en: A gas hot-water bathroom heater and dryer}
    same_as: general

  heating:
    name: {ja: 家庭用ガス暖房契約, en: Gas heating}
    condition: {ja: ガス暖房機器をお使いの方, en: A gas heater}
    same_as: general

  floor-heating:
    name: {ja: 家庭用ガス温水床暖房契約, en: Floor heating}
    condition: {ja: ガス温水床暖房をお使いの方, en: Gas hot-water floor heating}
    seasons:
      12-4:
        bands:
          - *first-band
          - &winter-band {name: B, up_to: 60, basic_charge: 1351.76, base_unit_rate: 131.63}
          - {name: C, basic_charge: 2779.16, base_unit_rate: 107.84}
      5-11:
        bands:
          - *first-band
          - {<<: *second-band, up_to: 29}
          - {name: C, basic_charge: 1950.74, base_unit_rate: 112.31}

  home-aircon:
    name: {ja: 家庭用空調契約, en: Home air conditioning}
    condition: {ja: 家庭用のガス空調機器をお使いの方, en: A gas air conditioner}
    seasons:
      12-3:
        bands:
          - *first-band
          - {<<: *winter-band, up_to: 75}
          - {name: C, basic_charge: 3228.26, base_unit_rate: 106.61}
      4-11:
        bands:
          - *first-band
          - {name: B, up_to: 38, basic_charge: 1368.36, base_unit_rate: 130.80}
          - {name: C, basic_charge: 3215.16, base_unit_rate: 82.20}

  cogeneration:
    name: {ja: 家庭用コージェネレーションシステム契約, en: Cogeneration}
    condition: {ja: 家庭用コージェネレーションシステムをお使いの方, en: A home cogeneration system}
    seasons:
      12-3:
        bands:
          - *first-band
          - {name: B, up_to: 50, basic_charge: 1733.76, base_unit_rate: 112.53}
          - {name: C, basic_charge: 3105.76, base_unit_rate: 85.09}
      4-11:
        bands:
          - *first-band
          - {name: B, basic_charge: 2464.16, base_unit_rate: 76.01}

  small-aircon:
    name: {ja: 小型空調契約, en: Small air conditioning}
    customers: business
    condition: {ja: 小型のガス空調機器をお使いの方, en: A small gas air conditioner}
    seasons:
      4-11:
        bands:
          - &small-a {name: A, up_to: 60, basic_charge: 1627.50, base_unit_rate: 89.26}
          - &small-b {name: B, up_to: 100, basic_charge: 1886.70, base_unit_rate: 84.94}
          - &small-c {name: C, basic_charge: 2534.70, base_unit_rate: 78.46}
      12-3:
        bands:
          - {<<: *small-a, base_unit_rate: 104.38}
          - {<<: *small-b, base_unit_rate: 100.06}
          - {<<: *small-c, base_unit_rate: 93.58}

  summer-aircon:
    name: {ja: 空調夏期契約, en: Summer air conditioning}
    customers: business
    condition: {ja: ガス空調機器をお使いの方, en: Gas air conditioning}
    seasons:
      4-11:
        flow_charge: 738.72
        bands:
          - {name: A, up_to: 800, basic_charge: 1944.00, base_unit_rate: 74.91}
          - {name: B, up_to: 5000, basic_charge: 4536.00, base_unit_rate: 71.67}
          - {name: C, basic_charge: 26136.00, base_unit_rate: 67.35}
      12-3: {same_as: general}

  large-ghp:
    name: {ja: 大規模GHP契約, en: Large gas heat pump}
    customers: business
    condition: {ja: 大規模なガスヒートポンプをお使いの方, en: A large gas heat pump}
    basic_charge: 91800.00
    seasons:
      4-11: {base_unit_rate: 69.51}
      12-3: {base_unit_rate: 74.52}

  seasonal-1:
    name: {ja: 業務用季節別契約 その1, en: Commercial seasonal 1}
    customers: business
    basic_charge: &seasonal-basic 10800.00
    flow_charge: &seasonal-flow 540.00
    seasons:
      4-11: {base_unit_rate: 73.13}
      12-3: {base_unit_rate: 83.92}

  seasonal-2:
    name: {ja: 業務用季節別契約 その2, en: Commercial seasonal 2}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 76.17}
      12-3: {base_unit_rate: 86.96}

  seasonal-3:
    name: {ja: 業務用季節別契約 その3, en: Commercial seasonal 3}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 78.11}
      12-3: {base_unit_rate: 88.90}

  seasonal-4:
    name: {ja: 業務用季節別契約 その4, en: Commercial seasonal 4}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 80.04}
      12-3: {base_unit_rate: 90.83}

  industrial:
    name: {ja: 産業用契約, en: Industrial}
    customers: business
    basic_charge: 14040.00
    flow_charge: 540.00
    peak_month_charge: 3.84
    base_unit_rate: 69.47

discount_rules: {cap_per_percent: 635, at_zero_usage: false}
discounts:
  bath-dryer-plan:
    name: {ja: 浴室暖房乾燥機契約の割引, en: Bathroom dryer plan discount}
    percent: 3
    plans: [bath-dryer]
    automatic: true
  heating-plan:
    name: {ja: ガス暖房契約の割引, en: Gas heating plan discount}
    percent: 3
    months: 12-4
    plans: [heating]
    automatic: true
  stove:
    name: {ja: コンロ割, en: Stove discount}
    percent: 3
    plans: [floor-heating]
  bath-dryer:
    name: {ja: バス乾割, en: Bathroom dryer discount}
    percent: 3
    plans: [floor-heating]
  set:
    name: {ja: セット割, en: Set discount}
    combines: [stove, bath-dryer]
    plans: [floor-heating]

caveats:
  - kind: unverified-figure
    plans: [general]
    message:
      ja: 2019年の一般料金表は推定値で、お知らせでは確認できていません。
      en: The 2019 general table is derived and was not seen in a notice.
    advice:
      ja: 当時の料金表でご確認ください。
      en: Check it against one of that year.

printed:
  - {month: 2019-03, average_price: 65010, price_change: 8800, adjustment: 7.69}
  - {month: 2019-03, given: {plan: floor-heating, season: 12-4}, unit_rates: {A: 167.65, B: 139.32, C: 115.53}}
  - {month: 2019-03, given: {plan: floor-heating, season: 5-11}, unit_rates: {A: 167.65, B: 143.62, C: 120.00}}
  - {month: 2019-04, average_price: 64460, price_change: 8300, adjustment: 7.26}
  - {month: 2019-04, given: {plan: floor-heating, season: 12-4}, unit_rates: {A: 167.22, B: 138.89, C: 115.10}}
  - {month: 2019-04, given: {plan: floor-heating, season: 5-11}, unit_rates: {A: 167.22, B: 143.19, C: 119.57}}
