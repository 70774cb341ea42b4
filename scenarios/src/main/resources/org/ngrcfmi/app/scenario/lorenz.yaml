version: 2
description: >-
  The Lorenz system goes from a period-3 orbit to weak chaos below the recorded range of rho, with
  no burst of strong chaos on the way. Features and law are those of Köglmayr, Haluszczynski and Räth.
plant:
  fmu: Lorenz.fmu
  step: 0.005
  signals: [x, y, z]
  parameter: rho
  actuators: [F_x, F_y, F_z]
training:
  values: [100.0, 100.1, 100.2, 100.3]
  samples: 5000
twin:
  features: paper
  taps: 2
  spacing: 47
  orders: [1, 2, 3]
  state-powers: 3
  gamma: 0.18
  ridge: 1e-8 # The paper gives none.
goal:
  from: 100.5
  to: 99.5
  objective:
    # As in the paper, the threshold is the peak on the target itself: 1.242 with these radii.
    dimension-below: {threshold: 1.25, window: 500, radii: [1.5, 5]}
  candidates: 40
  horizon: 5000
  allow-untrusted: true
control:
  law: proportional
  gain: 50
  output-delay: 0
  supervisor: false
trials:
  count: 100
  # Random starts settle on either of the two mirror-image orbits.
  start-ranges: {x_start: [-20, 20], y_start: [-20, 20], z_start: [80, 120]}
  warm-up: [20000, 22000]
  steps: 5000
