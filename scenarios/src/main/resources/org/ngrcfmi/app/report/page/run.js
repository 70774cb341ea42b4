import { candidatesFigure } from "./candidates.js";
import { chart } from "./chart.js";
import { unpacked } from "./data.js";
import { diagramSection } from "./diagram.js";
import { badge, box, bullets, element, note, problem, section } from "./dom.js";
import { downloadsSection } from "./downloads.js";
import { withUnit } from "./format.js";
import { marginsSection } from "./margins.js";
import { outcomesSection } from "./outcomes.js";
import { PENS } from "./palette.js";
import { requestsSection, servedSection } from "./regimes.js";
import { Traces } from "./traces.js";
import { trackingSections } from "./tracking.js";
import { Zoom } from "./zoom.js";

/** @import { FinishedSummary, Plots, RunView, Summary, TrackingSummary } from "./types.js" */

/** @param {Summary} summary @returns {summary is FinishedSummary} */
function isFinished(summary) {
  return summary.controlled !== undefined;
}

/** @param {Summary} summary @returns {summary is TrackingSummary} */
function isTracking(summary) {
  return summary.tracking !== undefined;
}

/** Runs of one scenario differ in their folders. @param {Summary} summary @param {string | undefined} id */
export function runName({ scenario }, id) {
  return id === undefined || id === "." ? scenario : id;
}

/** @param {RunView} run @param {string | undefined} id @param {HTMLElement} [glance] */
function verdictHeader({ summary, problems }, id, glance) {
  const name = runName(summary, id);
  return element(
    "header",
    {},
    box(
      "title",
      element("h1", {}, name),
      badge(summary.status),
      name !== summary.scenario && element("small", {}, summary.scenario),
    ),
    element("p", { className: "verdict" }, summary.verdict),
    summary.description !== "" && note(summary.description),
    glance,
    summary.tracking?.advice[0] !== undefined && bullets(summary.tracking.advice),
    summary.reuse !== undefined && note(`Designed again from an earlier run. ${summary.reuse}`),
    ...problems.map((text) => problem(`This run's folder is damaged: ${text}`)),
    ...summary.warnings.map((text) => element("p", { className: "warning" }, `Warning: ${text}`)),
  );
}

/** @param {Summary} summary */
function choicesSection({ plant, goal, twin, control }) {
  /** @param {string} title @param {(string | undefined)[]} facts */
  const part = (title, facts) => box("", element("h3", {}, title), bullets(facts.filter(Boolean)));
  const noisy = control?.sensors.filter((sensor) => sensor.noise > 0) ?? [];
  return section(
    "What was chosen, and why",
    box(
      "columns",
      goal &&
        part("Goal", [
          goal.range
            ? `${plant.name}: from ${plant.parameter?.name} = ${goal.from} to any regime on request. Every trial also asks for ${goal.to}, the target below.`
            : `${plant.name}: ${plant.parameter?.name} from ${goal.from} to ${goal.to}.`,
          goal.window && `Window: ${goal.window}.`,
          ...goal.objectives.map((objective) => `Objective: ${objective}.`),
          goal.plantRegime && `At the target: twin ${goal.twinRegime}, plant ${goal.plantRegime}.`,
          `${goal.trusted ? "Trusted" : "Not trusted"} there: ${goal.trustReason}.`,
        ]),
      twin &&
        part("Twin", [
          `${twin.featureCount} features, learned at ${twin.trainingValues.join(", ")}.`,
          ...twin.reasons,
        ]),
      control &&
        part("Controller", [
          `Law: ${control.law}${control.law === "switch" ? " (open loop)" : ""}${control.filtered ? ", with a state estimator" : ""}.`,
          ...control.reasons,
          noisy.length > 0
            ? `Sensor noise: ${noisy.map(({ signal, noise }) => `${signal} ${noise}`).join(", ")}.`
            : undefined,
          `Tried under a ${control.order} master, with outputDelay ${control.outputDelay}.`,
          `Packed for ${control.platforms.join(", ")}.`,
        ]),
    ),
  );
}

/** @param {FinishedSummary} summary @param {Plots} plots */
function spectrumFigure({ plant, goal }, plots) {
  const observed = plant.signals.find(({ name }) => name === goal.observe) ?? plant.signals[0];
  if (plots.spectrum.length === 0) return note("No trial ran long enough for a spectrum.");
  return chart({
    name: "spectrum",
    title: `Spectrum of ${observed.name} at the end of the trial`,
    x: { label: "Frequency (Hz)" },
    y: { label: withUnit(observed, "Amplitude"), log: true },
    curves: plots.spectrum.map(({ of, x, y }) => ({ ...PENS[of], x: unpacked(x), y: unpacked(y) })),
  });
}

/**
 * A run's sections in a fixed order, with undefined for those that it lacks.
 *
 * @param {RunView} run
 * @param {string | undefined} id the run's, unless the page is offline
 * @param {Zoom} [shared] the time axis of the run beside it
 */
export function runSections(run, id, shared) {
  try {
    return sectionsOf(run, id, shared);
  } catch (error) {
    if (!run.plots && !run.trackingPlots) throw error;
    const problems = [
      ...run.problems,
      "its plots do not fit its summary, and may be another run's.",
    ];
    return sectionsOf({ summary: run.summary, files: run.files, problems }, id, shared);
  }
}

/** @param {RunView} run @param {string | undefined} id @param {Zoom} [shared] */
function sectionsOf(run, id, shared) {
  const { summary, plots, files } = run;
  const downloads = files.length > 0 ? downloadsSection(files, id) : undefined;
  const margins = summary.margins && marginsSection(summary, summary.margins);
  if (isTracking(summary)) {
    const zoom = shared ?? new Zoom([0, summary.plant.step]);
    const { glance, details } = trackingSections(summary, run, zoom);
    return { sections: [verdictHeader(run, id, glance), ...details, margins, downloads], zoom };
  }
  const finished = isFinished(summary) ? summary : undefined;
  const traces = finished && plots && new Traces(finished, plots, shared);
  const range = summary.goal?.range;
  const sections = [
    verdictHeader(run, id),
    finished && outcomesSection(finished),
    range && traces && requestsSection(traces),
    range && finished && servedSection(finished, range),
    traces?.signals(),
    traces?.commands(),
    traces && diagramSection(traces.summary, traces.plots.diagram, id),
    traces &&
      section(
        "Transition",
        box("pair", !range && candidatesFigure(traces.plots.choice), ...traces.transient()),
        note(
          "Look for the distance falling below its line soon after the switch, and staying there.",
        ),
      ),
    range
      ? undefined
      : traces &&
        section(
          "On the target",
          box("pair", traces.portrait(), spectrumFigure(traces.summary, traces.plots)),
          note("Look for a closed loop in the portrait, and for peaks where the target has them."),
        ),
    summary.twin && choicesSection(summary),
    margins,
    downloads,
  ];
  return { sections, zoom: traces?.zoom };
}
