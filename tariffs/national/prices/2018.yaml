# Three-month average import prices, by reading month of 2018.
format: 1
prices:
  2018-01:
    lng: {yen_per_tonne: 46640, evidence: estimated, source: &source1 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 52840, evidence: estimated, source: *source1}
  2018-02:
    lng: {yen_per_tonne: 46150, evidence: estimated, source: {ja: "電気料金のお知らせ（10円単位に丸めた値）: https://www4.tepco.co.jp/ep/corporate/adjust2/backnumber/1802.html", en: "electricity notice, rounded to 10 yen: https://www4.tepco.co.jp/ep/corporate/adjust2/backnumber/1802.html"}}
    lpg: {yen_per_tonne: 60570, evidence: estimated, source: *source1}
  2018-03:
    lng: {yen_per_tonne: 46560, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 65920, evidence: estimated, source: *source1}
  2018-04:
    lng: {yen_per_tonne: 48290, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 68050, evidence: estimated, source: *source1}
  2018-05:
    lng: {yen_per_tonne: 49950, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 67330, evidence: estimated, source: *source1}
  2018-06:
    lng: {yen_per_tonne: 51500, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 63060, evidence: estimated, source: *source1}
  2018-07:
    lng: {yen_per_tonne: 52170, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 58970, evidence: estimated, source: *source1}
  2018-08:
    lng: {yen_per_tonne: 53180, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 56890, evidence: estimated, source: *source1}
  2018-09:
    lng: {yen_per_tonne: 54500, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 58170, evidence: estimated, source: *source1}
  2018-10:
    lng: {yen_per_tonne: 55820, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 62070, evidence: estimated, source: *source1}
  2018-11:
    lng: {yen_per_tonne: 57170, evidence: published, source: &source2 "https://biz.kepco.jp/gas/seido/genryou/201812"}
    lpg: {yen_per_tonne: 65180, evidence: published, source: *source2}
  2018-12:
    lng: {yen_per_tonne: 58850, evidence: published, source: *source2}
    lpg: {yen_per_tonne: 67690, evidence: published, source: *source2}
