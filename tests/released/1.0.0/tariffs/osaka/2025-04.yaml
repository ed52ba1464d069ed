format: 1
utility: osaka
name: {ja: 大阪ガス, en: Osaka Gas}
source: >-
  https://home.osakagas.co.jp/price/adjustment/index.html
  https://wwwe5.osakagas.co.jp/custserv/ryokinhyo1001.html?VIEW=P
from: 2025-04
confirmed_through: 2025-05
tax: included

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
      ja: 大阪ガスは支援額をLNG価格の引き下げで反映するため、1m3あたり0.1円ほど差が出ることがあります。お知らせの支援後調整額を --adjustment に指定し、--subsidy 0 としてください。
      en: Osaka Gas passes the subsidy on through its LNG price, so rates can differ by about 0.1 yen/m3. Give the notice's net figure as --adjustment, with --subsidy 0.

printed:
  - {month: 2025-05, average_price: 97000}
  - {month: 2025-05, unit_rates: {A: 204.12, B: 173.83, C: 168.41, D: 164.02, E: 156.86, F: 155.93, G: 149.63, H: 149.31}}
  - {month: 2025-05, given: {usage: 30}, total: 6579}
  - {month: 2025-04, given: {usage: 30, adjustment: 24.59, subsidy: 0}, total: 6438}
