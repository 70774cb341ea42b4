version: 2
description: >-
  The power system as Köglmayr, Haluszczynski and Räth control it: their features, their plain
  proportional law without delay, and their spectral-entropy measure of the transient.
plant:
  fmu: PowerSystem.fmu
  step: 0.05
  signals: [delta_m, omega, delta, V]
  parameter: Q1
  actuators: [F_delta_m, F_omega, F_delta, F_V]
  fails-when: {V: {below: 0.5}}
training:
  values: [2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977]
  samples: 10000
twin:
  features: paper
  taps: 2
  spacing: 63
  orders: [1, 2]
  state-powers: 2
  gamma: 0.292
  ridge: 1e-8 # The paper gives none.
goal:
  from: 2.98940
  to: 2.989788
  resolution: 8.33e-4 # Peaks of the voltage that differ by 1e-4 are distinct.
  objective:
    shortest-transient: {within: 12.5, band: [0.1, 2]}
  allow-untrusted: true
control:
  law: proportional
  gain: 10
  output-delay: 0
  supervisor: false
trials:
  count: 250
  warm-up: [4000, 6000] # About the paper's 250 s; each trial switches at its own point of the orbit.
  steps: 10000
