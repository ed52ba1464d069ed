# Government subsidies on city gas, with tax, by reading month of 2024.
format: 1
subsidies:
  2024-01: {yen_per_m3: 15.00, evidence: published, programme: &programme1 電気・ガス価格激変緩和対策事業, url: &url1 "https://denkigas-gekihenkanwa.go.jp/general/", source: &source1 "http://www.kyuden.co.jp/gas_plan_adj.html"}
  2024-02: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2024-03: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2024-04: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2024-05: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2024-06: {yen_per_m3: 7.50, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2024-09: {yen_per_m3: 17.50, evidence: published, programme: &programme2 酷暑乗り切り緊急支援, url: &url2 "https://denkigas-gekihenkanwa.go.jp/", source: &source2 "https://town.chonan.chiba.jp/osirase/42637"}
  2024-10: {yen_per_m3: 17.50, evidence: published, programme: *programme2, url: *url2, source: *source2}
  2024-11: {yen_per_m3: 10.00, evidence: published, programme: *programme2, url: *url2, source: *source2}
