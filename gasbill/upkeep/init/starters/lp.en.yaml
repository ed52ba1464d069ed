# An LP gas dealer's tariff. Every figure is made up: replace each with your own, then run
# `gasbill check` on this folder.
format: 1
utility: my-lp                # the id for --utility
name: {ja: わたしのLPガス, en: My LP Gas}
from: 2025-04                 # the first reading month
tax: excluded                 # or included, for every amount in this file
subsidy: none                 # the national subsidy does not cover LP gas
meter_step: 0.1               # readings are cut to 0.1 m3
standard_usage: 10            # m3 a month, for the notice's standard household

adjustment: none              # fixed rates; or one of the two forms below
# adjustment:                 # listed each month, with `gasbill prices add --adjustment`
#   by_month: {2025-04: 12.5}
# adjustment:                 # your own formula, with `gasbill prices add --price cp=...`
#   average_price: (cp_before + cp) / 2 * tts + freight
#   base_price: 65700         # yen per tonne
#   yield: 0.482              # m3 per kg

plans:
  general:
    name: {ja: 一般料金, en: General}
    basic_charge: 2000
    blocks:                   # each row prices its own slice of the usage
      - {up_to: 5, base_unit_rate: 700}
      - {up_to: 20, base_unit_rate: 650}
      - {base_unit_rate: 600}

fees:
  equipment:                  # a bill must show it, even at 0; a column 設備料金 holds the amounts
    name: {ja: 設備料金, en: Equipment charge}
    yen: given
    automatic: true
    part: equipment
  brought-forward:
    name: {ja: 前月繰越, en: Brought forward}
    yen: given
    part: balance             # not taxed, and no sale

proration:                    # a period up to or from so many days is prorated. Check your terms
  regular: {up_to: 24, from: 36}
  moving: {up_to: 29, from: 36}

rounding:
  tax: {to: 1, mode: toward-zero}   # or half-up, or away-from-zero to round up

# payment: {due_days: 30, holidays: banks}

printed:                      # a bill that you worked out yourself, which `gasbill check` recomputes
  - {month: 2025-04, given: {usage: 12.3, fees: {equipment: 500}}, tax: 1074, total: 11819}

caveats:                      # delete this once the figures are your own
  - kind: unverified-figure
    message: This tariff still holds the starter's example figures.
