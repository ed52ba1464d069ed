format: 1
utility: sala
name: {ja: サーラエナジー, en: Sala Energy}
area: {ja: サーラエナジー供給区域, en: Sala Energy's area}
source: >-
  https://www.salaenergy.co.jp/news/ryokin202509/index.html
  https://www.salaenergy.co.jp/news/ryokin202602/index.html
from: 2025-08
confirmed_through: 2026-02
tax: included
standard_usage: 29

adjustment: unpublished   # its weights were not seen; these rates have the subsidy off already

plans:
  general:
    name: {ja: 一般料金, en: General}
    aliases: [一般]
    bands:
      - name: A
        up_to: 22
        basic_charge: 902.00
        unit_rate: {2025-08: 223.64, 2025-09: 219.86, 2026-01: 226.12, 2026-02: 207.94}
      - name: B
        up_to: 232
        basic_charge: 1119.80
        unit_rate: {2025-08: 213.72, 2025-09: 209.94, 2026-01: 216.20, 2026-02: 198.02}
      - name: C
        basic_charge: 2192.30
        unit_rate: {2025-08: 209.10, 2025-09: 205.32, 2026-01: 211.58, 2026-02: 193.40}

printed:
  - {month: 2025-08, given: {usage: 29}, total: 7317}
  - {month: 2025-09, given: {usage: 29}, total: 7208}
  - {month: 2026-01, given: {usage: 29}, total: 7389}
  - {month: 2026-02, given: {usage: 29}, total: 6862}
