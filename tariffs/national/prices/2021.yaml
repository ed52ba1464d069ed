# Three-month average import prices, by reading month of 2021.
format: 1
prices:
  2021-01:
    lng: {yen_per_tonne: 31580, evidence: estimated, source: &source1 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 41010, evidence: estimated, source: *source1}
  2021-02:
    lng: {yen_per_tonne: 32140, evidence: published, source: &source2 "https://kepco.jp/gas/otsu/menu_nattoku/seido/past_genryou/month/202103"}
    lpg: {yen_per_tonne: 42890, evidence: published, source: *source2}
  2021-03:
    lng: {yen_per_tonne: 35330, evidence: published, source: *source2}
    lpg: {yen_per_tonne: 45820, evidence: published, source: *source2}
  2021-04:
    lng: {yen_per_tonne: 40080, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 50850, evidence: estimated, source: *source1}
  2021-05:
    lng: {yen_per_tonne: 44990, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 56230, evidence: estimated, source: *source1}
  2021-06:
    lng: {yen_per_tonne: 46060, evidence: published, source: &source3 "https://biz.kepco.jp/gas/seido/genryou/202107"}
    lpg: {yen_per_tonne: 61220, evidence: published, source: *source3}
  2021-07:
    lng: {yen_per_tonne: 45800, evidence: published, source: *source3}
    lpg: {yen_per_tonne: 64660, evidence: published, source: *source3}
  2021-08:
    lng: {yen_per_tonne: 43960, evidence: published, source: &source4 "https://biz.kepco.jp/gas/otsu/menu/genryou/202109"}
    lpg: {yen_per_tonne: 64820, evidence: published, source: *source4}
  2021-09:
    lng: {yen_per_tonne: 47730, evidence: published, source: *source4}
    lpg: {yen_per_tonne: 63790, evidence: published, source: *source4}
  2021-10:
    lng: {yen_per_tonne: 51970, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 64920, evidence: estimated, source: *source1}
  2021-11:
    lng: {yen_per_tonne: 54980, evidence: published, source: &source5 "https://www.akishimagas.co.jp/topics/2021/20211005.html"}
    lpg: {yen_per_tonne: 68730, evidence: published, source: *source5}
  2021-12:
    lng: {yen_per_tonne: 58180, evidence: estimated, source: *source1}
    lpg: {yen_per_tonne: 73940, evidence: estimated, source: *source1}
