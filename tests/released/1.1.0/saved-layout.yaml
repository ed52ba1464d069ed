# How to read a file such as ledger.csv. Edit it, and give it as --layout.
format: 1
header: 1  # its line, a list of lines, or none
encoding: utf-8
separator: comma
# dates: reiwa-yymmdd  # only for dates such as 070210: reiwa-yymmdd, heisei-yymmdd, yymmdd, mm/dd/yyyy, dd/mm/yyyy, mm/dd, serial
tariffs: dealer

# Each input, with its column's header or its position from 1.
columns:
  customer: 顧客番号
  name: 氏名
  address: 住所
  previous_reading_date: 前回検針日
  reading_date: 今回検針日
  previous_reading: 前回指針
  current_reading: 今回指針
  equipment: 設備料金  # 500, 0, 1200
  brought-forward: 前月繰越  # 3200, -150
  # Other inputs: utility, month, prices, average_price, adjustment, subsidy, unit_rate, plan,
  # discounts, fees, days, period, start, end, moved_in, moved_out, paid, usage,
  # removed_reading, installed_reading, meter_digits, flow, peak_month_usage

# Columns that pass through unread. A column that is listed nowhere stops the run.
ignore:
  - 地区

# What the office's codes stand for. 'gasbill plans' lists the ids.
# codes:
#   plan: {"01": general, "07": heating}
#   discounts: {"0": none, "9": set}
