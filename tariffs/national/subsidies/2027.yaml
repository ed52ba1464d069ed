# Government subsidies on city gas, with tax, by reading month of 2027.
format: 1
subsidies:
  2027-01: {yen_per_m3: 4.00, evidence: unverified, programme: &programme1 電気・ガス料金支援, url: &url1 "https://denkigas-gekihenkanwa.go.jp/", source: &source1 {ja: 二次資料1件のみ（公式の資料は未確認）, en: "one secondary account; no official page seen"}}
  2027-02: {yen_per_m3: 18.00, evidence: unverified, programme: *programme1, url: *url1, source: *source1}
  2027-03: {yen_per_m3: 18.00, evidence: unverified, programme: *programme1, url: *url1, source: *source1}
