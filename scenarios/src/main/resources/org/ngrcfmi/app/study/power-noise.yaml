title: Power system under sensor noise, against the gain
description: >-
  The paper's figures 7 and 10. The paper's "fast" is the column "Objective met"; here a fast trial
  must also arrive.
scenario: power-system-paper
trials: 250
sweep:
  control.gain: {label: K, values: [5, 10, 15, 20, 30]}
  plant.noise:
    label: Sensor noise σ
    values: [0.002, 0.006, 0.01, 0.012, 0.014, 0.016, 0.02, 0.03, 0.04, 0.05]
measures: [scnr, control-noise, spectral-error, spectral-error-below, hold-distance]
measuring: {below: 2}
products:
  k-dt-sigma: {label: K·Δt·σ, of: [control.gain, 0.05, plant.noise]}
quick:
  trials: 5
  sweep: {control.gain: [10, 30], plant.noise: [0.002, 0.014, 0.05]}
plots:
  - {name: fast, title: Fast by spectral entropy, x: plant.noise, y: control.gain, heat: met-share}
  - {name: collapse, title: Collapse, x: plant.noise, y: control.gain, heat: failed-share}
  - {title: 'Spectral error, whole band', x: plant.noise, y: control.gain, heat: spectral-error}
  - {title: Spectral error below 2 Hz, x: plant.noise, y: control.gain, heat: spectral-error-below}
  - {x: plant.noise, y: scnr}
  - title: Control noise against K·Δt·σ
    x: plant.noise
    y: [control-noise, k-dt-sigma]
    label: Standard deviation of V's tracking error
    where: {control.gain: [5, 10, 30]}
