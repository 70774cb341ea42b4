import { baselineSection } from "./baseline.js";
import { chart } from "./chart.js";
import { unpacked } from "./data.js";
import { box, bullets, element, note, section, table } from "./dom.js";
import { rounded, sentenceCase, withUnit } from "./format.js";
import { GESTURES } from "./gestures.js";
import { operationSection } from "./operation.js";
import { BLUE, GREY, INK, ORANGE, VERMILION } from "./palette.js";
import { requirementsSection } from "./requirements.js";
import { responsesSection } from "./responses.js";
import { serviceSection } from "./service.js";
import { Zoom } from "./zoom.js";

/** @import { Band, ChartSpec, Quantity, Span, TrackingPlots, TrackingSummary } from "./types.js" */

const RESPONSE_HEIGHT = 220;
const FAULT_PHASE = 4;

/** The offsets and the loads come with this hold, and stay. */
const LOADED_HOLD = 2;

/** @param {Quantity} quantity */
function described({ name, description }) {
  return description ? `${sentenceCase(description)} (${name})` : name;
}

/** @param {number | undefined} min @param {number | undefined} max @param {string} what */
function limitLevels(min, max, what) {
  return [
    ...(min === undefined ? [] : [{ label: `lower ${what}`, at: min }]),
    ...(max === undefined ? [] : [{ label: `upper ${what}`, at: max }]),
  ];
}

/** The stretches under load, and those with a fault. @param {number[]} time @param {TrackingPlots} plots */
function trialBands(time, plots) {
  /** @type {Band[]} */
  const bands = [];
  const loaded = unpacked(plots.hold).findIndex((hold) => hold >= LOADED_HOLD);
  if (loaded >= 0) {
    bands.push({
      label: "under load",
      colour: GREY,
      from: time[loaded],
      to: time[time.length - 1],
    });
  }
  unpacked(plots.phase).forEach((phase, i, phases) => {
    if (phase !== FAULT_PHASE) return;
    if (phases[i - 1] !== FAULT_PHASE) {
      bands.push({ label: "fault", colour: VERMILION, hatched: true, from: time[i], to: time[i] });
    }
    bands[bands.length - 1].to = time[i + 1] ?? time[i];
  });
  return bands;
}

/** Set points against responses, commands against limits, and the other signals.
 * @param {TrackingSummary} summary @param {TrackingPlots} plots */
