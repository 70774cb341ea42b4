import { box, button, element, note, table } from "./dom.js";
import { rounded } from "./format.js";

/** @import { TrialRow } from "./types.js" */

/** @type {Record<string, string>} */
const TRIAL_RESULTS = {
  passed: "✓ Passed",
  "plant-limit": "✓ At the plant's limit",
  failed: "✕ Lost the plant",
  diverging: "✕ Diverging",
  "out-of-bounds": "✕ Out of bounds",
  upset: "✕ Moved by its upset",
  missed: "✕ Missed a set point",
  fault: "✕ A false fault",
  requirement: "✕ A requirement",
};

/** @type {[string, (row: TrialRow) => number | undefined, number][]} */
const TRIAL_FIGURES = [
  ["Final error (% of range)", (row) => row.finalError, 100],
  ["Overshoot (% of step)", (row) => row.overshoot, 100],
  ["Settling time (s)", (row) => row.settlingTime, 1],
  ["Cost", (row) => row.cost, 1],
  ["Excess (% of band)", (row) => row.excess, 100],
  ["Travel (% of range per s)", (row) => row.travel, 100],
  ["False faults", (row) => row.faults || undefined, 1],
];

/** @param {{verdict: string}} trial */
export function hasPassed({ verdict }) {
  return verdict === "passed" || verdict === "plant-limit";
}

/**
 * Every trial, sorted by a click on a heading.
 *
 * @param {TrialRow[]} rows
 * @param {Set<number>} drawn the trials that can be opened
 * @param {(trial: number) => void} open
 */
export function trialList(rows, drawn, open) {
  const figures = TRIAL_FIGURES.filter(([, of]) => rows.some((row) => of(row) !== undefined));
  const headings = ["Trial", "Result", ...figures.map(([title]) => title)];
  /** Each puts first what a reviewer wants to see. @type {((trial: number) => number)[]} */
  const ranks = [
    (trial) => trial,
    (trial) => (hasPassed(rows[trial]) ? 1 : 0),
    ...figures.map(
      ([, of]) =>
        (/** @type {number} */ trial) =>
          -(of(rows[trial]) ?? -Infinity),
    ),
  ];
  const list = table(
    [...headings.map((title, i) => button(title, () => sort(i))), "Changes, and upset"],
    rows.map((row, trial) => [
      drawn.has(trial) ? button(`Open ${trial}`, () => open(trial)) : String(trial),
      element(
        "span",
        { title: row.shortfalls.join("; ") },
        TRIAL_RESULTS[row.verdict] ?? row.verdict,
      ),
      ...figures.map(([, of, factor]) => rounded(factor * (of(row) ?? NaN))),
      [row.changes.join(", ") || "none", row.upset].filter(Boolean).join("; "),
    ]),
  );
  list.classList.add("trials");
  const lines = [...list.querySelectorAll("tbody tr")];
  const cells = [...list.querySelectorAll("thead th")];
  /** @param {number} column */
  function sort(column) {
    const [first, second] = column < 2 ? ["ascending", "descending"] : ["descending", "ascending"];
    const way = cells[column].ariaSort === first ? -1 : 1;
    cells.forEach((cell, i) => (cell.ariaSort = i === column ? (way > 0 ? first : second) : null));
    const rank = ranks[column];
    const order = [...rows.keys()].sort((a, b) => way * (rank(a) - rank(b)) || a - b);
    list.querySelector("tbody")?.append(...order.map((trial) => lines[trial]));
  }
  sort(rows.every(hasPassed) ? 0 : 1);
  return box(
    "",
    list,
    note(
      "Each trial's worst figures. Click a heading to sort, and open a trial to draw it above. ",
      drawn.size < rows.length &&
        "The report has no room for all: it keeps the worst for each figure first, and then those that did not pass.",
    ),
  );
}
