format: 1
utility: daito
name: {ja: 大東ガス, en: Daito Gas}
area: {ja: 大東ガス供給区域, en: Daito Gas's area}
source:
  ja: 大東ガス 2024年12月検針分のお知らせ（選択約款、11月分の単位料金を併記）
  en: Daito Gas notice for December 2024 readings (optional plans), which prints November's unit rates
from: 2024-11
until: 2024-11
tax: included
standard_usage: 29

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
      - &first-band {name: A, up_to: 20, basic_charge: 799.70, base_unit_rate: 162.93}
      - &second-band {name: B, up_to: 80, basic_charge: 1289.20, base_unit_rate: 138.45}
      - {name: C, up_to: 200, basic_charge: 1751.20, base_unit_rate: 132.68}
      - {name: D, up_to: 500, basic_charge: 2979.53, base_unit_rate: 126.53}
      - {name: E, up_to: 800, basic_charge: 5464.72, base_unit_rate: 121.56}
      - {name: F, basic_charge: 10288.43, base_unit_rate: 115.53}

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
          - &winter-band {name: B, up_to: 60, basic_charge: 1376.79, base_unit_rate: 134.06}
          - {name: C, basic_charge: 2830.63, base_unit_rate: 109.84}
      5-11:
        bands:
          - *first-band
          - {<<: *second-band, up_to: 29}
          - {name: C, basic_charge: 1986.87, base_unit_rate: 114.40}

  home-aircon:
    name: {ja: 家庭用空調契約, en: Home air conditioning}
    condition: {ja: 家庭用のガス空調機器をお使いの方, en: A gas air conditioner}
    seasons:
      12-3:
        bands:
          - *first-band
          - {<<: *winter-band, up_to: 75}
          - {name: C, basic_charge: 3288.04, base_unit_rate: 108.59}
      4-11:
        bands:
          - *first-band
          - {name: B, up_to: 38, basic_charge: 1393.70, base_unit_rate: 133.23}
          - {name: C, basic_charge: 3274.70, base_unit_rate: 83.73}

  cogeneration:
    name: {ja: 家庭用コージェネレーションシステム契約, en: Cogeneration}
    condition: {ja: 家庭用コージェネレーションシステムをお使いの方, en: A home cogeneration system}
    seasons:
      12-3:
        bands:
          - *first-band
          - {name: B, up_to: 50, basic_charge: 1765.87, base_unit_rate: 114.62}
          - {name: C, basic_charge: 3163.28, base_unit_rate: 86.66}
      4-11:
        bands:
          - *first-band
          - {name: B, basic_charge: 2509.79, base_unit_rate: 77.41}

  small-aircon:
    name: {ja: 小型空調契約, en: Small air conditioning}
    customers: business
    condition: {ja: 小型のガス空調機器をお使いの方, en: A small gas air conditioner}
    seasons:
      4-11:
        bands:
          - &small-a {name: A, up_to: 60, basic_charge: 1657.64, base_unit_rate: 90.91}
          - &small-b {name: B, up_to: 100, basic_charge: 1921.64, base_unit_rate: 86.51}
          - &small-c {name: C, basic_charge: 2581.64, base_unit_rate: 79.91}
      12-3:
        bands:
          - {<<: *small-a, base_unit_rate: 106.31}
          - {<<: *small-b, base_unit_rate: 101.91}
          - {<<: *small-c, base_unit_rate: 95.31}

  summer-aircon:
    name: {ja: 空調夏期契約, en: Summer air conditioning}
    customers: business
    condition: {ja: ガス空調機器をお使いの方, en: Gas air conditioning}
    seasons:
      4-11:
        flow_charge: 752.40
        bands:
          - {name: A, up_to: 800, basic_charge: 1980.00, base_unit_rate: 76.30}
          - {name: B, up_to: 5000, basic_charge: 4620.00, base_unit_rate: 73.00}
          - {name: C, basic_charge: 26620.00, base_unit_rate: 68.60}
      12-3: {same_as: general}

  large-ghp:
    name: {ja: 大規模GHP契約, en: Large gas heat pump}
    customers: business
    condition: {ja: 大規模なガスヒートポンプをお使いの方, en: A large gas heat pump}
    basic_charge: 93500.00
    seasons:
      4-11: {base_unit_rate: 70.80}
      12-3: {base_unit_rate: 75.90}

  seasonal-1:
    name: {ja: 業務用季節別契約 その1, en: Commercial seasonal 1}
    customers: business
    basic_charge: &seasonal-basic 11000.00
    flow_charge: &seasonal-flow 550.00
    seasons:
      4-11: {base_unit_rate: 74.49}
      12-3: {base_unit_rate: 85.48}

  seasonal-2:
    name: {ja: 業務用季節別契約 その2, en: Commercial seasonal 2}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 77.58}
      12-3: {base_unit_rate: 88.57}

  seasonal-3:
    name: {ja: 業務用季節別契約 その3, en: Commercial seasonal 3}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 79.56}
      12-3: {base_unit_rate: 90.55}

  seasonal-4:
    name: {ja: 業務用季節別契約 その4, en: Commercial seasonal 4}
    customers: business
    basic_charge: *seasonal-basic
    flow_charge: *seasonal-flow
    seasons:
      4-11: {base_unit_rate: 81.53}
      12-3: {base_unit_rate: 92.52}

  industrial:
    name: {ja: 産業用契約, en: Industrial}
    customers: business
    basic_charge: 14300.00
    flow_charge: 550.00
    peak_month_charge: 3.91
    base_unit_rate: 70.76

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
  electricity:
    name: {ja: でんきセット割, en: Electricity bundle discount}
    percent: 2
    plans: [general, bath-dryer, heating, floor-heating, home-aircon, cogeneration, small-aircon]
    condition:
      ja: 付帯契約「割引プラス」。同じ場所で大東ガスの電気もご契約の方（小型空調契約は家庭用に限る）
      en: An add-on, for Daito Gas electricity at the same address; on small-aircon, household use only
  fuel-switch:
    name: {ja: 他燃料切替割, en: Fuel switch discount}
    max_percent: 6   # only the upper limit is legible in the notice, so the user states the rate
    plans: [general, bath-dryer, heating, floor-heating]
    condition:
      ja: 付帯契約「割引プラス」。切替工事をお申込みのうえ、2022年4月1日以降に他の燃料から都市ガスに切り替えたご家庭（36か月間）
      en: An add-on for 36 months, for homes that ordered the work and switched to city gas from another fuel on or after 1 April 2022

