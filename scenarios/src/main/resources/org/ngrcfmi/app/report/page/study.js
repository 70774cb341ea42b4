import { chart } from "./chart.js";
import { badge, box, element, note, section, table } from "./dom.js";
import { fileLink } from "./downloads.js";
import { extent } from "./extent.js";
import { GESTURES } from "./gestures.js";
import { heatMap } from "./heat.js";
import { BLUE, GREEN, INK, ORANGE, PURPLE, SKY, VERMILION } from "./palette.js";
import { Zoom } from "./zoom.js";

/** @import { Curve, CurvePlot, Marker, Study, StudyCurve } from "./types.js" */

const STUDY_COLOURS = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, INK, SKY];

/** @type {Marker[]} */
const STUDY_MARKERS = ["circle", "square", "ring", "cross"];

/** @param {StudyCurve} series @param {number} index @returns {Curve} */
function studyCurve(series, index) {
  const order = [...series.x.keys()].sort((a, b) => series.x[a] - series.x[b]);
  /** @param {(number | null)[]} values */
  const sorted = (values) => (values.length > 0 ? order.map((i) => values[i] ?? NaN) : []);
  const [x, y, low, high] = [series.x, series.y, series.low, series.high].map(sorted);
  return {
    label: series.label,
    colour: STUDY_COLOURS[index % STUDY_COLOURS.length],
    marker: STUDY_MARKERS[index % STUDY_MARKERS.length],
    x,
    y,
    low,
    high,
  };
}

/** Lines share a chart. Each cloud of dots has its own, and they zoom together.
 * @param {CurvePlot} plot */
function studyCharts({ kind, name, title, x, y, series, marks }) {
  const curves = series.map((one, i) => studyCurve({ ...one, label: one.label || y.label }, i));
  const rules = marks.map((mark) => ({
    label: mark.label,
    at: mark.x,
    minor: marks.filter((other) => other.label === mark.label).length > 1,
  }));
  if (kind === "lines") return [chart({ name, title, x, y, curves, marks: rules })];
  const across = [...curves.map((curve) => curve.x), marks.map((mark) => mark.x)];
  const link = new Zoom(extent(across, x, 0.02), undefined, x.log);
  return curves.map((curve) =>
    chart({
      name: `${name} ${curve.label}`,
      title: `${title}: ${curve.label}`,
      x,
      y,
      link,
      marks: rules,
      curves: [{ ...curve, style: "markers", marker: "dot" }],
    }),
  );
}

/** @param {Study} study @param {string} id */
export function studySections(study, id) {
  const figures = study.plots.flatMap((plot) =>
    plot.kind === "heat" ? [heatMap(plot)] : studyCharts(plot),
  );
  const whiskers = study.plots.some(
    (plot) => plot.kind !== "heat" && plot.series.some((one) => one.low.length > 0),
  );
  return [
    element(
      "header",
      {},
      box("title", element("h1", {}, study.title), badge("finished")),
      ...study.findings.map((finding) => element("p", { className: "finding" }, finding)),
      ...(study.warnings ?? []).map((text) =>
        element("p", { className: "warning" }, `Warning: ${text}`),
      ),
      note(
        `${study.description} Scenario: ${study.scenario}.`,
        study.quick && " This is the quick form.",
      ),
    ),
    figures.length > 0
      ? section(
          "Plots",
          box("pair", ...figures),
          study.plots.some((plot) => plot.kind !== "heat") &&
            note(
              whiskers &&
                "A whisker spans the 95% interval of a share of the trials, and the quartiles around the median of a measure. ",
              GESTURES,
            ),
        )
      : undefined,
    section(
      "Table",
      table(study.table.header, study.table.rows),
      study.table.header.includes("Trials") &&
        note("Outcomes count trials. Each measure is the median over the trials of its row."),
    ),
    section("Downloads", box("buttons", ...study.files.map((name) => fileLink(name, id)))),
  ];
}
