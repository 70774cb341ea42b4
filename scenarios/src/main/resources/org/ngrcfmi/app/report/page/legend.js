import { box, element } from "./dom.js";
import { nearestIndex } from "./extent.js";
import { resolved } from "./format.js";
import { MARKERS } from "./overlay.js";

/** @import { Band, ChartSpec, Curve } from "./types.js" */

/** @param {Curve} curve */
function swatch(curve) {
  const line = curve.style === "markers" ? "" : curve.dash ? "╌╌" : "━";
  const made = element(
    "span",
    { ariaHidden: "true" },
    curve.marker ? MARKERS[curve.marker].glyph : line,
  );
  made.style.color = curve.colour;
  return made;
}

/** @param {Band} band */
function shade(band) {
  const made = element("i", { className: band.hatched ? "hatched" : "" });
  made.style.backgroundColor = `${band.colour}44`;
  return made;
}

/** A marker is read from this many pixels away. */
const REACH_PIXELS = 20;

/** @param {uPlot} plot @param {Curve[]} curves @param {number} left @param {number} top
 * @param {number | undefined} only the x of all points that count, at any height */
function nearestPoint(plot, curves, left, top, only) {
  let best = {
    curve: curves[0],
    index: -1,
    distance: only === undefined ? REACH_PIXELS : Infinity,
  };
  for (const curve of curves) {
    curve.x.forEach((x, index) => {
      const across = plot.valToPos(x, "x") - left;
      const distance = Math.hypot(across, plot.valToPos(curve.y[index], "y") - top);
      if (distance < best.distance && x === (only ?? x)) best = { curve, index, distance };
    });
  }
  return best;
}

/** Names a chart's curves, and shows their values under the cursor. */
export class Legend {
  #spec;
  #values;
  #position = element("span", { className: "position" });

  /** @param {ChartSpec} spec */
  constructor(spec) {
    this.#spec = spec;
    this.#values = spec.curves.map(() => element("b"));
    const names = spec.curves.map((curve, i) =>
      element("span", {}, swatch(curve), ` ${curve.label} `, this.#values[i]),
    );
    const minor = spec.marks?.find((mark) => mark.minor);
    const ticks = minor && element("span", {}, `▲ ${minor.label}`);
    const bands = new Map(spec.bands?.map((band) => [band.label, band]));
    const shades = [...bands.values()].map((band) => element("span", {}, shade(band), band.label));
    this.element = box("legend", ...names, ticks, ...shades, this.#position);
  }

  /** @param {uPlot} plot */
  follow(plot) {
    const { left = -1, top = 0 } = plot.cursor;
    const { curves, describe, snap } = this.#spec;
    [this.#position, ...this.#values].forEach((value) => value.replaceChildren());
    if (left < 0) return;
    const x = plot.posToVal(left, "x");
    if (curves.some((curve) => curve.style === "markers" || curve.style === "trail")) {
      const { curve, index } = nearestPoint(plot, curves, left, top, snap?.(x));
      if (index >= 0) this.#read(plot, curve, index);
    } else {
      for (const curve of curves) {
        const reach = curve.marker ? REACH_PIXELS : 1;
        const [from, to] = [0, curve.x.length - 1].map((i) => plot.valToPos(curve.x[i], "x"));
        const within = left >= from - reach && left <= to + reach;
        if (within) this.#read(plot, curve, nearestIndex(curve.x, x));
      }
    }
    if (describe) this.#position.textContent = describe(x);
  }

  /** @param {uPlot} plot @param {Curve} curve @param {number} index */
  #read(plot, curve, index) {
    /** @param {"x" | "y"} axis */
    const text = (axis) => {
      const { min = 0, max = 1 } = plot.scales[axis];
      const { log, categories } = this.#spec[axis];
      const value = curve[axis][index];
      return categories?.[value] ?? resolved(value, (log ? value : max - min) / 10_000);
    };
    this.#values[this.#spec.curves.indexOf(curve)].textContent = curve.unmeasured?.[index]
      ? "–"
      : text("y");
    this.#position.textContent = `${this.#spec.x.label}: ${text("x")}`;
  }
}
