# Three-month average import prices, by reading month of 2023.
format: 1
prices:
  2023-01:
    lng: {yen_per_tonne: 152790, evidence: published, source: &source1 "https://biz.kepco.jp/gas/seido/genryou/202301/"}
    lpg: {yen_per_tonne: 98160, evidence: published, source: *source1}
  2023-02:
    lng: {yen_per_tonne: 152010, evidence: published, source: &source2 "https://kakuei-gas.co.jp/gas/material/2023/02/material-905"}
    lpg: {yen_per_tonne: 96760, evidence: published, source: *source2}
  2023-03:
    lng: {yen_per_tonne: 141670, evidence: published, source: &source3 "http://www.bbenergy.co.jp/info/1281622_11946.html"}
    lpg: {yen_per_tonne: 93300, evidence: published, source: *source3}
  2023-04:
    lng: {yen_per_tonne: 132110, evidence: estimated, source: &source4 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 89220, evidence: estimated, source: *source4}
  2023-05:
    lng: {yen_per_tonne: 126670, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 88010, evidence: estimated, source: *source4}
  2023-06:
    lng: {yen_per_tonne: 116870, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 90050, evidence: estimated, source: *source4}
  2023-07:
    lng: {yen_per_tonne: 105620, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 90430, evidence: estimated, source: *source4}
  2023-08:
    lng: {yen_per_tonne: 95010, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 87230, evidence: estimated, source: *source4}
  2023-09:
    lng: {yen_per_tonne: 88960, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 80880, evidence: estimated, source: *source4}
  2023-10:
    lng: {yen_per_tonne: 88550, evidence: published, source: "https://www-city-sendai-jp.cache.yimg.jp/soumu/bunsyo/kouhou/r050921/kokuzi_gas.html"}
    lpg: {yen_per_tonne: 76510, evidence: estimated, source: *source4}
    butane: {yen_per_tonne: 77520, evidence: published, source: "https://www-city-sendai-jp.cache.yimg.jp/soumu/bunsyo/kouhou/r050921/kokuzi_gas.html"}
  2023-11:
    lng: {yen_per_tonne: 88040, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 74800, evidence: estimated, source: *source4}
  2023-12:
    lng: {yen_per_tonne: 88310, evidence: published, source: &source5 "https://biz.kepco.jp/gas/seido/genryou/202401"}
    lpg: {yen_per_tonne: 76850, evidence: published, source: *source5}
