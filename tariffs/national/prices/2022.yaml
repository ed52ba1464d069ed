# Three-month average import prices, by reading month of 2022.
format: 1
prices:
  2022-01:
    lng: {yen_per_tonne: 61940, evidence: published, source: &source1 "https://www.kakuei-gas.co.jp/gas/material/2022/01/material-793/"}
    lpg: {yen_per_tonne: 80380, evidence: published, source: *source1}
  2022-02:
    lng: {yen_per_tonne: 71920, evidence: estimated, source: &source2 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 88080, evidence: estimated, source: *source2}
  2022-03:
    lng: {yen_per_tonne: 80420, evidence: published, source: &source3 "https://biz.kepco.jp/gas/otsu/menu/genryou/202204"}
    lpg: {yen_per_tonne: 92480, evidence: published, source: *source3}
  2022-04:
    lng: {yen_per_tonne: 83760, evidence: published, source: *source3}
    lpg: {yen_per_tonne: 92270, evidence: published, source: *source3}
  2022-05:
    lng: {yen_per_tonne: 87430, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 90430, evidence: estimated, source: *source2}
  2022-06:
    lng: {yen_per_tonne: 88390, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 93120, evidence: estimated, source: *source2}
  2022-07:
    lng: {yen_per_tonne: 94230, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 98650, evidence: estimated, source: *source2}
  2022-08:
    lng: {yen_per_tonne: 96850, evidence: published, source: "https://saitamagasnews.blogspot.com/2022/06/"}
    lpg: {yen_per_tonne: 106920, evidence: estimated, source: *source2}
  2022-09:
    lng: {yen_per_tonne: 101840, evidence: published, source: "https://komatsugas.co.jp/adjustment/"}
    lpg: {yen_per_tonne: 110420, evidence: estimated, source: *source2}
  2022-10:
    lng: {yen_per_tonne: 111680, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 110090, evidence: estimated, source: *source2}
  2022-11:
    lng: {yen_per_tonne: 123600, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 104330, evidence: estimated, source: *source2}
  2022-12:
    lng: {yen_per_tonne: 142800, evidence: published, source: &source4 "https://biz.kepco.jp/gas/seido/genryou/202301/"}
    lpg: {yen_per_tonne: 101820, evidence: published, source: *source4}
    propane: {yen_per_tonne: 101130, evidence: published, source: *source4}
