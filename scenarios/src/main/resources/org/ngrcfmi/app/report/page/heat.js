import { element, note, table } from "./dom.js";
import { extent } from "./extent.js";
import { rounded } from "./format.js";

/** @import { HeatPlot } from "./types.js" */

/** A heat map as a table: darker is higher, and each cell shows its number. @param {HeatPlot} plot */
export function heatMap({ name, title, x, y, value, cells }) {
  const numbers = cells.flat().map((cell) => cell ?? NaN);
  const [low, high] = extent([numbers], value, 0).map((end) => (value.log ? Math.log(end) : end));
  const grid = table(
    [`${y.label} ↓  ${x.label} →`, ...(x.categories ?? [])],
    cells.map((row, i) => [y.categories?.[i], ...row.map((cell) => rounded(cell ?? NaN))]),
  );
  grid.querySelectorAll("td").forEach((cell, i) => {
    const share = ((value.log ? Math.log(numbers[i]) : numbers[i]) - low) / (high - low);
    if (Number.isFinite(share)) {
      cell.style.background = `hsl(205 75% ${96 - 72 * share}%)`;
      cell.style.color = share > 0.72 ? "white" : "black";
    }
  });
  const caption = element("figcaption", {}, title);
  const figure = element(
    "figure",
    { className: "heat" },
    caption,
    grid,
    note(`${value.label}; darker is higher.`),
  );
  figure.dataset.name = name;
  return figure;
}
