import { element, note, section, table } from "./dom.js";
import { rounded } from "./format.js";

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

/** Each requirement beside its worst figure. @param {TrackingSummary} summary @param {Attainment[]} requirements */
export function requirementsSection(summary, requirements) {
  const rows = requirements.map((one) => [
    `The ${one.kind} of ${one.variable}`,
    element(
      "span",
      { className: `badge ${one.met ? "met" : "not-met"}` },
      one.met ? "✓ Met" : "✕ Not met",
    ),
    requirementFigure(summary, one, one.limit),
    one.worst === undefined ? "not held" : requirementFigure(summary, one, one.worst),
    one.basis,
  ]);
  return section(
    "Requirements",
    table(["Requirement", "Result", "Limit", "Worst of all trials", "The limit is"], rows),
    note(
      "The tolerance counts in every sample after a set point is first met. ",
      ...summary.tracking.track.map(
        ({ signal, limit }) =>
          limit &&
          `${limit.setPoints} set points of ${signal.name} were beyond the plant's reach. `,
      ),
    ),
  );
}
