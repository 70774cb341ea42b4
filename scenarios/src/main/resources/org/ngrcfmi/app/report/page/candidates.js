import { chart } from "./chart.js";
import { box, note } from "./dom.js";
import { rounded, sentenceCase } from "./format.js";
import { BLUE, GREY, INK, PURPLE, VERMILION } from "./palette.js";

/** @import { Candidate, Choice, Marker } from "./types.js" */

/** @type {{verdict: string, label: string, colour: string, marker: Marker}[]} */
const FATES = [
  { verdict: "diverged", label: "diverged", colour: VERMILION, marker: "cross" },
  { verdict: "missed", label: "never arrived", colour: GREY, marker: "cross" },
  { verdict: "rejected", label: "failed an objective", colour: GREY, marker: "ring" },
  { verdict: "beyond-limits", label: "beyond the limits", colour: PURPLE, marker: "square" },
  { verdict: "accepted", label: "accepted", colour: BLUE, marker: "circle" },
  { verdict: "chosen", label: "chosen", colour: INK, marker: "star" },
];

/** @param {Candidate} candidate */
function firstMeasure(candidate) {
  const measure = Number(candidate.measures[0]);
  return Number.isFinite(measure) ? measure : NaN;
}

/** @param {Choice} choice */
export function candidatesFigure({ quantity, limit, candidates }) {
  const levels = Number.isFinite(Number(limit)) ? [{ label: "limit", at: Number(limit) }] : [];
  const measured = [...candidates.map(firstMeasure), ...levels.map((level) => level.at)];
  const top = 1.1 * Math.max(0, ...measured.filter(Number.isFinite)) || 1;
  const groups = FATES.map((fate) => ({
    ...fate,
    members: candidates.filter((candidate) => candidate.verdict === fate.verdict),
  })).filter((group) => group.members.length > 0);
  const chosen = candidates
    .filter((candidate) => candidate.verdict === "chosen")
    .map(
      (candidate) =>
        `at ${rounded(candidate.delay)} s, whose ${quantity} is ${rounded(firstMeasure(candidate))}`,
    );
  return box(
    "",
    chart({
      name: "candidates",
      title: `${candidates.length} moments of switching, tried on the twin`,
      x: { label: "Moment of the switch along the initial orbit (s)" },
      y: { label: sentenceCase(quantity) },
      curves: groups.map(({ label, colour, marker, members }) => ({
        label: `${members.length} ${label}`,
        colour,
        marker,
        style: "markers",
        x: members.map((candidate) => candidate.delay),
        y: members.map(firstMeasure).map((value) => (Number.isNaN(value) ? top : value)),
        unmeasured: members.map(firstMeasure).map(Number.isNaN),
      })),
      levels,
    }),
    note(
      "Look for the star among accepted neighbours. ",
      `Chosen: the switch ${chosen.join(", and ")}. `,
      `Of the accepted candidates on its orbit it is the best, with its neighbours in `,
      "time counted in, so a switch that comes a little early or late still does well.",
      measured.some(Number.isNaN) && " Candidates with no such figure are drawn along the top.",
    ),
  );
}