caveats:
  - kind: unverified-figure
    about: basic_charge
    message:
      ja: 2024年11月の基本料金は、値上げ後の12月の額から逆算した値です。
      en: November 2024's basic charges are derived from December's, which had risen.
    advice:
      ja: 11月の検針票でご確認ください。
      en: Check them against a November bill.
  - kind: unverified-figure
    about: unit_rate
    plans: [general]
    message:
      ja: 2024年11月の一般料金の基準単位料金は、12月と同じとみなしています。
      en: November 2024's general base rates are taken to be December's.
    advice:
      ja: 11月のお知らせでご確認ください。
      en: Check them against November's notice.
  - kind: unverified-figure
    discounts: [electricity, fuel-switch]
    message:
      ja: 2024年11月の割引プラスの条件は、12月と同じとみなしています。
      en: November 2024's add-on discounts are taken to be December's.
    advice:
      ja: ご契約内容でご確認ください。
      en: Check them against the contract.

printed:
  - {month: 2024-11, average_price: 94910, price_change: 38700, adjustment: 34.48, net_adjustment: 24.48}
  - {month: 2024-11, given: {plan: floor-heating, season: 12-4}, unit_rates: {A: 187.41, B: 158.54, C: 134.32}}
  - {month: 2024-11, given: {plan: floor-heating, season: 5-11}, unit_rates: {A: 187.41, B: 162.93, C: 138.88}}
