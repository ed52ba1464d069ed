format: 1
widths: [4, 2, 6, 6, 5, 5]
dates: reiwa-yymmdd
tariffs: dealer
columns:
  customer: 1
  plan: 2
  previous_reading_date: 3
  reading_date: 4
  previous_reading: 5
  current_reading: 6
codes:
  plan: {"01": general}