function trialSections({ plant, control, tracking }, plots) {
  const x = unpacked(plots.phase).map((_, row) => row * plots.step);
  const link = new Zoom([0, Math.max(plant.step, x[x.length - 1] ?? 0)]);
  const bands = trialBands(x, plots);
  const { trial, verdict, order, changes, failure, upset } = tracking.example;
  const marks = failure ? [{ label: "failed", at: link.whole[1] }] : [];
  /** @param {string} name @param {Quantity} quantity @param {Pick<ChartSpec, "curves" | "levels">} drawn */
  const timeChart = (name, quantity, drawn) =>
    chart({
      name: `${name} ${quantity.name}`,
      title: described(quantity),
      x: { label: "Time (s)" },
      y: { label: withUnit(quantity) },
      height: RESPONSE_HEIGHT,
      ...{ link, bands, marks, ...drawn },
    });
  /** The curve of an edge or a price, if it moves.
   * @param {string} input @param {string} label @param {string} colour */
  const movingCurve = (input, label, colour) => {
    const column = plots.moving?.[tracking.operation?.moving.indexOf(input) ?? -1];
    return column ? [{ label, colour, x, y: unpacked(column) }] : [];
  };
  /** @param {Quantity} signal */
  const response = (signal) => {
    const label = tracking.twin.recorded ? "Twin of the ensemble" : "Plant";
    const column = plots.signals[plant.signals.findIndex(({ name }) => name === signal.name)];
    const kept = tracking.keep.find((bound) => bound.signal === signal.name);
    const lower = movingCurve(`min_${signal.name}`, "Lower edge", INK);
    const upper = movingCurve(`max_${signal.name}`, "Upper edge", GREY);
    return {
      curves: [{ label, colour: BLUE, x, y: unpacked(column) }, ...lower, ...upper],
      levels: limitLevels(
        lower[0] ? undefined : kept?.min,
        upper[0] ? undefined : kept?.max,
        "bound",
      ),
    };
  };
  const responses = tracking.track.map(({ signal }, i) => {
    const { curves, levels } = response(signal);
    const y = unpacked(plots.setPoints[i]);
    const setPoint = { label: "Set point", colour: INK, dash: [4, 4], x, y };
    return timeChart("response", signal, { curves: [...curves, setPoint], levels });
  });
  const commands = control.actuators.map(({ input, min, max }, i) =>
    timeChart("command", input, {
      curves: [{ label: "Command", colour: BLUE, x, y: unpacked(plots.commands[i]) }],
      levels: limitLevels(min, max, "limit"),
    }),
  );
  /** @param {Quantity} signal */
  const isBand = ({ name }) =>
    responses.length === 0 && tracking.keep.some(({ signal }) => signal === name);
  const kept = plant.signals
    .filter(isBand)
    .map((signal) => timeChart("band", signal, response(signal)));
  const prices = (tracking.operation?.minimise ?? []).flatMap((name) => {
    const curves = movingCurve(`price_${name}`, "Price", ORANGE);
    const price = { name: `price_${name}`, unit: "", description: "" };
    return curves.length > 0 ? [timeChart("price", price, { curves })] : [];
  });
  const others = plant.signals
    .filter((one) => !isBand(one) && !tracking.track.some(({ signal }) => signal.name === one.name))
    .map((signal) => timeChart("signal", signal, response(signal)));
  const which = ["passed", "plant-limit"].includes(verdict)
    ? kept[0]
      ? "the first"
      : "the slowest to settle"
    : "the first that did not pass";
  const differs = changes.length > 0 ? `, with ${changes.join(", ")}` : "";
  return [
    section(
      kept[0] ? "The band and the price" : "Set point and response",
      box("pair", ...responses, ...kept, ...prices),
      note(
        `Trial ${trial}, ${which}: ${order} order${differs}. `,
        kept[0] &&
          prices[0] &&
          "Look for the signal leaving its costly edge while the price is low: that is stored for the peak. ",
        upset && `Its last hold brings ${upset}. `,
        failure && `${failure}. `,
        GESTURES,
      ),
    ),
    section("Commands and their limits", box("pair", ...commands)),
    others.length > 0 ? section("Other signals", box("pair", ...others)) : undefined,
  ];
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
      twin.recorded
        ? "The twin has learned from these rows, so its error on others is larger: see what was chosen. "
        : "A closed-loop run of the unchanged plant, with dither. ",
      `The twin gets its inputs, and its signals once in every ${twin.segment} samples.`,
    ),
  );
}

/** @param {TrackingSummary} summary */
function figuresSection({ tracking }) {
  /** @param {Span | undefined} span @param {number} factor */
  const figures = (span, factor) =>
    span ? `${rounded(factor * span.median, 2)} / ${rounded(factor * span.max, 2)}` : "–";
  const { passed, trials, passedShare, keep } = tracking;
  return section(
    "All trials",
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
      `Median / worst. Settled means within the tolerance, and counts the steps whose set point was met. ${passed} of ${trials} trials passed; the 95% interval is ${rounded(100 * passedShare.low)} to ${rounded(100 * passedShare.high)}%. `,
      ...keep.map(
        ({ signal, excess }) =>
          `${signal} passed its bound by at most ${rounded(100 * excess, 2)}% of its scale. `,
      ),
    ),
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

/** A set-point controller's sections in a fixed order, with undefined for those that it lacks.
 * @param {TrackingSummary} summary @param {TrackingPlots | undefined} plots */
export function trackingSections(summary, plots) {
  const [responses, commands, others] = plots ? trialSections(summary, plots) : [];
  const twin = plots && twinSection(summary, plots);
  const { requirements, operation, service, track } = summary.tracking;
  const learned = summary.tracking.twin.recorded?.responses;
  return [
    learned && responsesSection(learned),
    requirements?.[0] && requirementsSection(summary, requirements),
    operation && operationSection(operation),
    summary.baseline && baselineSection(summary, summary.baseline),
    responses,
    commands,
    twin,
    track[0] && figuresSection(summary),
    others,
    service?.upsets[0] && serviceSection(service),
    designSection(summary),
  ];
}
