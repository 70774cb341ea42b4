title: Where control with a state estimator gives out
description: All four sensors have the same noise. The law is chosen anew for each level.
scenario: power-system
trials: 250
sweep:
  plant.noise: {label: Sensor noise σ, values: [0.014, 0.05, 0.1, 0.12, 0.14, 0.2]}
measures: [scnr, hold-distance]
quick:
  trials: 5
  sweep: {plant.noise: [0.05, 0.14]}
plots:
  - {name: outcomes, title: Outcomes, x: plant.noise, y: [arrived-share, failed-share], log: x}
  - {x: plant.noise, y: scnr, log: x}
