format: 1
utility: oita
name: {ja: 大分瓦斯, en: Oita Gas}
aliases: [大分ガス]
area: {ja: 大分瓦斯供給区域, en: Oita Gas's area}
source: {ja: 大分瓦斯 2024年3月検針分のお知らせ, en: Oita Gas notice for March 2024 readings}
from: 2024-02
until: 2024-02
tax: included
standard_usage: 17

adjustment: unpublished   # the rates below are final, with the national subsidy already off

# "&name" marks a row or figure that other plans share, and "*name" reuses it.
plans:
  general:
    name: {ja: 一般料金, en: General}
    aliases: [一般, ガス小売供給約款]
    bands:
      - &first-band {name: A, up_to: 20, basic_charge: 753.50, unit_rate: 244.04}
      - {name: B, up_to: 245, basic_charge: 1111.00, unit_rate: 226.12}
      - {name: C, basic_charge: 4857.60, unit_rate: 210.83}

  hot-water:
    name: {ja: 温水ホッとぷらん, en: Hot water}
    aliases: [家庭用温水システム契約]
    condition: {ja: 家庭用温水システム契約。ガス温水システムをお使いの方, en: A home gas hot-water system}
    bands:
      - *first-band
      - {name: B, up_to: 50, basic_charge: 1650.00, unit_rate: 199.17}
      - {name: C, basic_charge: 3520.00, unit_rate: 161.76}

  cogeneration:
    name: {ja: 発電湯～わくぷらん, en: Cogeneration}
    aliases: [家庭用コージェネレーションシステム契約]
    condition: {ja: 家庭用コージェネレーションシステムをお使いの方, en: A home cogeneration system}
    basic_charge: 3190.00
    unit_rate: 92.52

  # last-resort is left out: its February rates are not known.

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

caveats:
  - kind: unverified-figure
    message:
      ja: 2024年2月の料金表は、3月の料金表と公表された変動額3.83円から逆算した値です。
      en: February 2024's table is derived from March's and the printed rise of 3.83 yen.
    advice:
      ja: 2月のお知らせでご確認ください。
      en: Check it against February's notice.

printed:
  - {month: 2024-02, given: {usage: 17}, total: 4902}
