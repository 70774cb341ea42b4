/** @typedef {Node | string | undefined | false} Child */

/**
 * Strings become text nodes, so no text is ever read as markup.
 *
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== undefined && child !== false));
  return made;
}

/** @param {string} className @param {...Child} children */
export function box(className, ...children) {
  return element("div", { className }, ...children);
}

/** @param {...Child} children */
export function note(...children) {
  return element("p", { className: "note" }, ...children);
}

/** @param {...Child} children */
export function problem(...children) {
  return element("p", { className: "problem", role: "alert" }, ...children);
}

/** @param {string} title @param {...Child} children */
export function section(title, ...children) {
  return element("section", {}, element("h2", {}, title), ...children);
}

/** @param {Child[]} items */
export function bullets(items) {
  return element("ul", {}, ...items.map((item) => element("li", {}, item)));
}

/** @param {string} label @param {() => void} onclick */
export function button(label, onclick) {
  return element("button", { type: "button", onclick }, label);
}

/** The first cell of each row is its heading. @param {Child[]} header @param {Child[][]} rows */
export function table(header, rows) {
  const head = element("tr", {}, ...header.map((cell) => element("th", { scope: "col" }, cell)));
  const body = rows.map(([first, ...rest]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, first),
      ...rest.map((cell) => element("td", {}, cell)),
    ),
  );
  const frame = box(
    "scrolls",
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...body)),
  );
  const hint = element("small", { hidden: true }, "Scroll the table sideways for more →");
  new ResizeObserver(() => (hint.hidden = frame.scrollWidth <= frame.clientWidth + 1)).observe(
    frame,
  );
  return box("table", frame, hint);
}

/** @type {Record<string, string>} */
const STATES = {
  met: "✓ Goal met",
  "not-met": "✕ Goal not met",
  stopped: "✕ Stopped",
  finished: "✓ Finished",
  running: "Running",
  unfinished: "Unfinished",
  damaged: "! Damaged",
};

/** @param {string} state */
export function badge(state) {
  return element("span", { className: `badge ${state}` }, STATES[state] ?? state);
}
