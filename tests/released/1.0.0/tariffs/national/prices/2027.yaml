# Three-month average import prices, by reading month of 2027.
format: 1
prices:
  2027-01:
    lng: {yen_per_tonne: 121780, evidence: estimated, source: &source1 "computed from Ministry of Finance trade statistics, figures as first released"}
    lpg: {yen_per_tonne: 116590, evidence: estimated, source: *source1}
    propane: {yen_per_tonne: 115360, evidence: estimated, source: *source1}
