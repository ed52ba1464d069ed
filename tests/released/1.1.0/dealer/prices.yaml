# Prices and subsidies by reading month, laid over the bundled ones.
format: 1
prices:
  2025-06:
    cp: {value: 600, evidence: published}
    tts: {value: 145.5, evidence: published}
