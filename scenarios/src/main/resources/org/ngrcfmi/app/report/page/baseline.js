import { element, note, section, table } from "./dom.js";
import { rounded, withUnit } from "./format.js";

/** @import { Baseline, BaselineFigures, TrackingSummary } from "./types.js" */

/** The controller beside the PID, and the PID's gains. @param {TrackingSummary} summary @param {Baseline} baseline */
export function baselineSection({ control, tracking }, baseline) {
  /** @param {string} title @param {(side: BaselineFigures) => number | undefined} figure */
  const row = (title, figure) => [
    title,
    ...[baseline.controller, baseline.pid].map((side) => rounded(figure(side) ?? NaN)),
  ];
  const stated = tracking.requirements?.some(({ kind }) => kind !== "tolerance");
  const figures = [
    row("Mean error (% of range)", (side) => 100 * side.error),
    ...control.actuators.map(({ input }) =>
      row(`Travel of ${withUnit(input)} per second`, (side) => side.travel[input.name]),
    ),
    row("Peak sensitivity Ms", (side) => side.sensitivity),
    row("Set points not met in the same time", (side) => side.missed),
    row("Trials that lost the plant", (side) => side.lost),
    ...(tracking.keep.length > 0 ? [row("Trials beyond a bound", (side) => side.outOfBounds)] : []),
    ...(stated ? [row("Trials that missed a requirement", (side) => side.unmet)] : []),
  ];
  const gains = baseline.loops.map((loop) => [
    `${loop.signal} by ${loop.actuator}`,
    ...[
      loop.gain,
      loop.integralTime,
      loop.derivativeTime,
      loop.filterTime,
      loop.setPointWeight,
      loop.trackingTime,
    ].map((value) => rounded(value)),
  ]);
  return section(
    "Beside a tuned PID",
    element("p", {}, baseline.verdict),
    table([`In ${baseline.trials} of the trials`, "Controller", "PID"], figures),
    table(["PID loop", "K", "Ti (s)", "Td (s)", "Filter (s)", "b", "Anti-windup (s)"], gains),
    note(
      "u = K (b r − y + ∫(r − y) dt / Ti − Td dy/dt). ",
      `The PID was tuned for the same goal and an Ms of ${rounded(baseline.maxSensitivity)}, and reads only the tracked signals.`,
    ),
  );
}
