title: Lorenz climate of the controlled target
description: >-
  The paper's figure 4, over the last 25,000 steps of each trial. Without control, rho itself is
  moved to 99.5, so those trials show the plant's own climate.
scenario: lorenz
set:
  goal.candidates: 12
  # A route repeats after its horizon, which would leave nothing for the exponent to measure.
  goal.horizon: 42000
  trials.steps: 30000
trials: 100
runs: [controlled, uncontrolled]
sweep:
  goal.ramp: {label: Ramp (s), values: [0, 1, 2.5, 5, 10]}
measures: [correlation-dimension, lyapunov-exponent]
measuring: {samples: 25000, radii: [1.5, 5], separation: 220, horizon: 1000}
quick:
  trials: 4
  set: {goal.candidates: 3}
  sweep: {goal.ramp: [10]}
plots:
  - {x: goal.ramp, y: correlation-dimension}
  - {x: goal.ramp, y: lyapunov-exponent}
