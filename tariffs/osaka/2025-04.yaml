format: 1
utility: osaka
name: {ja: 大阪ガス, en: Osaka Gas}
area: {ja: 大阪ガス供給区域, en: Osaka Gas's area}
source: >-
  https://home.osakagas.co.jp/price/adjustment/index.html
  https://wwwe5.osakagas.co.jp/custserv/ryokinhyo1001.html?VIEW=P
from: 2025-04
confirmed_through: 2025-05
tax: included
subsidy: through-price

adjustment:
  weights: {lng: 0.9476, lpg: 0.0569}
  base_price: 64090
  price_cap: 177860
  rate_per_100_yen: 0.081

plans:
  general:
    name: {ja: 一般料金, en: General}
    aliases: [一般]
    bands:
      - {name: A, up_to: 20, basic_charge: 759.00, base_unit_rate: 174.81}
      - {name: B, up_to: 50, basic_charge: 1364.81, base_unit_rate: 144.52}
      - {name: C, up_to: 100, basic_charge: 1635.74, base_unit_rate: 139.10}
      - {name: D, up_to: 200, basic_charge: 2074.72, base_unit_rate: 134.71}
      - {name: E, up_to: 350, basic_charge: 3506.75, base_unit_rate: 127.55}
      - {name: F, up_to: 500, basic_charge: 3834.72, base_unit_rate: 126.62}
      - {name: G, up_to: 1000, basic_charge: 6981.94, base_unit_rate: 120.32}
      - {name: H, basic_charge: 7307.87, base_unit_rate: 120.00}

caveats:
  - kind: assumed-rule
    about: subsidy
    message:
      ja: 大阪ガスが支援額を反映する方法は、公表された料金から逆算したものです。
      en: The rule by which Osaka Gas passes the subsidy on is derived from its published rates.

printed:
  - {month: 2025-05, average_price: 97000}
  - {month: 2025-05, unit_rates: {A: 204.12, B: 173.83, C: 168.41, D: 164.02, E: 156.86, F: 155.93, G: 149.63, H: 149.31}}
  - {month: 2025-05, given: {usage: 30}, total: 6579}
  - {month: 2025-04, given: {usage: 30}, net_adjustment: 24.59, total: 6438}
  - {month: 2025-08, net_adjustment: 14.34}
