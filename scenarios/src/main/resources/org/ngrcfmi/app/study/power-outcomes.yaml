title: Power system outcomes, with and without control
description: >-
  The paper's figures 5C and 5F. The paper's "fast" is the column "Objective met"; here a fast trial
  must also arrive.
scenario: power-system-paper
trials: 250
runs: [controlled, uncontrolled]
measures: [objective, settling-time]
quick:
  trials: 25
plots:
  - {name: outcomes, title: Outcomes, x: run, y: [fast-share, slow-share, missed-share, failed-share]}
  - {name: transient, x: run, y: objective, label: Spectral-entropy transient (s)}
