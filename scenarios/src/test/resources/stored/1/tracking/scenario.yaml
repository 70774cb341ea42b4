version: 1
description: "Holds a cooled, exothermic reactor at any temperature from 320 to 365 K. Over much of that range it is unstable without control.\n"
plant:
  fmu: plant.fmu
  fails-when:
    T:
      below: 280
      above: 400
  actuators:
    Tc:
      min: 250.0
      max: 350.0
  signals: [Ca, T]
  sensors: [Ca, T]
  step: 1
goal:
  track:
    T:
      min: 320
      max: 365
trials:
  vary: [q, V, rho, Cp, dH, k0, UA, Caf, Tf]
  count: 2
