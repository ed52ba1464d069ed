format: 1
utility: oita
name: {ja: 大分瓦斯, en: Oita Gas}
aliases: [大分ガス]
area: {ja: 大分瓦斯供給区域, en: Oita Gas's area}
source: {ja: 大分瓦斯 2024年3月検針分のお知らせ, en: Oita Gas notice for March 2024 readings}
from: 2024-03
until: 2024-03
tax: included
standard_usage: 17

adjustment: unpublished   # the rates below are final, with the national subsidy already off
change_from_previous_month: 3.83

# "&name" marks a row or figure that other plans share, and "*name" reuses it.
plans:
  general:
    name: {ja: 一般料金, en: General}
    aliases: [一般, ガス小売供給約款]
    bands:
      - &first-band {name: A, up_to: 20, basic_charge: 753.50, unit_rate: 247.87}
      - {name: B, up_to: 245, basic_charge: 1111.00, unit_rate: 229.95}
      - {name: C, basic_charge: 4857.60, unit_rate: 214.66}

  hot-water:
    name: {ja: 温水ホッとぷらん, en: Hot water}
    aliases: [家庭用温水システム契約]
    condition: {ja: 家庭用温水システム契約。ガス温水システムをお使いの方, en: A home gas hot-water system}
    bands:
      - *first-band
      - {name: B, up_to: 50, basic_charge: 1650.00, unit_rate: 203.00}
      - {name: C, basic_charge: 3520.00, unit_rate: 165.59}

  cogeneration:
    name: {ja: 発電湯～わくぷらん, en: Cogeneration}
    aliases: [家庭用コージェネレーションシステム契約]
    condition: {ja: 家庭用コージェネレーションシステムをお使いの方, en: A home cogeneration system}
    basic_charge: 3190.00
    unit_rate: 96.35

  last-resort:
    name: {ja: 最終保障供給約款, en: Last-resort supply}
    condition: {ja: どの小売事業者とも契約がない方, en: Customers who have no other supply contract}
    bands:
      - {name: A, up_to: 20, basic_charge: 904.20, unit_rate: 300.31}
      - {name: B, up_to: 245, basic_charge: 1333.20, unit_rate: 278.83}
      - {name: C, basic_charge: 5829.12, unit_rate: 260.46}

discounts:
  eco-jozu:
    name: {ja: エコジョーズ割引, en: Eco-Jozu discount}
    percent: 5
    plans: [general, hot-water]
    condition: {ja: 家庭用高効率給湯器契約。高効率給湯器をお使いの方, en: A high-efficiency water heater}
  heater:
    name: {ja: ストーブ・ファンヒーター割引, en: Heater discount}
    percent: 3
    months: 12-4
    plans: [general, hot-water]
    condition: {ja: 家庭用ガス暖房契約。ガスストーブかガスファンヒーターをお使いの方, en: A gas stove or fan heater}

printed:
  - {month: 2024-03, given: {usage: 17}, total: 4967}
