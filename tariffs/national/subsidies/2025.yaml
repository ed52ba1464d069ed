# Government subsidies on city gas, with tax, by reading month of 2025.
format: 1
subsidies:
  2025-02: {yen_per_m3: 10.00, evidence: published, programme: &programme1 電気・ガス料金負担軽減支援事業, url: &url1 "https://denkigas-gekihenkanwa.go.jp/", source: {ja: 大東ガス 2025年2月検針分のお知らせ, en: "Daito Gas notice for February 2025"}}
  2025-03: {yen_per_m3: 10.00, evidence: published, programme: *programme1, url: *url1, source: &source1 "https://hojyokin-portal.jp/columns/denki_gas_hojyo"}
  2025-04: {yen_per_m3: 5.00, evidence: published, programme: *programme1, url: *url1, source: *source1}
  2025-08: {yen_per_m3: 8.00, evidence: published, programme: *programme1, url: *url1, source: &source2 "https://sutoene-service.jp/?p=107229"}
  2025-09: {yen_per_m3: 10.00, evidence: published, programme: *programme1, url: *url1, source: *source2}
  2025-10: {yen_per_m3: 8.00, evidence: published, programme: *programme1, url: *url1, source: *source2}
