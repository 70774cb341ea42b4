import { box, element, note, section, table } from "./dom.js";
import { rounded, sentenceCase, withUnit } from "./format.js";

/** @import { Baseline, BaselineFigures, TrackingSummary } from "./types.js" */

/** The controller beside the PID, and apart from that the PID's gains. @param {TrackingSummary} summary @param {Baseline} baseline */
export function baselineParts({ control, tracking }, baseline) {
  /** @param {string} title @param {(side: BaselineFigures) => number | undefined} figure */
  const row = (title, figure) => [
    title,
    ...[baseline.controller, baseline.pid].map((side) => rounded(figure(side) ?? NaN)),
  ];
  const stated = tracking.requirements?.some(({ kind }) => kind !== "tolerance");
  const { edge } = baseline;
  const figures = [
    row("Mean error (% of range)", (side) => (edge ? undefined : 100 * side.error)),
    row("Cost", (side) => side.cost),
    row("Beyond the band (% of the time)", (side) => 100 * (side.timeBeyond ?? NaN)),
    row("Switches per hour", (side) => side.switches),
    ...control.actuators.map(({ input }) =>
      row(`Travel of ${withUnit(input)} per second`, (side) => side.travel[input.name]),
    ),
    row("Peak sensitivity Ms", (side) => side.sensitivity),
    row("Set points not met in the same time", (side) => (edge ? undefined : side.missed)),
    row("Trials that lost the plant", (side) => side.lost),
    ...(tracking.keep.length > 0 ? [row("Trials beyond a bound", (side) => side.outOfBounds)] : []),
    ...(stated ? [row("Trials that missed a requirement", (side) => side.unmet)] : []),
  ].filter(([, ...cells]) => cells.some((cell) => cell !== "–"));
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
  const thermostat = edge?.hysteresis !== undefined;
  const peer = thermostat ? "thermostat" : edge ? "PI" : "PID";
  const compared = box(
    "",
    element("h2", {}, `Beside a tuned ${peer}`),
    element("p", {}, baseline.verdict),
    table([`In ${baseline.trials} of the trials`, "Controller", sentenceCase(peer)], figures),
  );
  const settings = section(
    `The ${peer} that it is compared with`,
    !thermostat &&
      table(["Loop", "K", "Ti (s)", "Td (s)", "Filter (s)", "b", "Anti-windup (s)"], gains),
    note(
      !thermostat && "u = K (b r − y + ∫(r − y) dt / Ti − Td dy/dt). ",
      edge
        ? `It holds ${edge.margin} inside the ${edge.upper ? "upper" : "lower"} edge, and starts ${edge.earlyStart} s early. `
        : `The PID was tuned for the same goal and an Ms of ${rounded(baseline.maxSensitivity)}, and reads only the tracked signals.`,
      thermostat && `Its hysteresis is ${edge?.hysteresis}.`,
    ),
  );
  return { compared, settings };
}
