# Prices and subsidies by reading month, laid over the bundled ones.
format: 1
prices:
  2025-03:
    lng: {yen_per_tonne: 93000, evidence: published}
    lpg: {yen_per_tonne: 94000, evidence: published}
subsidies:
  2025-03: {yen_per_m3: 10, evidence: published}
