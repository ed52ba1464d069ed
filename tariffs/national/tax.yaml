# Consumption tax for continuing customers. Each rate holds from its reading month to the next entry.
format: 1
tax_rates:
  1997-05: 0.05
  2014-04: {rate: 0.05, evidence: unverified, source: {ja: 2019年10月の経過措置と同じと仮定, en: assumed to follow the transitional rule of 2019-10}}
  2014-05: 0.08
  2019-11: {rate: 0.10, source: "https://www.tokyo-gas.co.jp/news/press/20190829-03.html"}
