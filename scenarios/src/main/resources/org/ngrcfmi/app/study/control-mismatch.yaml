title: Control of a plant that differs from the recorded one
description: >-
  Damping and inertia both differ from the training plant's. The target stays the recorded plant's
  period-3 orbit. At +5% the plant collapses by itself, before the controller is enabled.
scenario: power-system
trials: 250
sweep:
  actuators:
    label: Actuators
    values:
      - {value: four forces, set: {}}
      - {value: demand with LQR, set: {plant.actuators: [Q1], control.law: lqr}}
      - {value: demand switch, set: {plant.actuators: [Q1], control.law: switch}}
  mismatch:
    label: Mismatch (%)
    values:
      - {value: -5, set: {trials.start-values: {d_m: 0.0475, M: 0.0139080}}}
      - {value: -1, set: {trials.start-values: {d_m: 0.0495, M: 0.0144936}}}
      - {value: 0, set: {}}
      - {value: 1, set: {trials.start-values: {d_m: 0.0505, M: 0.0147864}}}
      - {value: 5, set: {trials.start-values: {d_m: 0.0525, M: 0.0153720}}}
measures: [hold-distance]
quick:
  trials: 5
plots:
  - {name: arrived, title: Arrived, x: mismatch, y: actuators, heat: arrived-share}
  - {name: collapse, title: Collapse, x: mismatch, y: actuators, heat: failed-share}
