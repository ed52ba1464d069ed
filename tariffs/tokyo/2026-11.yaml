format: 1
utility: tokyo
name: {ja: 東京ガス, en: Tokyo Gas}
area: {ja: 東京地区, en: Tokyo area}
source:
  ja: 東京ガスのお知らせ（2026年4月28日、8月28日、9月29日）を引用した公開資料と報道
  en: Public code that quotes Tokyo Gas's notices of 2026-04-28, 2026-08-28 and 2026-09-29, and one news report
from: 2026-11
confirmed_through: 2026-11
tax: included
standard_usage: 30

adjustment: unpublished   # the new formula was not seen, and the old one does not give these rates

plans:
  general:
    name: {ja: 一般料金（東京地区）, en: General (Tokyo area)}
    aliases: [一般, 一般料金]
    bands:
      - {name: A, up_to: 20, basic_charge: 909, unit_rate: {2026-11: 190.94}}
      - {name: B, up_to: 80, basic_charge: 1206, unit_rate: {2026-11: 176.09}}
      - {name: C, up_to: 200, basic_charge: 1382, unit_rate: {2026-11: 173.89}}
      - {name: D, up_to: 500, basic_charge: 2042, unit_rate: {2026-11: 170.59}}
      - {name: E, up_to: 800, basic_charge: 6442, unit_rate: {2026-11: 161.79}}
      - {name: F, basic_charge: 12602, unit_rate: {2026-11: 154.09}}

caveats:
  - kind: unverified-figure
    message:
      ja: 東京ガスの2026年11月検針分からの料金表は、二次資料によるものです。
      en: Tokyo Gas's table from November 2026 is from a secondary source.
    advice:
      ja: 同社のお知らせでご確認ください。
      en: Check it against a notice.

printed:
  - {month: 2026-11, given: {usage: 30}, total: 6488}
