version: 2
description: >-
  The power system reaches its period-3 window without any force. The controller raises the
  reactive demand at a moment that the twin found safe, and corrects it by feedback.
plant:
  fmu: PowerSystem.fmu
  step: 0.05
  signals: [delta_m, omega, delta, V]
  parameter: Q1
  actuators: [Q1]
  fails-when: {V: {below: 0.5}}
training:
  values: [2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977]
goal:
  from: 2.98940
  to: 2.989788
  resolution: 8.33e-4 # Peaks of the voltage that differ by 1e-4 are distinct.
  objective: fastest-settling
  settling-steps: 250
trials: 250
