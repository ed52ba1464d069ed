# Three-month average import prices, by reading month of 2027.
format: 1
prices:
  2027-01:
    lng: {yen_per_tonne: 121780, evidence: estimated, source: &source1 {ja: 財務省貿易統計（当初の公表値）から算出, en: "computed from Ministry of Finance trade statistics, figures as first released"}}
    lpg: {yen_per_tonne: 116590, evidence: estimated, source: *source1}
    propane: {yen_per_tonne: 115360, evidence: estimated, source: *source1}
