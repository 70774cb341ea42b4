title: Tracking error of each law, without noise
description: The same twin and plan under the paper's law, with feed-forward, and under LQR.
scenario: power-system
set: {control.gain: 10}
trials: 250
sweep:
  trials.order: {label: Master, values: [jacobi, gauss-seidel]}
  control.law: {label: Law, values: [proportional, feed-forward, lqr]}
measures: [tracking-error, hold-distance]
quick:
  trials: 5
  sweep: {trials.order: [jacobi]}
plots:
  - {x: control.law, y: tracking-error, log: y}
