title: Lorenz bifurcation diagram, true, predicted and controlled
description: >-
  The paper's figure 1. The controlled plant stays at rho = 100.7. One controller FMU, in one
  simulation, is asked for the motion at each other value in turn.
scenario: lorenz
set:
  goal.from: 100.7
  goal.range: {min: 99.3, max: 100.7}
  goal.objective: fastest-settling
  trials.steps: 12000
bifurcation: {from: 99.3, to: 100.7, step: 0.02, of: [plant, twin, controlled]}
quick:
  bifurcation: {from: 99.4, to: 100.2, step: 0.4}
