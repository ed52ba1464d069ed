format: 1
utility: flat-step
name: A dealer with made-up figures
from: 2026-10
tax: Excluded
subsidy: none
meter_step: 0.1
adjustment: {by_month: {2026-10: 10}}
rounding: {subtotal: none}
plans:
  general:
    basic_charge: 1700
    blocks:
      - {up_to: 0.9, base_unit_rate: 0, adjusted: false}
      - {base_unit_rate: 621}
fees:
  repair: {yen: given, part: other}
payment: {due_date: {day: 29, months_after: 2}, holidays: banks, extra_holidays: [12-29, 12-30]}
