/** @import { Axis, ChartSpec, Interval } from "./types.js" */

/** The first index whose value is at least x. @param {number[]} ascending @param {number} x */
export function indexFrom(ascending, x) {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {number[]} ascending @param {number} x */
export function nearestIndex(ascending, x) {
  const after = Math.min(indexFrom(ascending, x), ascending.length - 1);
  return after > 0 && x - ascending[after - 1] < ascending[after] - x ? after - 1 : after;
}

/**
 * The values' range, widened by a share of it on each side, and never empty.
 *
 * @param {number[][]} lists @param {Axis} axis @param {number} margin
 * @returns {Interval}
 */
export function extent(lists, axis, margin) {
  if (axis.categories?.length) return [-0.5, axis.categories.length - 0.5];
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (axis.log && value <= 0) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (low > high) [low, high] = [1, 1];
  if (axis.log) {
    const factor = high / low < 3 ? 2 : (high / low) ** margin;
    return [low / factor, high * factor];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const room = high - low > 1e-12 * size ? margin * (high - low) : size / 1000 || 1;
  return [low - room, high + room];
}

/** The y range that holds all that is drawn in the view.
 * @param {ChartSpec[]} specs @param {Interval} view */
export function verticalExtent(specs, [from, to]) {
  const visible = specs
    .flatMap((spec) => spec.curves)
    .flatMap((curve) => {
      const lists = [curve.y, curve.low ?? [], curve.high ?? []];
      if (curve.style === "markers" || curve.style === "trail") {
        return lists.map((list) => list.filter((_, i) => curve.x[i] >= from && curve.x[i] <= to));
      }
      const first = Math.max(0, indexFrom(curve.x, from) - 1);
      return lists.map((list) => list.slice(first, indexFrom(curve.x, to) + 1));
    });
  return extent(
    [...visible, specs.flatMap((spec) => spec.levels ?? []).map((level) => level.at)],
    specs[0].y,
    0.08,
  );
}
