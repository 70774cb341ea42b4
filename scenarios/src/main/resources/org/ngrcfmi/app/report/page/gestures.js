import { areaOf } from "./overlay.js";

/** @import { Zoom } from "./zoom.js" */

export const GESTURES =
  "Drag across a plot to zoom, and double-click to see all. With the keyboard: Tab to a plot; " +
  "← and → move the cursor, + and − zoom, Shift with ← or → pans, and 0 shows all. " +
  "By touch: one finger reads values, and two zoom and pan.";

const CURSOR_STEPS = 100;

/** A click waits this long, since it may be the first of two. */
const DOUBLE_CLICK_MILLISECONDS = 350;

/** @param {uPlot} plot @param {Zoom} zoom */
function listenToTouch(plot, zoom) {
  /** Where each finger is, as a share of the plot's width. @type {number[]} */
  let before = [];
  /** @param {TouchEvent} event */
  const follow = (event) => {
    const { left, width } = plot.over.getBoundingClientRect();
    const now = [...event.targetTouches].map((touch) => (touch.clientX - left) / width);
    if (now.length === 1) zoom.point(plot.posToVal(now[0] * width, "x"));
    if (now.length === 2 && before.length === 2 && now[0] !== now[1]) {
      const [middle, last] = [now, before].map(([a, b]) => (a + b) / 2);
      zoom.scale(Math.abs((before[0] - before[1]) / (now[0] - now[1])), last);
      zoom.pan(last - middle);
    }
    if (now.length === 2 && event.cancelable) event.preventDefault();
    before = now;
  };
  for (const type of /** @type {const} */ (["touchstart", "touchmove", "touchend"])) {
    plot.over.addEventListener(type, follow, { passive: false });
  }
}

/**
 * @param {HTMLElement} figure @param {uPlot} plot @param {Zoom} zoom
 * @param {((x: number) => void) | undefined} pick called on a click, or on Enter
 */
export function listen(figure, plot, zoom, pick) {
  let [pressedAt, waiting] = [0, 0];
  listenToTouch(plot, zoom);
  plot.over.addEventListener("mousedown", (event) => (pressedAt = event.clientX));
  plot.over.addEventListener("click", (event) => {
    clearTimeout(waiting);
    if (event.detail > 1 || Math.abs(event.clientX - pressedAt) >= 3) return;
    const x = plot.posToVal(plot.cursor.left ?? event.offsetX, "x");
    waiting = window.setTimeout(() => pick?.(x), DOUBLE_CLICK_MILLISECONDS);
  });
  plot.over.addEventListener("dblclick", () => zoom.show(zoom.whole));
  figure.addEventListener("keydown", (event) => {
    const { width } = areaOf(plot);
    const { left = -1 } = plot.cursor;
    const at = left < 0 ? width / 2 : left;
    /** @param {number} direction */
    const move = (direction) => {
      if (event.shiftKey) return zoom.pan(direction / 4);
      const next = Math.max(0, Math.min(width, at + (direction * width) / CURSOR_STEPS));
      zoom.point(plot.posToVal(next, "x"));
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => move(-1),
      ArrowRight: () => move(1),
      "+": () => zoom.scale(0.5, at / width),
      "=": () => zoom.scale(0.5, at / width),
      "-": () => zoom.scale(2, at / width),
      0: () => zoom.show(zoom.whole),
      Enter: () => pick?.(plot.posToVal(at, "x")),
    };
    if (event.key in actions && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      actions[event.key]();
    }
  });
}
