import { chart } from "./chart.js";
import { ask, messageOf } from "./data.js";
import { box, element, note, problem, section } from "./dom.js";
import { nearestIndex } from "./extent.js";
import { resolved, withUnit } from "./format.js";
import { BLUE, ORANGE, VERMILION } from "./palette.js";
import { refusedBands } from "./regimes.js";
import { Zoom } from "./zoom.js";

/** @import { Band, FinishedSummary, Interval, Quantity, ScanPoint, TwinAnswer } from "./types.js" */

/** The stretches of points that pass a test, each reaching half way to its neighbours.
 * @param {ScanPoint[]} points @param {(point: ScanPoint) => boolean} test
 * @param {Omit<Band, "from" | "to">} look */
function stretches(points, test, look) {
  /** @type {Band[]} */
  const bands = [];
  points.forEach((point, i) => {
    if (!test(point)) return;
    const [from, to] = [i - 1, i + 1].map(
      (j) => ((points[j] ?? point).parameter + point.parameter) / 2,
    );
    if (i > 0 && test(points[i - 1])) bands[bands.length - 1].to = to;
    else bands.push({ ...look, from, to });
  });
  return bands;
}

/** @param {{trusted: boolean, reason: string}} verdict */
function trustText({ trusted, reason }) {
  return trusted ? "trusted" : `not trusted: ${reason}`;
}

/** Asks the server what the twin does at a value, and shows the latest answer.
 * @param {string} id @param {FinishedSummary} summary @param {Quantity} observed
 * @param {Interval} shownRange the diagram's */
function predictor(id, { plant, goal }, observed, [from, to]) {
  const [least, most] = [2 * from - to, 2 * to - from].map((end) =>
    Number(resolved(end, (to - from) / 100)),
  );
  const input = element("input", {
    inputMode: "decimal",
    required: true,
    value: String(goal.to),
  });
  const answer = element("div", { className: "prediction", ariaLive: "polite" });
  let latest = 0;
  /** @param {string} value */
  const predict = async (value) => {
    const request = ++latest;
    input.value = value;
    if (!(Number(value) >= least && Number(value) <= most)) {
      return answer.replaceChildren(
        problem(`Enter a number from ${least} to ${most}, with a decimal point.`),
      );
    }
    answer.replaceChildren(note(`Running the twin at ${plant.parameter.name} = ${value} …`));
    let shown;
    try {
      /** @type {TwinAnswer} */
      const found = await ask("prediction", { id, value });
      const time = found.signal.map((_, i) => i * plant.step);
      shown = chart({
        name: "prediction",
        title: `The twin at ${plant.parameter.name} = ${found.value}: ${found.regime}, ${trustText(found)}`,
        x: { label: "Time in the last part of its run (s)" },
        y: { label: withUnit(observed) },
        curves: [{ label: "Twin", colour: BLUE, x: time, y: found.signal }],
        height: 190,
      });
    } catch (error) {
      shown = problem(messageOf(error));
    }
    if (request === latest) answer.replaceChildren(shown);
  };
  const label = element("label", {}, `Click the diagram, or enter ${plant.parameter.name} `, input);
  const form = element("form", {}, label, " ", element("button", {}, "Predict"));
  form.onsubmit = (event) => {
    event.preventDefault();
    void predict(input.value.trim());
  };
  return { predict, element: box("", form, answer) };
}

/** @param {FinishedSummary} summary @param {ScanPoint[]} points
 * @param {string | undefined} id the run's, if a server can run its twin */
export function diagramSection(summary, points, id) {
  const { plant, goal, twin } = summary;
  const observed = plant.signals.find(({ name }) => name === goal.observe) ?? plant.signals[0];
  const values = points.map((point) => point.parameter);
  const zoom = new Zoom([values[0], values[values.length - 1]]);
  const twinAt = id === undefined ? undefined : predictor(id, summary, observed, zoom.whole);
  /** @param {number} x */
  const snap = (x) => values[nearestIndex(values, x)];
  const figure = chart({
    name: "diagram",
    title: `Maxima of ${observed.name}, as the twin predicts them`,
    x: { label: withUnit(plant.parameter) },
    y: { label: withUnit(observed, `Maxima of ${observed.name}`) },
    curves: [
      {
        label: "Maximum",
        colour: BLUE,
        style: "markers",
        marker: "dot",
        x: points.flatMap((point) => point.maxima.map(() => point.parameter)),
        y: points.flatMap((point) => point.maxima),
      },
    ],
    bands: [
      ...refusedBands(goal.range ?? []),
      ...stretches(points, (point) => point.regime === "diverged", {
        label: "diverges",
        colour: VERMILION,
      }),
      ...stretches(points, (point) => !point.trusted, {
        label: "not trusted",
        colour: ORANGE,
        hatched: true,
      }),
    ],
    marks: [
      ...twin.trainingValues.map((at) => ({ label: "Training value", at, minor: true })),
      { label: "start", at: goal.from },
      ...(goal.range
        ? [{ label: "highest request", at: goal.range[goal.range.length - 1].window.to }]
        : [{ label: "target", at: goal.to }]),
    ],
    height: 360,
    link: zoom,
    snap,
    describe: (x) => {
      const point = points[nearestIndex(values, x)];
      const regime = point.regime === "periodic" ? `period ${point.period}` : point.regime;
      return `${plant.parameter.name} = ${point.parameter}: ${regime}, ${trustText(point)}`;
    },
    pick: twinAt && ((x) => void twinAt.predict(String(snap(x)))),
  });
  const hatching = points.every((point) => point.trusted)
    ? "The twin is trusted at every value shown."
    : "The twin is not trusted in the hatched ranges; the cursor shows why.";
  return section(
    "Bifurcation diagram",
    figure,
    note(
      "Look for the number of branches: a few are a periodic regime, and a smear is chaos. ",
      hatching,
      !twinAt && " With ngrc serve, a click here runs the twin at that value.",
    ),
    twinAt?.element,
  );
}
