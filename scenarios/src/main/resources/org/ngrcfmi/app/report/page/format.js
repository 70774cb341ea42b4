/** @import { Axis, Quantity } from "./types.js" */

/** @param {number} value @param {number} digits significant digits */
export function rounded(value, digits = 3) {
  if (!Number.isFinite(value)) return "–";
  const short = Number(value.toPrecision(digits));
  const size = Math.abs(short);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? short.toExponential() : String(short);
}

/** With as many digits as tell it from a value `resolution` away.
 * @param {number} value @param {number} resolution */
export function resolved(value, resolution) {
  if (Math.abs(value) < resolution / 2) return "0";
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1;
  return rounded(value, Math.min(15, Math.max(3, digits || 0)));
}

/** @param {Axis} axis @param {number[]} ticks @param {number} increment */
export function tickLabels(axis, ticks, increment) {
  const categories = axis.categories ?? [];
  if (categories.length > 0) return ticks.map((tick) => categories[tick] ?? "");
  if (axis.log) return ticks.map((tick) => (tick === null ? "" : rounded(tick)));
  const [mantissa, exponent] = Number(increment.toPrecision(3)).toExponential().split("e");
  const decimals = Math.max(0, (mantissa.split(".")[1] ?? "").length - Number(exponent));
  const largest = Math.max(...ticks.map(Math.abs));
  return ticks.map((tick) => {
    if (Math.abs(tick) < increment / 1000) return "0";
    return largest < 1e-3 || largest >= 1e7
      ? resolved(tick, increment / 10)
      : tick.toFixed(Math.min(20, decimals));
  });
}

/** @param {Quantity} quantity @param {string} text */
export function withUnit(quantity, text = quantity.name) {
  return quantity.unit === "" || quantity.unit === "1" ? text : `${text} (${quantity.unit})`;
}

/** @param {Quantity} quantity */
export function described({ name, description }) {
  return description ? `${sentenceCase(description)} (${name})` : name;
}

/** @param {string} text */
export function sentenceCase(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
