import { address, ask, messageOf, pause } from "./data.js";
import { badge, box, element, note, problem, section } from "./dom.js";

/** @import { Entry } from "./types.js" */

export const POLL_MILLISECONDS = 700;

/** Runs of one scenario differ in their folders. @param {Entry} entry */
export function entryName({ id, kind, title }) {
  return kind === "study" || id === "." ? title : id;
}

/** What an entry says of itself, with its progress if it has any. @param {Entry} entry */
export function entryStatus({ state, text, progress }) {
  return box(
    "status",
    state === "damaged" ? element("p", { className: "problem" }, text) : element("p", {}, text),
    progress &&
      element("progress", { max: progress.total || 1, value: progress.done, ariaLabel: text }),
    progress && ` ${progress.done} of ${progress.total}`,
  );
}

/** @param {Entry} entry @param {Set<string>} ticked */
function entryItem(entry, ticked) {
  const { id, kind, state, title, changed } = entry;
  const comparable = kind === "run" && ["met", "not-met", "stopped"].includes(state);
  const name = entryName(entry);
  const other = name === id ? title : id;
  const tick = element("input", {
    type: "checkbox",
    name: "run",
    value: id,
    checked: ticked.has(id),
  });
  tick.ariaLabel = `Compare ${id}`;
  return element(
    "li",
    {},
    box(
      "title",
      comparable && tick,
      element("a", { href: address("", { [kind]: id }) }, name),
      badge(state),
      element(
        "small",
        {},
        other === "." || other === name ? "" : `${other} · `,
        new Date(changed).toLocaleString(),
      ),
    ),
    entryStatus(entry),
  );
}

/** @param {Entry[]} entries @param {Set<string>} ticked */
function runsForm(entries, ticked) {
  const compare = element("button", { disabled: ticked.size !== 2 }, "Compare the two ticked runs");
  const items = entries.map((entry) => entryItem(entry, ticked));
  const list = element("ul", { className: "entries" }, ...items);
  const form = element("form", {}, list, entries.length > 1 && compare);
  form.onchange = () => {
    ticked.clear();
    new FormData(form).getAll("run").forEach((id) => ticked.add(String(id)));
    compare.disabled = ticked.size !== 2;
  };
  return form;
}

/** @param {{entries: Entry[], complete: boolean}} listing @param {Set<string>} ticked */
function listingSections({ entries, complete }, ticked) {
  const runs = entries.filter((entry) => entry.kind === "run");
  const studies = entries
    .filter((entry) => entry.kind === "study")
    .map((entry) => entryItem(entry, ticked));
  const command = element("code", {}, "ngrc run power-system");
  return box(
    "",
    entries.length === 0 &&
      element(
        "p",
        {},
        "No runs or studies here yet. Try ",
        command,
        "; this page shows it as it goes.",
      ),
    runs.length > 0 && section("Runs", runsForm(runs, ticked)),
    studies.length > 0 && section("Studies", element("ul", { className: "entries" }, ...studies)),
    !complete && note("This folder holds too many others to look into all. Serve a smaller one."),
  );
}

/** Keeps the list current for as long as the page is open. @param {HTMLElement} page */
export async function showList(page) {
  const place = box("");
  page.replaceChildren(element("h1", {}, "Runs and studies"), place);
  /** @type {Set<string>} */
  const ticked = new Set();
  for (let shown = ""; ; await pause(POLL_MILLISECONDS)) {
    /** @type {{entries: Entry[], complete: boolean} | string} */
    const listing = await ask("entries").catch(messageOf);
    if (JSON.stringify(listing) === shown) continue;
    shown = JSON.stringify(listing);
    const controls = () => [...place.querySelectorAll(/** @type {"a"} */ ("a, input, button"))];
    const focused = controls().findIndex((control) => control === document.activeElement);
    place.replaceChildren(
      typeof listing === "string" ? problem(listing) : listingSections(listing, ticked),
    );
    controls()[focused]?.focus();
  }
}
