import { areaOf } from "./overlay.js";

/** @import { Zoom } from "./zoom.js" */

export const GESTURES =
  "Drag across a plot to zoom, and double-click to see all. With the keyboard: Tab to a plot; " +
  "← and → move the cursor, + and − zoom, Shift with ← or → pans, and 0 shows all.";

const CURSOR_STEPS = 100;

/**
 * @param {HTMLElement} figure @param {uPlot} plot @param {Zoom} zoom
 * @param {((x: number) => void) | undefined} pick called on a click, or on Enter
 */
export function listen(figure, plot, zoom, pick) {
  let pressedAt = 0;
  plot.over.addEventListener("mousedown", (event) => (pressedAt = event.clientX));
  plot.over.addEventListener("click", (event) => {
    if (Math.abs(event.clientX - pressedAt) < 3) pick?.(plot.posToVal(event.offsetX, "x"));
  });
  plot.over.addEventListener("dblclick", () => zoom.show(zoom.whole));
  figure.addEventListener("keydown", (event) => {
    const { width, height } = areaOf(plot);
    const { left = -1 } = plot.cursor;
    const at = left < 0 ? width / 2 : left;
    /** @param {number} direction */
    const move = (direction) => {
      if (event.shiftKey) return zoom.pan(direction / 4);
      const next = Math.max(0, Math.min(width, at + (direction * width) / CURSOR_STEPS));
      plot.setCursor({ left: next, top: height / 2 });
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
