title: Lorenz bifurcation diagram, true, predicted and controlled
description: >-
  The paper's figure 1. The controlled plant stays at rho = 100.7 and is made to follow the twin's
  motion at each other value.
scenario: lorenz
set:
  goal.from: 100.7
  goal.ramp: 10
  goal.objective: {fastest-settling: {within: 70}}
  goal.candidates: 3
  # A route repeats after its horizon, which would give chaos a period.
  goal.horizon: 25000
  trials.steps: 18000
bifurcation: {from: 99.3, to: 100.7, step: 0.02, of: [plant, twin, controlled]}
quick:
  bifurcation: {from: 99.4, to: 100.2, step: 0.4}
