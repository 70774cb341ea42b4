title: Power system bifurcation diagram, true and predicted
description: The paper's figures 5A and 5D.
scenario: power-system-paper
bifurcation: {from: 2.98938, to: 2.98983, step: 2e-6, of: [plant, twin]}
quick:
  bifurcation: {from: 2.989778, to: 2.989828, step: 1e-5}
