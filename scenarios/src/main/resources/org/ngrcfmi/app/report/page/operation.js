import { note, section, table } from "./dom.js";
import { rounded } from "./format.js";

/** @import { Operation, Span } from "./types.js" */

/** The cost, the bands, the profiles and the switching, over the trials. @param {Operation} operation */
export function operationSection(operation) {
  /** @param {string} title @param {Span} span @param {number} factor */
  const row = (title, span, factor) => [
    title,
    rounded(factor * span.median),
    rounded(factor * span.max),
  ];
  const { cost, minimise, preview, ahead, previewStep } = operation;
  const rows = [
    ...(cost ? [row(`Cost: the mean of price times ${minimise.join(", ")}`, cost, 1)] : []),
    ...operation.bands.flatMap(({ signal, time, excess, peak }) => [
      row(`${signal} beyond its band (% of the time)`, time, 100),
      row(`Mean excess of ${signal} (% of the band's width)`, excess, 100),
      row(`Largest excess of ${signal} (% of the band's width)`, peak, 100),
    ]),
    ...operation.following.flatMap(({ signal, rms, peak }) => [
      row(`RMS error of ${signal} on a profile (% of range)`, rms, 100),
      row(`Largest error of ${signal} on a profile (% of range)`, peak, 100),
    ]),
    ...Object.entries(operation.switches).map(([actuator, span]) =>
      row(`Switches of ${actuator} per hour`, span, 1),
    ),
  ];
  return section(
    operation.duty ? "On the duty and its variations" : "In operation",
    table(["Over the trials", "Median", "Worst"], rows),
    note(
      ahead > 0 &&
        `The controller is told ${preview} s of the future, in ${ahead} values that are ${previewStep} s apart. `,
      ahead > 0 && "In half of the trials the forecasts of disturbances are wrong. ",
      operation.bands.length > 0 && "Beyond means by over 1% of the narrowest width.",
    ),
  );
}
