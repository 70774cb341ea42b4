version: 2
description: >-
  The power system takes any regime that the host asks for, periodic or chaotic, at any time. The
  twin runs inside the controller, and chooses each transition there.
plant:
  fmu: PowerSystem.fmu
  step: 0.05
  signals: [delta_m, omega, delta, V]
  parameter: Q1
  actuators: [F_delta_m, F_omega, F_delta, F_V]
  fails-when: {V: {below: 0.5}}
training:
  values: [2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977]
goal:
  range: {min: 2.9894, max: 2.9898}
  from: 2.9894
  to: 2.989788 # The period-3 window is in every trial.
  resolution: 8.33e-4 # Peaks of the voltage that differ by 1e-4 are distinct.
  objective: fastest-settling
  settling-steps: 250
trials: {count: 250, requests: 10, steps: 1000}
