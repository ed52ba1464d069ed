# Three-month average import prices, by reading month of 2024.
format: 1
prices:
  2024-01:
    lng: {yen_per_tonne: 89220, evidence: published, source: &source1 "https://biz.kepco.jp/gas/seido/genryou/202401"}
    lpg: {yen_per_tonne: 84950, evidence: published, source: *source1}
  2024-02:
    lng: {yen_per_tonne: 90700, evidence: published, source: &source2 "https://biz.kepco.jp/gas/otsu/menu/genryou/202402/"}
    lpg: {yen_per_tonne: 93100, evidence: published, source: *source2}
  2024-03:
    lng: {yen_per_tonne: 95650, evidence: estimated, source: &source3 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 93600, evidence: estimated, source: *source3}
  2024-04:
    lng: {yen_per_tonne: 98930, evidence: published, source: "https://hamadagas.co.jp/family-customer/citygas/material-cost-adjustment-system01/"}
    lpg: {yen_per_tonne: 90930, evidence: estimated, source: *source3}
  2024-05:
    lng: {yen_per_tonne: 100710, evidence: published, source: &source4 "http://yonago-gas.co.jp/index.php?view=5996"}
    lpg: {yen_per_tonne: 90780, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 89820, evidence: published, source: *source4}
  2024-06:
    lng: {yen_per_tonne: 99090, evidence: published, source: &source5 "http://www.akishimagas.co.jp/consumer/price/annai/indexold.html"}
    lpg: {yen_per_tonne: 91240, evidence: published, source: *source5}
  2024-07:
    lng: {yen_per_tonne: 94760, evidence: published, source: &source6 "https://www.akishimagas.co.jp/topics/2024/20240608.html"}
    lpg: {yen_per_tonne: 94690, evidence: published, source: *source6}
  2024-08:
    lng: {yen_per_tonne: 92210, evidence: estimated, source: *source3}
    lpg: {yen_per_tonne: 95810, evidence: estimated, source: *source3}
  2024-09:
    lng: {yen_per_tonne: 91230, evidence: published, source: &source7 "https://saitamagasnews.blogspot.com/2024/07/69.html"}
    lpg: {yen_per_tonne: 96440, evidence: estimated, source: *source3}
    propane: {yen_per_tonne: 95300, evidence: published, source: *source7}
  2024-10:
    lng: {yen_per_tonne: 93830, evidence: published, source: &source8 "https://biz.kepco.jp/gas/seido/genryou/202411"}
    lpg: {yen_per_tonne: 97380, evidence: published, source: *source8}
  2024-11:
    lng: {yen_per_tonne: 94610, evidence: published, source: *source8}
    lpg: {yen_per_tonne: 95700, evidence: published, source: *source8}
  2024-12:
    lng: {yen_per_tonne: 93630, evidence: published, source: &source9 {ja: 大東ガス 2024年12月検針分のお知らせ, en: "Daito Gas notice for December 2024"}}
    lpg: {yen_per_tonne: 93870, evidence: published, source: *source9}
