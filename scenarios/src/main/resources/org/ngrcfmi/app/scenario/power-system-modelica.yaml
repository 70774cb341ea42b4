version: 2
description: >-
  The power system as a Modelica model. Under an accurate solver its period-3 window lies elsewhere,
  so the goal names the regime and the twin finds the value.
plant:
  fmu: PowerSystem.mo
  step: 0.05
  signals: [delta_m, omega, delta, V]
  parameter: Q1
  actuators: [F_delta_m, F_omega, F_delta, F_V]
  fails-when: {V: {below: 0.5}}
training:
  values: [2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977]
goal:
  from: 2.98940
  to: the periodic window nearest to collapse
  resolution: 8.33e-4 # Peaks of the voltage that differ by 1e-4 are distinct.
  objective: fastest-settling
  settling-steps: 250
trials: 250
