# Government subsidies on city gas, with tax, by reading month.
format: 1
subsidies_known_through: 2027-03   # up to here, a month that is not listed had none
subsidies:
  2023-02: {yen_per_m3: 30.00, evidence: published, programme: &programme1 電気・ガス価格激変緩和対策事業, source: &source1 "http://www.kyuden.co.jp/gas_plan_adj.html"}
  2023-03: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-04: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-05: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-06: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-07: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-08: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-09: {yen_per_m3: 30.00, evidence: published, programme: *programme1, source: *source1}
  2023-10: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2023-11: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2023-12: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-01: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-02: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-03: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-04: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-05: {yen_per_m3: 15.00, evidence: published, programme: *programme1, source: *source1}
  2024-06: {yen_per_m3: 7.50, evidence: published, programme: *programme1, source: *source1}
  2024-09: {yen_per_m3: 17.50, evidence: published, programme: &programme2 酷暑乗り切り緊急支援, source: &source2 "https://town.chonan.chiba.jp/osirase/42637"}
  2024-10: {yen_per_m3: 17.50, evidence: published, programme: *programme2, source: *source2}
  2024-11: {yen_per_m3: 10.00, evidence: published, programme: *programme2, source: *source2}
  2025-02: {yen_per_m3: 10.00, evidence: published, programme: &programme3 電気・ガス料金負担軽減支援事業, source: {ja: 大東ガス 2025年2月検針分のお知らせ, en: "Daito Gas notice for February 2025"}}
  2025-03: {yen_per_m3: 10.00, evidence: published, programme: *programme3, source: &source3 "https://hojyokin-portal.jp/columns/denki_gas_hojyo"}
  2025-04: {yen_per_m3: 5.00, evidence: published, programme: *programme3, source: *source3}
  2025-08: {yen_per_m3: 8.00, evidence: published, programme: *programme3, source: &source4 "https://sutoene-service.jp/?p=107229"}
  2025-09: {yen_per_m3: 10.00, evidence: published, programme: *programme3, source: *source4}
  2025-10: {yen_per_m3: 8.00, evidence: published, programme: *programme3, source: *source4}
  2026-02: {yen_per_m3: 18.00, evidence: published, programme: *programme3, source: &source5 "https://wakaintroduction.com/2026/01/05/2026-denki-gasu-nebiki"}
  2026-03: {yen_per_m3: 18.00, evidence: published, programme: *programme3, source: "https://www.chikushi-gas.co.jp/news/detail.php?id=314"}
  2026-04: {yen_per_m3: 6.00, evidence: published, programme: *programme3, source: *source5}
  2026-08: {yen_per_m3: 14.00, evidence: unverified, programme: &programme4 電気・ガス料金支援, source: &source6 {ja: 二次資料1件のみ（公式の資料は未確認）, en: "one secondary account; no official page seen"}}
  2026-09: {yen_per_m3: 18.00, evidence: unverified, programme: *programme4, source: *source6}
  2026-10: {yen_per_m3: 14.00, evidence: unverified, programme: *programme4, source: *source6}
  2027-01: {yen_per_m3: 4.00, evidence: unverified, programme: *programme4, source: *source6}
  2027-02: {yen_per_m3: 18.00, evidence: unverified, programme: *programme4, source: *source6}
  2027-03: {yen_per_m3: 18.00, evidence: unverified, programme: *programme4, source: *source6}
