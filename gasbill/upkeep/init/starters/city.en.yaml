# One revision of a tariff. The figures are an example, taken from Daito Gas's general plan:
# replace each with the one in your notice, then run `gasbill check` on this folder.
format: 1
utility: my-gas               # the id for --utility
name: {ja: わたしのガス, en: My Gas}
# source: Our notice of rates  # printed at the foot of `gasbill notice`
from: 2024-12                 # the first reading month; `until` would give the last
confirmed_through: 2025-02    # later months get a caveat; move this on with each notice
tax: included                 # or excluded
subsidy: national             # none for LP and community gas
standard_usage: 29            # m3 a month, for the notice's standard household

adjustment:                   # `adjustment: none` for fixed rates
  weights: {lng: 0.9479, lpg: 0.0546}
  base_price: 56160           # yen per tonne
  rate_per_100_yen: 0.081     # before tax
  # price_cap: 156200

plans:
  general:
    name: {ja: 一般料金, en: General}
    bands:                    # the usage picks one band; up_to is inclusive, and the last has none
      - {name: A, up_to: 20, basic_charge: 1239.70, base_unit_rate: 162.93}
      - {name: B, up_to: 80, basic_charge: 1729.20, base_unit_rate: 138.45}
      - {name: C, basic_charge: 2191.20, base_unit_rate: 132.68}

# discounts:
#   stove: {name: Stove discount, percent: 3, plans: [general]}

printed:                      # figures from your notice, which `gasbill check` recomputes
  - {month: 2025-02, average_price: 92540, adjustment: 32.34}
  - {month: 2025-02, unit_rates: {A: 185.27, B: 160.79, C: 155.02}}
  - {month: 2025-02, given: {usage: 29}, total: 6392}

caveats:                      # delete this once the figures are your own
  - kind: unverified-figure
    message: This tariff still holds the starter's example figures.
