# Government subsidies on city gas, with tax, by reading month of 2023.
format: 1
subsidies:
  2023-02: {yen_per_m3: 30.00, evidence: published, programme: &programme1 電気・ガス価格激変緩和対策事業, url: &url1 "https://denkigas-gekihenkanwa.go.jp/general/", source: &source1 "http://www.kyuden.co.jp/gas_plan_adj.html"}
  2023-03: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-04: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-05: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-06: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-07: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-08: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-09: {yen_per_m3: 30.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-10: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-11: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2023-12: {yen_per_m3: 15.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
