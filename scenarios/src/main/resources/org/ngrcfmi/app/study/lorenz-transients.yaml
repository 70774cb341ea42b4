title: Lorenz transient probability against ramp length
description: >-
  The paper's figure 3D. A trial has a transient if its running correlation dimension exceeds the
  peak on the target itself. A second is 200 steps.
scenario: lorenz
trials: 100
runs: [controlled, uncontrolled]
sweep:
  goal.ramp: {label: Ramp (s), values: [0, 0.25, 0.5, 1, 1.5, 2, 2.5, 5, 10]}
measures: [objective]
quick:
  trials: 20
  set: {goal.candidates: 12}
  sweep: {goal.ramp: [0, 10]}
plots:
  - {name: transients, x: goal.ramp, y: unmet-share, label: Share of trials with a transient}
  - {name: dimension, x: goal.ramp, y: objective, label: Peak running correlation dimension}
