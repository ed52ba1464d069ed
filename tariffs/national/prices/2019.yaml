# Three-month average import prices, by reading month of 2019.
format: 1
prices:
  2019-01:
    lng: {yen_per_tonne: 61240, evidence: published, source: &source1 "https://kepco.jp/gas/menu_nattoku/seido/past_genryou/month/201901"}
    lpg: {yen_per_tonne: 70680, evidence: published, source: *source1}
    propane: {yen_per_tonne: 70110, evidence: published, source: *source1}
  2019-02:
    lng: {yen_per_tonne: 63310, evidence: published, source: &source2 "https://kepco.jp/gas/menu_nattoku/seido/past_genryou/month/201902"}
    lpg: {yen_per_tonne: 72040, evidence: published, source: *source2}
    propane: {yen_per_tonne: 71240, evidence: published, source: "https://www.shizuokagas.co.jp/news/page_39254.html"}
  2019-03:
    lng: {yen_per_tonne: 64620, evidence: published, source: &source3 {ja: 大東ガス 2019年4月検針分のお知らせ, en: "Daito Gas notice for April 2019"}}
    lpg: {yen_per_tonne: 68750, evidence: published, source: *source3}
  2019-04:
    lng: {yen_per_tonne: 64460, evidence: published, source: *source3}
    lpg: {yen_per_tonne: 61530, evidence: published, source: *source3}
  2019-05:
    lng: {yen_per_tonne: 63850, evidence: estimated, source: &source4 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 54960, evidence: estimated, source: *source4}
  2019-06:
    lng: {yen_per_tonne: 62390, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 53010, evidence: estimated, source: *source4}
  2019-07:
    lng: {yen_per_tonne: 60170, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 54240, evidence: estimated, source: *source4}
  2019-08:
    lng: {yen_per_tonne: 57430, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 57110, evidence: estimated, source: *source4}
  2019-09:
    lng: {yen_per_tonne: 54270, evidence: published, source: &source5 "https://kepco.jp/biz/gas/menu/seido/past_genryou/month/201910/"}
    lpg: {yen_per_tonne: 56550, evidence: published, source: *source5}
  2019-10:
    lng: {yen_per_tonne: 53430, evidence: published, source: *source5}
    lpg: {yen_per_tonne: 53990, evidence: published, source: *source5}
  2019-11:
    lng: {yen_per_tonne: 54160, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 47960, evidence: estimated, source: *source4}
  2019-12:
    lng: {yen_per_tonne: 54030, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 44460, evidence: estimated, source: *source4}
