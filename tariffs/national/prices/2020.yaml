# Three-month average import prices, by reading month of 2020.
format: 1
prices:
  2020-01:
    lng: {yen_per_tonne: 53720, evidence: estimated, source: &source1 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 42950, evidence: estimated, source: *source1}
  2020-02:
    lng: {yen_per_tonne: 52870, evidence: published, source: &source2 "https://biz.kepco.jp/gas/otsu/menu/genryou/202003"}
    lpg: {yen_per_tonne: 44260, evidence: published, source: *source2}
  2020-03:
    lng: {yen_per_tonne: 52980, evidence: published, source: *source2}
    lpg: {yen_per_tonne: 48340, evidence: published, source: *source2}
  2020-04:
    lng: {yen_per_tonne: 52960, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 51700, evidence: estimated, source: *source1}
  2020-05:
    lng: {yen_per_tonne: 52880, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 53610, evidence: estimated, source: *source1}
  2020-06:
    lng: {yen_per_tonne: 52880, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 51340, evidence: estimated, source: *source1}
  2020-07:
    lng: {yen_per_tonne: 52700, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 46070, evidence: estimated, source: *source1}
  2020-08:
    lng: {yen_per_tonne: 52360, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 39680, evidence: estimated, source: *source1}
  2020-09:
    lng: {yen_per_tonne: 50520, evidence: published, source: "https://www.shizuokagas.co.jp/gas/rate/calc/adj.html/"}
    lpg: {yen_per_tonne: 36830, evidence: estimated, source: *source1}
    propane: {yen_per_tonne: 36080, evidence: published, source: "https://www.shizuokagas.co.jp/gas/rate/calc/adj.html/"}
  2020-10:
    lng: {yen_per_tonne: 46050, evidence: published, source: &source3 {ja: 関西電力（大津）2020年11月分のガス料金のお知らせ, en: "Kansai Electric (Otsu) gas notice for November 2020"}}
    lpg: {yen_per_tonne: 36970, evidence: published, source: *source3}
  2020-11:
    lng: {yen_per_tonne: 39770, evidence: published, source: *source3}
    lpg: {yen_per_tonne: 38370, evidence: published, source: *source3}
  2020-12:
    lng: {yen_per_tonne: 34360, evidence: estimated, source: {ja: "電気料金のお知らせ（10円単位に丸めた値）: https://www4.tepco.co.jp/ep/corporate/adjust2/backnumber/2012.html", en: "electricity notice, rounded to 10 yen: https://www4.tepco.co.jp/ep/corporate/adjust2/backnumber/2012.html"}}
    lpg: {yen_per_tonne: 39670, evidence: estimated, source: *source1}
