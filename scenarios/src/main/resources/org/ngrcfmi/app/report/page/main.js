import { ask, messageOf, pause } from "./data.js";
import { badge, box, element, problem } from "./dom.js";
import { POLL_MILLISECONDS, entryName, entryStatus, showList } from "./list.js";
import { runName, runSections } from "./run.js";
import { studySections } from "./study.js";

/** @import { Entry, RunView, Study } from "./types.js" */

/** Shows an entry's state until it has a result.
 * @param {HTMLElement} place @param {string} id */
async function untilFinished(place, id) {
  for (; ; await pause(POLL_MILLISECONDS)) {
    /** @type {Entry} */
    const entry = await ask("entry", { id });
    if (!["running", "unfinished", "damaged"].includes(entry.state)) return;
    const title = box("title", element("h1", {}, entryName(entry)), badge(entry.state));
    place.replaceChildren(title, entryStatus(entry));
  }
}

/** One run, or two with their sections side by side. @param {HTMLElement} place @param {string[]} ids */
async function showRuns(place, ids) {
  for (const id of ids) await untilFinished(place, id);
  /** @type {RunView[]} */
  const runs = await Promise.all(ids.map((id) => ask("run", { id })));
  document.title = runs.map((run, i) => runName(run.summary, ids[i])).join(" and ");
  const first = runSections(runs[0], ids[0]);
  if (runs.length === 1) return place.replaceChildren(box("", ...first.sections));
  const [left, right] = runs.map((run) => run.summary);
  const alike =
    !left.tracking === !right.tracking &&
    (left.plant.step === right.plant.step ||
      left.plant.signals.some(({ name }) =>
        right.plant.signals.some((other) => other.name === name),
      ));
  const sides = [first, runSections(runs[1], ids[1], alike ? first.zoom : undefined)];
  const rows = Math.max(...sides.map((side) => side.sections.length));
  const cells = Array.from({ length: rows }, (_, i) => sides.map((side) => side.sections[i]))
    .filter((pair) => pair.some((part) => part?.hasChildNodes() && part.textContent))
    .flatMap((pair) =>
      pair.map((part, side) =>
        box("", element("small", { className: "side" }, part && ids[side]), part),
      ),
    );
  place.replaceChildren(box("compared", ...cells));
}

/** @param {HTMLElement} place @param {string} id */
async function showStudy(place, id) {
  await untilFinished(place, id);
  /** @type {Study} */
  const study = await ask("study", { id });
  document.title = study.title;
  place.replaceChildren(box("", ...studySections(study, id)));
}

/** @param {HTMLElement} place */
async function route(place) {
  const embedded = document.getElementById("run")?.textContent;
  if (embedded) {
    /** @type {RunView} */
    const run = JSON.parse(embedded);
    document.title = run.summary.scenario;
    return place.replaceChildren(box("", ...runSections(run, undefined).sections));
  }
  const query = new URLSearchParams(location.search);
  const [runs, study] = [query.getAll("run").slice(0, 2), query.get("study")];
  if (runs.length === 0 && study === null) return showList(place);
  place.before(element("nav", {}, element("a", { href: "." }, "← Runs and studies")));
  return study === null ? showRuns(place, runs) : showStudy(place, study);
}

const main = document.querySelector("main");
if (main) route(main).catch((error) => main.replaceChildren(problem(messageOf(error))));
