# How to read a file such as november.csv. Edit it, and give it as --layout.
format: 1
header: 1  # its line, a list of lines, or none
encoding: utf-8
separator: comma
# dates: reiwa-yymmdd  # only for dates such as 070210: reiwa-yymmdd, heisei-yymmdd, yymmdd, mm/dd/yyyy, dd/mm/yyyy, mm/dd, serial
tariffs: dealer

# Each input, with its column's header or its position from 1.
columns:
  customer: お客様番号
  plan: 料金表No  # 1, 2
  current_reading: 今回指針
  # Other inputs: utility, month, prices, average_price, adjustment, subsidy, unit_rate,
  # discounts, fees, reading_date, previous_reading_date, moved_in, moved_out, days, period,
  # start, end, suspended_days, paid, usage, previous_reading, removed_reading,
  # installed_reading, meter_digits, multiplier, other_usage, estimated, previous_usage,
  # previous_estimate, flow, peak_month_usage, own_basic_charge, own_unit_rate, name, address,
  # postcode, payment_method

# Columns that pass through, with a warning in any month when they bear on a bill.
watch:
  - 供給区分
  - 備考

# Columns that never change a bill. A column that is listed nowhere stops the run.
ignore:

# Which rows are billed.
# only: {種別: [ガス]}
skip:
  供給区分: [休止]

# What the office's codes stand for. 'gasbill plans' lists the ids.
# codes:
#   plan: {"01": general, "07": heating}
#   discounts: {"0": none, "9": set}
