version: 2
description: >
  Holds a cooled, exothermic reactor at any temperature from 320 to 365 K.
  Over much of that range it is unstable without control.
plant:
  fmu: Reactor.fmu
  fails-when: {T: {below: 280, above: 400}}
  # Cold coolant puts the reaction out. The start value of 300 K would not.
  actuators: {Tc: {min: 250, max: 350, safe: 270}}
goal:
  track: {T: {min: 320, max: 365}}
trials:
  vary: [q, V, rho, Cp, dH, k0, UA, Caf, Tf]
