import { note, section, table } from "./dom.js";
import { described, resolved, rounded } from "./format.js";

/** @import { Margins, ParameterMargin, Summary } from "./types.js" */

/** @param {number} share */
function marginText(share) {
  return `${rounded(100 * share)}%`;
}

/** From the lowest value to the highest, whatever the parameter's sign.
 * @param {ParameterMargin} margin @param {string} unit */
function rangeText({ value, down, up }, unit) {
  if (down === 0 && up === 0) return "no change at all";
  const [below, above] = value < 0 ? [up, down] : [down, up];
  const resolution = (Math.abs(value) * Math.min(below || above, above || below)) / 10;
  const [low, high] = [-below, above].map((share) =>
    resolved(value + share * Math.abs(value), resolution),
  );
  return `${low} to ${high} ${unit === "1" ? "" : unit} (${marginText(below)} lower, ${marginText(above)} higher)`;
}

/** @param {Summary} summary @param {Margins} margins */
export function marginsSection({ control, plant, tracking }, margins) {
  const { waiting, load, noise, delay } = margins;
  const offsets = (control?.actuators ?? []).map(
    ({ input, scale }) => `±${rounded(load * (scale ?? NaN))} in ${input.name}`,
  );
  const rows = [
    [
      "A constant offset on each command",
      load === 0 ? "no offset at all" : `${marginText(load)}: ${offsets.join(", ")}`,
    ],
    [
      "Sensor noise beyond that declared",
      noise === 0
        ? "no noise at all"
        : `${marginText(noise)} of ${tracking ? "each tracked range" : "each signal's deviation"}`,
    ],
    [
      "Further delay of the commands",
      delay === 0
        ? "no delay at all"
        : `${delay} ${delay === 1 ? "sample" : "samples"}, or ${rounded(delay * plant.step)} s`,
    ],
    ...margins.parameters.map((margin, i) => {
      const quantity = plant.changed?.[i] ?? { name: margin.name, unit: "", description: "" };
      return [
        `${described(quantity)}, ${rounded(margin.value, 7)} in the model`,
        rangeText(margin, quantity.unit),
        ...(waiting ? [rangeText(waiting[i], quantity.unit)] : []),
      ];
    }),
  ];
  if (waiting) rows.slice(0, 3).forEach((row) => row.push(""));
  const list = table(
    ["What is changed", "The controller stands", ...(waiting ? ["The plant can wait within"] : [])],
    rows,
  );
  list.classList.add("prose", "words");
  return section(
    "Margins",
    list,
    note(
      `The largest change, one at a time, under which ${margins.trials === 1 ? "a trial" : `${margins.trials} trials`} still passed. Shares are tried from ${waiting ? "0.001" : "0.1"}% to 50%, and delays up to 50 samples; 0% means that even the smallest failed.`,
      waiting &&
        " Beyond the last column, the plant fails by itself during the warm-up, so the controller must be enabled from the start.",
    ),
  );
}
