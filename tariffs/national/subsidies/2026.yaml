# Government subsidies on city gas, with tax, by reading month of 2026.
format: 1
subsidies:
  2026-02: {yen_per_m3: 18.00, evidence: published, programme: &programme1 電気・ガス料金負担軽減支援事業, url: &url1 "https://denkigas-gekihenkanwa.go.jp/", source: &source1 "https://wakaintroduction.com/2026/01/05/2026-denki-gasu-nebiki"}
  2026-03: {yen_per_m3: 18.00, evidence: published, programme: *programme1, url: *url1, source: "https://www.chikushi-gas.co.jp/news/detail.php?id=314"}
  2026-04: {yen_per_m3: 6.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2026-08: {yen_per_m3: 14.00, evidence: unverified, programme: &programme2 電気・ガス料金支援, url: &url2 "https://denkigas-gekihenkanwa.go.jp/", source: &source2 {ja: 二次資料1件のみ（公式の資料は未確認）, en: "one secondary account; no official page seen"}}
  2026-09: {yen_per_m3: 18.00, evidence: unverified, programme: *programme2, url: *url2, source: *source2}
  2026-10: {yen_per_m3: 14.00, evidence: unverified, programme: *programme2, url: *url2, source: *source2}
