import { baselineParts } from "./baseline.js";
import { chart } from "./chart.js";
import { unpacked } from "./data.js";
import { box, bullets, element, note, section, table } from "./dom.js";
import { described, rounded, sentenceCase, withUnit } from "./format.js";
import { operationSection } from "./operation.js";
import { BLUE, VERMILION } from "./palette.js";
import { requirementsPart } from "./requirements.js";
import { responsesSection } from "./responses.js";
import { loopSection } from "./sensitivity.js";
import { serviceSection } from "./service.js";
import { exampleCurves, trialCurves } from "./trace.js";
import { RESPONSE_HEIGHT, trialSections } from "./trialplots.js";
import { hasPassed, trialList } from "./trials.js";
import { Zoom } from "./zoom.js";

/** @import { RunView, Span, TrackingPlots, TrackingSummary } from "./types.js" */

/** The plots of one trial at a time, at first the run's example.
 * @param {TrackingSummary} summary @param {TrackingPlots} plots @param {RunView} run @param {Zoom} zoom */
function trialViewer(summary, plots, { trialPlots }, zoom) {
  const { example, listed, track } = summary.tracking;
  const traces = new Map(trialPlots?.traces.map((trace) => [trace.trial, trace]));
  const places = [box(""), box(""), box("")];
  const why = !hasPassed(example)
    ? "the first that did not pass"
    : track[0]
      ? "the slowest to settle"
      : "";
  /** @param {number} trial */
  const show = (trial) => {
    const trace = traces.get(trial);
    let curves = trace ? trialCurves(summary, trace) : exampleCurves(summary, plots);
    if (trace && trial === example.trial) {
      // The run's own plots have more rows of a long trial, but no disturbances.
      const full = exampleCurves(summary, plots);
      curves = full.time.length > curves.time.length && !curves.disturbances[0] ? full : curves;
    }
    const shown = {
      ...(listed?.[trial] ?? example),
      trial,
      why: trial === example.trial ? why : "",
    };
    zoom.cover(summary, [0, curves.time[curves.time.length - 1] ?? 0]);
    trialSections(summary, curves, shown, zoom).forEach((part, i) =>
      places[i].replaceChildren(part ?? ""),
    );
    zoom.show(zoom.whole);
  };
  show(example.trial);
  /** @param {number} trial */
  const open = (trial) => {
    show(trial);
    places[0].scrollIntoView();
  };
  return {
    places,
    list: listed && trialList(listed, new Set([example.trial, ...traces.keys()]), open),
  };
}

/** @param {TrackingSummary} summary @param {TrackingPlots} plots */
function twinSection({ plant, tracking: { twin } }, plots) {
  const x = unpacked(plots.measured[0]).map((_, row) => row * plant.step);
  const link = new Zoom([0, Math.max(plant.step, x[x.length - 1] ?? 0)]);
  const charts = twin.signals.map((name, i) => {
    const signal = plant.signals.find((one) => one.name === name) ?? plant.signals[0];
    return chart({
      name: `twin ${name}`,
      title: `${described(signal)}: off by ${rounded(100 * twin.errors[i], 2)}% of its deviation`,
      x: { label: "Time (s)" },
      y: { label: withUnit(signal) },
      height: RESPONSE_HEIGHT,
      link,
      curves: [
        { label: "Plant", colour: BLUE, x, y: unpacked(plots.measured[i]) },
        { label: "Twin", colour: VERMILION, dash: [4, 4], x, y: unpacked(plots.predicted[i]) },
      ],
    });
  });
  return section(
    twin.recorded
      ? "The twin against its recordings"
      : "The twin against data that it has not seen",
    box("pair", ...charts),
    note(
      "Look for the dashed curve staying on the solid one. ",
      twin.recorded
        ? "The twin has learned from these rows, so its error on others is larger: see what was chosen. "
        : "A closed-loop run of the unchanged plant, with dither. ",
      `The twin gets its inputs, and its signals once in every ${twin.segment} samples.`,
    ),
  );
}

