import { unpacked } from "./data.js";

/** @import { Column, TrackingPlots, TrackingSummary, TrialTrace, TrialCurves } from "./types.js" */

/** @param {Column} row @param {number} step */
function timesOf(row, step) {
  return unpacked(row).map((number) => Math.round(number) * step);
}

/** The trial that the run chose, as `plots.json` has it.
 * @param {TrackingSummary} summary @param {TrackingPlots} plots @returns {TrialCurves} */
export function exampleCurves({ plant, control, tracking }, plots) {
  const fits =
    plots.signals.length === plant.signals.length &&
    plots.commands.length === control.actuators.length &&
    plots.setPoints.length === tracking.track.length;
  if (!fits) throw new RangeError("the plots have other variables");
  const phase = unpacked(plots.phase);
  return {
    time: plots.row ? timesOf(plots.row, plots.step) : phase.map((_, row) => row * plots.step),
    signals: plots.signals.map(unpacked),
    commands: plots.commands.map(unpacked),
    setPoints: plots.setPoints.map(unpacked),
    moving: (plots.moving ?? []).map(unpacked),
    phase,
    hold: unpacked(plots.hold),
    disturbances: [],
    forecasts: [],
  };
}

/** Any trial, as `trial-plots.json` has it.
 * @param {TrackingSummary} summary @param {TrialTrace} trace @returns {TrialCurves} */
export function trialCurves({ plant, control, tracking }, trace) {
  const columns = trace.columns.map(unpacked);
  /** @param {number} count */
  const next = (count) => columns.splice(0, count);
  const signals = next(plant.signals.length);
  next(control.actuators.length);
  const disturbances = next(tracking.disturbances.length + (tracking.loads?.length ?? 0));
  const commands = next(control.actuators.length);
  const setPoints = next(tracking.track.length);
  const moving = next(tracking.operation?.moving.length ?? 0);
  const [phase, hold] = next(2);
  if (!hold) throw new RangeError("the trial has other variables");
  const time = timesOf(trace.row, plant.step);
  return {
    time,
    signals,
    disturbances,
    commands,
    setPoints,
    moving,
    phase,
    hold,
    forecasts: columns,
  };
}
