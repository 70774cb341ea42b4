import { note, section, table } from "./dom.js";
import { rounded } from "./format.js";

/** @import { InService } from "./types.js" */

/** @type {Record<string, string>} */
const UPSETS = {
  handover: "Handover from another controller",
  spike: "One reading off by half the range",
  dropout: "Twelve readings far too low",
  "noise-and-delay": "Noise of 0.3% and a further sample of delay",
};

/** @param {number | undefined} share */
function percentCell(share) {
  return share === undefined ? "–" : (100 * share).toFixed(2);
}

/** @param {InService["followed"][number]} band */
function followedText({ signal, min, max }) {
  return min === undefined || max === undefined
    ? `Any set point of ${signal} is followed. `
    : `Set points of ${signal} are followed from ${rounded(min, 4)} to ${rounded(max, 4)}. `;
}

/** How the controller stood the upsets at the end of its trials. @param {InService} service */
export function serviceSection({ appliedInputs, findsFrozen, sensorTimeout, followed, upsets }) {
  const list = table(
    ["Upset", "Stood", "Plant moved by (%)", "Final error (%)", "Command's move per sample (%)"],
    upsets.map(({ kind, trials, stood, bump, finalError, moves }) => [
      UPSETS[kind] ?? kind,
      `${stood} of ${trials}`,
      ...[bump, finalError, moves].map(percentCell),
    ]),
  );
  return section(
    "In service",
    list,
    note(
      "The worst of the trials, as shares of the ranges. ",
      `After ${sensorTimeout} s without a sound reading, the commands go to their safe values. `,
      findsFrozen ? "" : "A frozen sensor is not detected, since the plant itself can stick. ",
      ...followed.map(followedText),
      appliedInputs
        ? "The host must tell the controller the commands that really act."
        : "At a handover the controller infers the acting commands from the twin; control.applied-inputs tells it them.",
    ),
  );
}
