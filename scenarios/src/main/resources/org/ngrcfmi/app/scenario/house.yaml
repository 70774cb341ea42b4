version: 2
description: >
  Keeps a house in its comfort band at least cost. The controller has one thermometer, and a day's
  forecast of the weather, the band and the price. It stores heat in the walls ahead of each peak.
plant:
  fmu: House.fmu
  signals: [T]
  actuators: {power: {min: 0, max: 4}}
  disturbances: {Tout: {min: 262, max: 292}, sun: {min: 0, max: 600}}
goal:
  keep: {T: {}}
  minimise: [power]
  preview: 86400
  duty: house-week.csv
