import { chart } from "./chart.js";
import { box, note, section } from "./dom.js";
import { described, withUnit } from "./format.js";
import { GESTURES } from "./gestures.js";
import { BLUE, GREY, INK, ORANGE, PURPLE, VERMILION } from "./palette.js";

/** @import { Band, ChartSpec, Quantity, ShownTrial, TrackingSummary, TrialCurves } from "./types.js" */
/** @import { Zoom } from "./zoom.js" */

export const RESPONSE_HEIGHT = 220;
const FAULT_PHASE = 4;

/** The offsets and the loads come with this hold, and stay. */
const LOADED_HOLD = 2;

/** @param {number | undefined} min @param {number | undefined} max @param {string} what */
function limitLevels(min, max, what) {
  return [
    ...(min === undefined ? [] : [{ label: `lower ${what}`, at: min }]),
    ...(max === undefined ? [] : [{ label: `upper ${what}`, at: max }]),
  ];
}

/** The stretches under load, under the upset, and with a fault.
 * @param {TrialCurves} curves @param {ShownTrial} trial */
function trialBands({ time, hold, phase }, { upset, holds }) {
  const end = time[time.length - 1];
  const loaded = time[hold.findIndex((number) => number >= LOADED_HOLD)];
  const struck = upset && holds ? time[hold.indexOf(holds - 1)] : undefined;
  /** @type {Band[]} */
  const bands = [];
  if (loaded !== undefined) {
    bands.push({ label: "under load", colour: GREY, from: loaded, to: struck ?? end });
  }
  if (upset && struck !== undefined)
    bands.push({ label: upset, colour: PURPLE, from: struck, to: end });
  phase.forEach((now, i) => {
    if (now !== FAULT_PHASE) return;
    if (phase[i - 1] !== FAULT_PHASE) {
      bands.push({ label: "fault", colour: VERMILION, hatched: true, from: time[i], to: time[i] });
    }
    bands[bands.length - 1].to = time[i + 1] ?? time[i];
  });
  return bands;
}

/** @param {ShownTrial} trial */
function trialText({ trial, why, order, changes, failure, shortfalls }) {
  const differs = changes.length > 0 ? `, with ${changes.join(", ")}` : "";
  const wrong = shortfalls?.[0] ? shortfalls : failure ? [failure] : [];
  return `Trial ${trial}${why ? `, ${why}` : ""}: ${order} order${differs}. ${wrong.map((text) => `Here ${text}. `).join("")}`;
}

/**
 * One trial: set points against responses, commands against limits, and all else that moves.
 *
 * @param {TrackingSummary} summary @param {TrialCurves} trace @param {ShownTrial} trial
 * @param {Zoom} link
 */
export function trialSections({ plant, control, tracking }, trace, trial, link) {
  const x = trace.time;
  const bands = trialBands(trace, trial);
  const marks = trial.failure ? [{ label: "failed", at: x[x.length - 1] }] : [];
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
  /** @param {string} name */
  const named = (name) => ({ name, unit: "", description: "" });
  /** The curve of an edge or a price, if it moves.
   * @param {string} input @param {string} label @param {string} colour */
  const movingCurve = (input, label, colour) => {
    const y = trace.moving[tracking.operation?.moving.indexOf(input) ?? -1];
    return y ? [{ label, colour, x, y }] : [];
  };
  /** @param {Quantity} signal */
  const response = (signal) => {
    const label = tracking.twin.recorded ? "Twin of the ensemble" : "Plant";
    const y = trace.signals[plant.signals.findIndex(({ name }) => name === signal.name)];
    const kept = tracking.keep.find((bound) => bound.signal === signal.name);
    const lower = movingCurve(`min_${signal.name}`, "Lower edge", INK);
    const upper = movingCurve(`max_${signal.name}`, "Upper edge", GREY);
    return {
      curves: [{ label, colour: BLUE, x, y }, ...lower, ...upper],
      levels: limitLevels(
        lower[0] ? undefined : kept?.min,
        upper[0] ? undefined : kept?.max,
        "bound",
      ),
    };
  };
  const responses = tracking.track.map(({ signal }, i) => {
    const { curves, levels } = response(signal);
    const setPoint = { label: "Set point", colour: INK, dash: [4, 4], x, y: trace.setPoints[i] };
    return timeChart("response", signal, { curves: [...curves, setPoint], levels });
  });
  const commands = control.actuators.map(({ input, min, max }, i) =>
    timeChart("command", input, {
      curves: [{ label: "Command", colour: BLUE, x, y: trace.commands[i] }],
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
    return curves.length > 0 ? [timeChart("price", named(`price_${name}`), { curves })] : [];
  });
  const others = plant.signals
    .filter((one) => !isBand(one) && !tracking.track.some(({ signal }) => signal.name === one.name))
    .map((signal) => timeChart("signal", signal, response(signal)));
  const causes = [...tracking.disturbances, ...(tracking.loads ?? [])];
  const disturbances = trace.disturbances.map((y, i) => {
    const label = i < tracking.disturbances.length ? "Measured" : "Not measured";
    const told = trace.forecasts[i];
    const forecast = { label: "As forecast a preview earlier", colour: ORANGE, dash: [4, 4], x };
    return timeChart("disturbance", named(causes[i]), {
      curves: [{ label, colour: BLUE, x, y }, ...(told ? [{ ...forecast, y: told }] : [])],
    });
  });
  return [
    section(
      kept[0] ? "The band and the price" : "Set point and response",
      box("shown", trialText(trial)),
      box("pair", ...responses, ...kept, ...prices),
      note(
        kept[0]
          ? "Look for the signal leaving its costly edge while the price is low: that is stored for the peak. "
          : "Look for the signal coming to each set point and staying there, also in the shaded stretches. ",
        GESTURES,
      ),
    ),
    section(
      "Commands and their limits",
      box("pair", ...commands),
      note("Look for long stays on a limit, which leave no authority, and for chatter at rest."),
    ),
    others.length + disturbances.length > 0
      ? section(
          disturbances[0] ? "Other signals, and disturbances" : "Other signals",
          box("pair", ...others, ...disturbances),
          note(
            "Look for a signal that keeps drifting, and for what moved when the response did. ",
            trace.forecasts[0] &&
              "Where a forecast parts from its curve, the controller was misled on purpose.",
          ),
        )
      : undefined,
  ];
}
