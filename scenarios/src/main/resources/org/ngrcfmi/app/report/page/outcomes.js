import { box, element, section, table } from "./dom.js";
import { rounded, withUnit } from "./format.js";

/** @import { FinishedSummary, Grade, Outcomes, Share, Span } from "./types.js" */

/** @type {[Grade, string][]} */
const GRADES = [
  ["fast", "Fast: arrived and met the objective"],
  ["slow", "Slow: arrived, but did not meet it"],
  ["missed", "Missed: never arrived"],
  ["failed", "Failed: collapsed or crashed"],
];

/** @param {string} title @param {Outcomes} outcomes */
function outcomeBar(title, outcomes) {
  const grades = GRADES.map(([grade]) => grade).filter((grade) => outcomes[grade] > 0);
  const parts = grades.map((grade) => {
    const part = element("span", { className: grade });
    part.style.flexGrow = String(outcomes[grade]);
    return part;
  });
  const counts = grades.map((grade) =>
    element("span", {}, element("i", { className: grade }), `${outcomes[grade]} ${grade}`),
  );
  return box(
    "outcome",
    element("h3", {}, title),
    element("p", {}, element("b", {}, `${outcomes.fast} of ${outcomes.trials}`), " fast"),
    box("bar", ...parts),
    box("counts", ...counts),
  );
}

/** @param {Share} share */
function percent({ value, low, high }) {
  const [shown, from, to] = [value, low, high].map((part) => (100 * part).toFixed(1));
  return `${shown}% (${from} to ${to})`;
}

/** @param {Span | undefined} span @param {"min" | "max"} worst */
export function medianAndWorst(span, worst = "max") {
  return span ? `${rounded(span.median)} / ${rounded(span[worst])}` : "–";
}

/** @param {FinishedSummary} summary */
export function outcomesSection({ controlled, uncontrolled, goal }) {
  /** @param {string} label @param {(outcomes: Outcomes) => string} cell */
  const row = (label, cell) => [label, cell(controlled), cell(uncontrolled)];
  const rows = [
    ...GRADES.map(([grade, label]) => row(label, (of) => String(of[grade]))),
    row("Fast (95% interval)", (of) => percent(of.fastShare)),
    row("Arrived (95% interval)", (of) => percent(of.arrivedShare)),
    row("Failed (95% interval)", (of) => percent(of.failedShare)),
  ];
  const figures = [
    row("Wait for the switch (s)", (of) => medianAndWorst(of.waitingTime)),
    row("Settling time (s)", (of) => medianAndWorst(of.settlingTime)),
    row("Distance from the target, held", (of) => medianAndWorst(of.holdDistance)),
    row(`Tracking error of ${goal.observe}`, (of) => medianAndWorst(of.trackingError)),
    row(`ScNR of ${goal.observe} (dB)`, (of) => medianAndWorst(of.scnr, "min")),
  ];
  if (controlled.faulted > 0) rows.push(["Controller faults", String(controlled.faulted), "–"]);
  return section(
    "Outcomes",
    box(
      "pair",
      outcomeBar("With control", controlled),
      outcomeBar("Without control", uncontrolled),
      table(["Trials", "With control", "Without"], rows),
      table(["Median / worst", "With control", "Without"], figures),
    ),
  );
}

/** @param {FinishedSummary} summary */
export function effortTable({ control, controlled }) {
  /** @param {number | undefined} value */
  const limit = (value) => (value === undefined ? "none" : rounded(value, 10));
  return table(
    ["Command", "Neutral", "Lowest", "Highest", "Rate (/s)", "RMS effort", "Peak effort"],
    control.actuators.map((actuator, i) => [
      withUnit(actuator.input),
      ...[actuator.neutral, actuator.min, actuator.max, actuator.rate].map(limit),
      medianAndWorst(controlled.effort[i]),
      medianAndWorst(controlled.peak[i]),
    ]),
  );
}
