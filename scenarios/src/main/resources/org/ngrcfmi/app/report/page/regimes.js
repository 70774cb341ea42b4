import { chart } from "./chart.js";
import { unpacked } from "./data.js";
import { box, element, note, section, table } from "./dom.js";
import { rounded, withUnit } from "./format.js";
import { medianAndWorst } from "./outcomes.js";
import { INK, PENS, PURPLE } from "./palette.js";
import { Zoom } from "./zoom.js";

/** @import { Band, ChartSpec, FinishedSummary, RangePart, Request, Tally } from "./types.js" */
/** @import { Traces } from "./traces.js" */
/** @import { Trial } from "./trial.js" */

/** @type {Record<string, string>} */
const REFUSALS = {
  untrusted: "The twin is not trusted (fault 14)",
  collapses: "The twin collapses (fault 15)",
  "out-of-bounds": "The regime breaks a bound (fault 15)",
};

/** The parts that are not served, each reaching half way to its neighbours.
 * @param {RangePart[]} parts @returns {Band[]} */
export function refusedBands(parts) {
  return parts.flatMap(({ window, status }, i) => {
    const from = (window.from + (parts[i - 1]?.window.to ?? window.from)) / 2;
    const to = (window.to + (parts[i + 1]?.window.from ?? window.to)) / 2;
    return status === "served" ? [] : [{ label: "not served", colour: PURPLE, from, to }];
  });
}

/** @param {FinishedSummary} summary @param {RangePart[]} parts */
export function servedSection({ plant }, parts) {
  /** @type {{from: number, to: number, status: string, regimes: Set<string>}[]} */
  const stretches = [];
  for (const { window, status } of parts) {
    if (stretches.at(-1)?.status !== status) {
      stretches.push({ from: window.from, to: window.to, status, regimes: new Set() });
    }
    const last = stretches[stretches.length - 1];
    last.to = window.to;
    last.regimes.add(window.regime === "periodic" ? `period ${window.period}` : window.regime);
  }
  const list = table(
    [withUnit(plant.parameter), "Requests", "The twin's regimes"],
    stretches.map(({ from, to, status, regimes }) => [
      from === to ? String(from) : `${from} to ${to}`,
      REFUSALS[status] ?? "Served",
      [...regimes].join(", "),
    ]),
  );
  list.classList.add("prose");
  return section(
    "What is served",
    list,
    note(
      "A request counts as the nearest value that was surveyed. While one is not served, the controller holds the last regime.",
    ),
  );
}

/** @param {FinishedSummary} summary */
function tallyTable({ controlled, uncontrolled }) {
  /** @param {string} label @param {Tally | undefined} tally */
  const row = (label, tally) => [
    label,
    ...[tally?.made, tally?.fast, tally?.slow, tally?.missed, tally?.failed].map(
      (n) => `${n ?? 0}`,
    ),
    medianAndWorst(tally?.waitingTime),
    medianAndWorst(tally?.settlingTime),
  ];
  return table(
    ["Requests", "Made", "Fast", "Slow", "Missed", "Failed", "Wait (s)", "Settling time (s)"],
    [
      row("Regular, with control", controlled.requests?.regular),
      row("Regular, plain switch", uncontrolled.requests?.regular),
      row("Chaotic, with control", controlled.requests?.chaotic),
      row("Chaotic, plain switch", uncontrolled.requests?.chaotic),
    ],
  );
}

/** @param {FinishedSummary} summary @param {Request[]} requests */
function requestTable({ plant, uncontrolled }, requests) {
  /** @param {number | undefined} value */
  const seconds = (value) => (value === undefined ? "–" : rounded(value));
  const { name } = plant.parameter;
  return table(
    ["At (s)", name, "The plant's regime", "Wait (s)", "Settling (s)", "Grade", "Plain switch"],
    requests.map(({ askedAt, value, regime, switchedAt, settlingTime, verdict }, i) => [
      rounded(askedAt, 6),
      String(value),
      regime,
      seconds(switchedAt === undefined ? undefined : switchedAt - askedAt),
      seconds(settlingTime),
      verdict,
      uncontrolled.example.requests?.[i]?.verdict ?? "–",
    ]),
  );
}

/** The request, the regime and the observed signal, through the whole example trial.
 * @param {Traces} traces */
export function requestsSection({ summary, plots, controlled, uncontrolled, observed, bands }) {
  const { plant, goal } = summary;
  const requests = controlled.example.requests ?? [];
  const signal = plant.signals[observed];
  /** @param {Trial} trial */
  const clock = (trial) => trial.time.map((time) => time + trial.switchedAt);
  const end = Math.max(plant.step, ...[controlled, uncontrolled].map((t) => t.end + t.switchedAt));
  const link = new Zoom([0, end]);
  /** @param {Omit<ChartSpec, "x">} spec */
  const timeChart = (spec) => chart({ x: { label: "Time (s)" }, link, height: 190, ...spec });
  const values = [goal.from, ...requests.map(({ value }) => value)];
  const steps = requests.flatMap(({ askedAt }) => [askedAt - plant.step / 2, askedAt]);
  const shift = controlled.switchedAt;
  const phases = bands.map((band) => ({ ...band, from: band.from + shift, to: band.to + shift }));
  return section(
    "Requests",
    tallyTable(summary),
    note(
      "Times are the median / worst. The wait is from the request to the switch, and settling counts from the switch. Above, each trial counts as its worst request.",
    ),
    element("h3", {}, `Trial ${controlled.example.trial}`),
    timeChart({
      name: "request",
      title: `The request, r_${plant.parameter.name}`,
      y: { label: withUnit(plant.parameter) },
      curves: [
        {
          label: "Request",
          colour: INK,
          x: [Math.min(0, ...steps), ...steps, end],
          y: values.flatMap((value) => [value, value]),
        },
      ],
      bands: phases,
    }),
    timeChart({
      name: "regime",
      title: `The regime: maxima of ${signal.name}, with control`,
      y: { label: withUnit(signal, `Maxima of ${signal.name}`) },
      curves: [
        {
          ...PENS.controlled,
          style: "markers",
          marker: "dot",
          x: plots.maxima ? unpacked(plots.maxima.x) : [],
          y: plots.maxima ? unpacked(plots.maxima.y) : [],
        },
      ],
      marks: requests.map(({ regime, askedAt }) => ({ label: regime, at: askedAt })),
      height: 280,
    }),
    box(
      "pair",
      ...[controlled, uncontrolled].map((trial) => {
        const pen = trial === controlled ? PENS.controlled : PENS.uncontrolled;
        return timeChart({
          name: `sequence ${pen.label}`,
          title: `${signal.name}, ${trial === controlled ? "with control" : "with plain switches"}`,
          y: { label: withUnit(signal) },
          curves: [{ ...pen, x: clock(trial), y: trial.columns[observed] }],
          marks: trial.failure().map((mark) => ({ ...mark, at: mark.at + trial.switchedAt })),
        });
      }),
    ),
    requestTable(summary, requests),
  );
}
