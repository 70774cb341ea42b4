version: 2
plant:
  fmu: plant.fmu
  step: 0.1
  signals: [flow, pressure]
  parameter: throttle
training:
  values: [0.56, 0.60, 0.64]
  samples: 200
twin:
  order: 3
  parameter-order: 1
  taps: 1
  ridge: 1e-8
goal:
  settling-steps: 250
  resolution: 8.333333333333334e-4
  from: 0.60
  to: 0.62
  horizon: 500
  candidates: 2
  allow-untrusted: true
trials:
  count: 2
  steps: 300
  warm-up: [200, 250]
