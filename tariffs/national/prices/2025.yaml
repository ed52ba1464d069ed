# Three-month average import prices, by reading month of 2025.
format: 1
prices:
  2025-01:
    lng: {yen_per_tonne: 92100, evidence: published, source: &source1 {ja: 大東ガス 2025年2月検針分のお知らせ, en: "Daito Gas notice for February 2025"}}
    lpg: {yen_per_tonne: 90220, evidence: published, source: *source1}
    butane: {yen_per_tonne: 100950, evidence: published, source: "http://divcom02.gas.city.sendai.jp/family/charge/01/index.php"}
  2025-02:
    lng: {yen_per_tonne: 92320, evidence: published, source: *source1}
    lpg: {yen_per_tonne: 92040, evidence: published, source: *source1}
  2025-03:
    lng: {yen_per_tonne: 93860, evidence: estimated, source: &source2 {ja: 財務省貿易統計（改定後の値）から算出, en: "computed from Ministry of Finance trade statistics, revised figures"}}
    lpg: {yen_per_tonne: 94040, evidence: estimated, source: *source2}
  2025-04:
    lng: {yen_per_tonne: 97030, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 96370, evidence: estimated, source: *source2}
  2025-05:
    lng: {yen_per_tonne: 96530, evidence: published, source: &source3 "https://lpg-sanpo.com/%e5%a4%a7%e9%98%aa%e3%82%ac%e3%82%b9%e3%80%81%ef%bc%95%e6%9c%88%e6%a4%9c%e9%87%9d%e5%88%86%e6%96%99%e9%87%91%e6%a8%99%e6%ba%96%e4%b8%96%e5%b8%af%e6%96%99%e9%87%91%ef%bc%8830%e3%8e%a5%ef%bc%89%e3%81%a7"}
    lpg: {yen_per_tonne: 97080, evidence: published, source: *source3}
  2025-06:
    lng: {yen_per_tonne: 95620, evidence: estimated, source: &source4 {ja: 財務省貿易統計（当初の公表値）から算出, en: "computed from Ministry of Finance trade statistics, figures as first released"}}
    lpg: {yen_per_tonne: 97270, evidence: estimated, source: *source4}
  2025-07:
    lng: {yen_per_tonne: 91450, evidence: published, source: &source5 "https://wwwe5.osakagas.co.jp/custserv/ryokinhyo0000.html?VIEW=S"}
    lpg: {yen_per_tonne: 95670, evidence: published, source: *source5}
  2025-08:
    lng: {yen_per_tonne: 88740, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 90980, evidence: published, source: *source5}
  2025-09:
    lng: {yen_per_tonne: 86950, evidence: estimated, source: *source4}
    lpg: {yen_per_tonne: 85190, evidence: estimated, source: *source4}
  2025-10:
    lng: {yen_per_tonne: 85620, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 82100, evidence: estimated, source: *source2}
  2025-11:
    lng: {yen_per_tonne: 84900, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 80540, evidence: estimated, source: *source2}
  2025-12:
    lng: {yen_per_tonne: 83890, evidence: estimated, source: *source2}
    lpg: {yen_per_tonne: 79700, evidence: estimated, source: *source2}
