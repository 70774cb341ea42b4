import { note, section, table } from "./dom.js";
import { rounded } from "./format.js";

/** @import { LoopMargins, Margins, Summary } from "./types.js" */

/** @param {number} share */
function marginText(share) {
  return share === 0 ? "none" : `${rounded(100 * share)}%`;
}

/** @param {LoopMargins} loop */
function loopParts(loop) {
  /** @param {number | undefined} margin @param {string} unit */
  const shown = (margin, unit) => (margin === undefined ? "unlimited" : rounded(margin, 2) + unit);
  const lower = loop.gainReductionMargin;
  return [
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
  ];
}

/** @param {Summary} summary @param {Margins} margins */
export function marginsSection({ control, plant, tracking }, margins) {
  const scales = (control?.actuators ?? []).map(
    ({ input, scale }) => `${rounded(scale ?? NaN)} in ${input.name}`,
  );
  const { waiting } = margins;
  const load = marginText(margins.load);
  const rows = [
    ["Load", load, load, `of ${scales.join(", ")}`],
    [
      "Further sensor noise",
      "",
      marginText(margins.noise),
      tracking ? "of each tracked range" : "of each signal's deviation",
    ],
    [
      "Further delay",
      "",
      margins.delay === 0 ? "none" : String(margins.delay),
      `samples of ${plant.step} s`,
    ],
    ...margins.parameters.map(({ name, value, down, up }, i) => [
      name,
      marginText(down),
      marginText(up),
      `of ${rounded(value, 6)}`,
      ...(waiting ? [`${marginText(waiting[i].down)} down, ${marginText(waiting[i].up)} up`] : []),
    ]),
  ];
  if (waiting) rows.slice(0, 3).forEach((row) => row.push(""));
  const list = table(
    ["Change", "Down", "Up", "Measure", ...(waiting ? ["The plant can wait within"] : [])],
    rows,
  );
  list.classList.add("prose");
  return section(
    "Margins",
    ...(margins.loop ? loopParts(margins.loop) : []),
    list,
    note(
      `The largest change, one at a time, under which ${margins.trials === 1 ? "a trial" : `${margins.trials} trials`} still passed. Shares are tried from ${waiting ? "0.001" : "0.1"}% to 50%, and delays up to 50 samples.`,
      waiting &&
        " Beyond the last column, the plant fails by itself during the warm-up, so the controller must be enabled from the start.",
    ),
  );
}
