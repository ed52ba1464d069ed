format: 1
prices:
  2030-01:
    propane: {yen_per_tonne: 90000, evidence: unverified, source: {ja: 架空の値, en: A made-up figure}}
