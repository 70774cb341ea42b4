import { chart } from "./chart.js";
import { box, note, section, table } from "./dom.js";
import { rounded } from "./format.js";
import { BLUE, GREY } from "./palette.js";

/** @import { Figure, StepResponse } from "./types.js" */

const HEIGHT = 200;

/** More pairs of an input and a signal are only listed. */
const MAX_CHARTS = 24;

/** @param {Figure | undefined} figure @param {string} unit */
function ranged(figure, unit = "") {
  if (!figure) return "–";
  const [value, low, high] = [figure.value, figure.low, figure.high].map((v) => rounded(v, 3));
  return low === high ? `${value}${unit}` : `${value}${unit} (${low} to ${high})`;
}

/** @param {StepResponse} response */
function effect({ input, signal, gain, settles }) {
  if (gain.low <= 0 && gain.high >= 0) return `Raising ${input} has no sure effect on ${signal}`;
  const way = gain.value > 0 ? "raises" : "lowers";
  return `Raising ${input} ${way} ${signal}${settles ? "" : " without end"}`;
}

/** @param {StepResponse} response */
function responseChart(response) {
  const { input, signal, interval, curve } = response;
  const x = curve.map((_, i) => i * interval);
  return chart({
    name: `step ${input} ${signal}`,
    title: effect(response),
    x: { label: "Time after the step (s)" },
    y: { label: `Change of ${signal} per ${input}` },
    height: HEIGHT,
    curves: [
      { label: "Twin", colour: BLUE, x, y: curve.map(({ value }) => value) },
      { label: "Highest", colour: GREY, dash: [4, 4], x, y: curve.map(({ high }) => high) },
      { label: "Lowest", colour: GREY, dash: [4, 4], x, y: curve.map(({ low }) => low) },
    ],
  });
}

/** What a twin of recordings has learned of each input. @param {StepResponse[]} responses */
export function responsesSection(responses) {
  return section(
    "What was learned",
    box("pair", ...responses.slice(0, MAX_CHARTS).map(responseChart)),
    table(
      ["Effect", "Gain", "Dead time (s)", "Time constant (s)"],
      responses.map((one) => [
        effect(one),
        ranged(one.gain, one.settles ? "" : " per s"),
        ranged(one.deadTime),
        ranged(one.timeConstant),
      ]),
    ),
    note(
      "Check each sign against what you know of the plant: a controller on a wrong one drives it the wrong way. ",
      "The steps start from rest at the means of the recordings. Brackets and dashed lines give the range of the ensemble.",
    ),
  );
}
