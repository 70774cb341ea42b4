title: All seven studies of the paper
studies:
  - lorenz-bifurcation
  - lorenz-transients
  - lorenz-climate
  - power-bifurcation
  - power-outcomes
  - power-gain
  - power-noise
