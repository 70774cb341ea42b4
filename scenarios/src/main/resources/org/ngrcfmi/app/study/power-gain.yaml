title: Power system spectral error against the gain
description: >-
  The paper's figure 6A. The paper's "fast" is the column "Objective met"; here a fast trial must
  also arrive.
scenario: power-system-paper
trials: 250
sweep:
  control.gain:
    label: K
    values: [0.25, 0.5, 1, 2, 3, 4.25, 5, 7.5, 10, 15, 20, 25, 30, 35, 39, 40]
measures: [spectral-error, hold-distance]
quick:
  trials: 5
  sweep: {control.gain: [0.25, 10, 40]}
plots:
  - {x: control.gain, y: spectral-error, log: [x, y]}
  - {x: control.gain, y: hold-distance, log: [x, y]}
  - {name: outcomes, title: Outcomes, x: control.gain, y: [met-share, fast-share, failed-share], log: x}
