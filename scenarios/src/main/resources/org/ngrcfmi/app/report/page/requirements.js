import { box, element, note, table } from "./dom.js";
import { rounded } from "./format.js";
import { hasPassed } from "./trials.js";

/** @import { Attainment, TrackingSummary } from "./types.js" */

/** A figure in the unit of its requirement.
 * @param {TrackingSummary} summary @param {Attainment} requirement @param {number} value */
function requirementFigure({ plant, control }, { kind, variable }, value) {
  const quantities = [...plant.signals, ...control.actuators.map(({ input }) => input)];
  const given = quantities.find(({ name }) => name === variable)?.unit ?? "";
  const unit = given === "1" ? "" : given;
  if (kind === "overshoot") return `${rounded(100 * value)}% of the step`;
  if (kind === "settling") return `${rounded(value)} s`;
  return `${rounded(value)} ${unit}${kind === "travel" ? " per second" : ""}`;
}

/** The verdict allows these shares of a band's scale: on average with bands alone, and else at all. */
const [MEAN_EXCESS, PEAK_EXCESS] = [0.005, 0.01];

/** @param {string} title @param {boolean} met @param {string} limit @param {string} worst */
function requirementRow(title, met, limit, worst) {
  const className = `badge ${met ? "met" : "not-met"}`;
  return [title, element("span", { className }, met ? "✓ Met" : "✕ Not met"), limit, worst];
}

/** @param {TrackingSummary} summary */
function bandRows({ tracking: { keep, operation, track, listed } }) {
  const kept = listed?.every((trial) => trial.excess !== undefined && hasPassed(trial));
  return keep.map(({ signal, excess }) => {
    const mean = operation?.bands.find((band) => band.signal === signal)?.excess.max;
    const [figure, limit, how] =
      track[0] || mean === undefined
        ? [excess, PEAK_EXCESS, "at any time"]
        : [mean, MEAN_EXCESS, "on average"];
    return requirementRow(
      `${signal} in its band`,
      figure <= limit || kept === true,
      `${100 * limit}% beyond, ${how}`,
      `${rounded(100 * figure, 2)}%${figure > limit && kept ? ", at the plant's limit" : ""}`,
    );
  });
}

/** Each requirement beside its worst figure. @param {TrackingSummary} summary */
export function requirementsPart(summary) {
  const { requirements = [], passed, trials, sensitivity } = summary.tracking;
  const loop = sensitivity?.margins;
  const rows = [
    ...requirements.map((one) =>
      requirementRow(
        `The ${one.kind} of ${one.variable}`,
        one.met,
        requirementFigure(summary, one, one.limit),
        one.worst === undefined ? "not held" : requirementFigure(summary, one, one.worst),
      ),
    ),
    ...bandRows(summary),
    ...(loop
      ? [
          requirementRow(
            "Peak sensitivity Ms",
            Number(loop.sensitivity) <= loop.maxSensitivity,
            String(loop.maxSensitivity),
            rounded(Number(loop.sensitivity)),
          ),
        ]
      : []),
    requirementRow("Trials passed", passed === trials, `all ${trials}`, String(passed)),
  ];
  return box(
    "",
    element("h2", {}, "Requirements"),
    table(["Requirement", "Result", "Limit", "Worst of all trials"], rows),
    note(
      ...requirements.map(
        (one) => one.basis !== "stated" && `The ${one.kind} of ${one.variable} is ${one.basis}. `,
      ),
      requirements[0] && "A tolerance counts in every sample after a set point is first met. ",
      ...summary.tracking.track.map(
        ({ signal, limit }) =>
          limit &&
          `${limit.setPoints} set points of ${signal.name} were beyond the plant's reach. `,
      ),
    ),
  );
}
