import { chart } from "./chart.js";
import { note, section, table } from "./dom.js";
import { rounded } from "./format.js";
import { BLUE } from "./palette.js";

/** @import { LoopMargins, Sensitivity } from "./types.js" */

/** @param {Sensitivity} sensitivity */
function sensitivityFigure({ margins, level, frequencies, magnitudes }) {
  const peak = magnitudes.indexOf(Math.max(...magnitudes));
  return [
    chart({
      name: "sensitivity",
      title: `Sensitivity |S|, with the set points at ${rounded(100 * level)}% of their ranges`,
      x: { label: "Frequency (Hz)", log: true },
      y: { label: "|S|", log: true },
      height: 240,
      curves: [{ label: "Measured on the plant", colour: BLUE, x: frequencies, y: magnitudes }],
      levels: [
        { label: `Ms asked: ${margins.maxSensitivity}`, at: margins.maxSensitivity },
        { label: "", at: 1 },
      ],
      marks: [{ label: `peak ${rounded(magnitudes[peak])}`, at: frequencies[peak] }],
    }),
    note(
      "Look for the peak staying under its limit: the higher it is, the nearer the loop is to oscillating. Loads are damped where |S| is below 1, and amplified above.",
    ),
  ];
}

/** @param {LoopMargins} loop @param {Sensitivity | undefined} sensitivity */
export function loopSection(loop, sensitivity) {
  /** @param {number | undefined} margin @param {string} unit */
  const shown = (margin, unit) => (margin === undefined ? "unlimited" : rounded(margin, 2) + unit);
  const lower = loop.gainReductionMargin;
  return section(
    "The loop's margins",
    ...(sensitivity ? sensitivityFigure(sensitivity) : []),
    table(
      ["Peak sensitivity Ms", "Gain margin", "Phase margin", "Delay margin"],
      [
        [
          `${rounded(Number(loop.sensitivity))} (at most ${loop.maxSensitivity} was asked)`,
          shown(loop.gainMargin, "") +
            (lower === undefined ? "" : `, and down to ${rounded(lower, 2)}`),
          shown(loop.phaseMargin, "°"),
          shown(loop.delayMargin, " s"),
        ],
      ],
    ),
    note(
      `The worst at ${loop.setPoints} set points across the range, from the frequency response of the exported FMU in closed loop. Each loop is opened at the plant's input while the others stay closed.`,
    ),
  );
}
