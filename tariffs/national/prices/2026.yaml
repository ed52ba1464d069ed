# Three-month average import prices, by reading month of 2026.
format: 1
prices:
  2026-01:
    lng: {yen_per_tonne: 82880, evidence: published, source: "http://www.gas.city.sendai.jp/family/charge/01/index.php"}
    lpg: {yen_per_tonne: 78570, evidence: estimated, source: &source1 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    butane: {yen_per_tonne: 83970, evidence: published, source: "http://www.gas.city.sendai.jp/family/charge/01/index.php"}
  2026-02:
    lng: {yen_per_tonne: 82650, evidence: estimated, source: {ja: "電気料金のお知らせ（10円単位に丸めた値）: https://www.kyuden.co.jp/business/menu/adjustment-kouatsu202602.html", en: "electricity notice, rounded to 10 yen: https://www.kyuden.co.jp/business/menu/adjustment-kouatsu202602.html"}}
    lpg: {yen_per_tonne: 77880, evidence: estimated, source: *source1}
  2026-03:
    lng: {yen_per_tonne: 83930, evidence: published, source: &source2 "https://www.akishimagas.co.jp/citygas_price_adjust/old_plans"}
    lpg: {yen_per_tonne: 78430, evidence: published, source: *source2}
  2026-04:
    lng: {yen_per_tonne: 85940, evidence: published, source: *source2}
    lpg: {yen_per_tonne: 81040, evidence: published, source: *source2}
  2026-05:
    lng: {yen_per_tonne: 86250, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 84580, evidence: estimated, source: *source1}
  2026-06:
    lng: {yen_per_tonne: 87000, evidence: estimated, source: &source3 {ja: 財務省貿易統計（当初の公表値）から算出, en: "computed from Ministry of Finance trade statistics, figures as first released"}}
    lpg: {yen_per_tonne: 88840, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 88790, evidence: estimated, source: *source3}
  2026-07:
    lng: {yen_per_tonne: 87440, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 98270, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 97970, evidence: estimated, source: *source3}
  2026-08:
    lng: {yen_per_tonne: 91540, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 109570, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 110100, evidence: estimated, source: *source3}
  2026-09:
    lng: {yen_per_tonne: 93150, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 122130, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 120930, evidence: estimated, source: *source3}
  2026-10:
    lng: {yen_per_tonne: 100400, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 124870, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 123050, evidence: estimated, source: *source3}
  2026-11:
    lng: {yen_per_tonne: 106660, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 119880, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 117090, evidence: estimated, source: *source3}
  2026-12:
    lng: {yen_per_tonne: 116780, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 114400, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 111220, evidence: estimated, source: *source3}