/** @param {TrackingSummary} summary @param {HTMLElement | undefined} list */
function figuresSection({ tracking }, list) {
  /** @param {Span | undefined} span @param {number} factor */
  const figures = (span, factor) =>
    span ? `${rounded(factor * span.median)} / ${rounded(factor * span.max)}` : "–";
  const { passed, trials, passedShare, track } = tracking;
  const unmet = track.reduce((sum, one) => sum + one.setPoints - one.met, 0);
  return section(
    "All trials",
    track[0] &&
      table(
        [
          "Signal",
          "Range",
          "Set points met",
          "Overshoot (% of step)",
          "Settling time (s)",
          "Final error (% of range)",
          "Moved by a jump of the loads (% of range)",
        ],
        tracking.track.map((one) => [
          withUnit(one.signal),
          `${one.min} to ${one.max}`,
          `${one.met} of ${one.setPoints}`,
          figures(one.overshoot, 100),
          figures(one.settlingTime, 1),
          figures(one.finalError, 100),
          figures(one.jump, 100),
        ]),
      ),
    note(
      track[0] &&
        "Median / worst. Settled means within the tolerance, and counts only steps of the set point. ",
      unmet > 0 &&
        `The settling times leave out ${unmet} set points that were not met, or that a lost trial never came to. `,
      `${passed} of ${trials} trials passed; the 95% interval is ${rounded(100 * passedShare.low)} to ${rounded(100 * passedShare.high)}%.`,
    ),
    list,
  );
}

/** @param {TrackingSummary} summary */
function designSection({ plant, control, tracking }) {
  /** @param {string} title @param {(string | false)[]} facts */
  const part = (title, facts) => box("", element("h3", {}, title), bullets(facts.filter(Boolean)));
  const { twin, varied, settings, subSteps } = tracking;
  const noisy = control.sensors.filter((sensor) => sensor.noise > 0);
  const changes = varied.map(({ name, change }) => `${name} ±${rounded(100 * change, 2)}%`);
  return section(
    "What was chosen",
    box(
      "columns",
      part("Twin", [
        `Predicts ${twin.signals.join(", ")} of ${plant.name}, with ${twin.featureCount} features of up to order ${twin.order}.`,
        `Taps: ${twin.taps} of the signals, and ${twin.inputTaps} of earlier inputs.`,
        ...(twin.recorded
          ? [`${twin.samples} recorded samples.`, ...twin.recorded.reasons]
          : [
              `${twin.samples} samples, from exploration and ${twin.rounds} rounds in closed loop.`,
            ]),
      ]),
      part("Controller", [
        `Predictive, with a disturbance estimate. It samples every ${plant.step} s.`,
        `${sentenceCase(
          Object.entries(settings)
            .map((entry) => entry.join(" "))
            .join(", "),
        )}.`,
        `Packed for ${control.platforms.join(", ")}.`,
      ]),
      part("Trials", [
        twin.recorded !== undefined &&
          `On ${twin.recorded.ensemble} other twins of the recordings, and on no plant.`,
        changes.length > 0 ? `Changes: ${changes.join(", ")}.` : "No parameter was changed.",
        `Offsets of ±${100 * tracking.load}% of each command's range.`,
        tracking.loads?.[0] !== undefined && `Unmeasured loads: ${tracking.loads.join(", ")}.`,
        noisy.length > 0 &&
          `Sensor noise: ${noisy.map(({ signal, noise }) => `${signal} ${rounded(noise)}`).join(", ")}.`,
        `The exported FMU, in ${control.order} order.`,
        subSteps > 1 && `The plant takes ${subSteps} sub-steps in each sample.`,
      ]),
    ),
  );
}

/**
 * A set-point controller's sections in a fixed order, with undefined for those that it lacks.
 *
 * @param {TrackingSummary} summary @param {RunView} run @param {Zoom} zoom
 */
export function trackingSections(summary, run, zoom) {
  const plots = run.trackingPlots;
  const viewer = plots && trialViewer(summary, plots, run, zoom);
  const { operation, service, sensitivity, twin } = summary.tracking;
  const loop = sensitivity?.margins ?? summary.margins?.loop;
  const baseline = summary.baseline && baselineParts(summary, summary.baseline);
  return {
    glance: box("pair glance", requirementsPart(summary), baseline?.compared),
    details: [
      twin.recorded?.responses && responsesSection(twin.recorded.responses),
      ...(viewer?.places ?? [undefined, undefined, undefined]),
      figuresSection(summary, viewer?.list),
      operation && operationSection(operation),
      service?.upsets[0] && serviceSection(service),
      loop && loopSection(loop, sensitivity),
      plots && twinSection(summary, plots),
      baseline?.settings,
      designSection(summary),
    ],
  };
}
