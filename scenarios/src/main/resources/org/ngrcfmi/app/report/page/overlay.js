import { GREY, INK } from "./palette.js";

/** @import { Band, ChartSpec, Curve, Marker, Rule } from "./types.js" */

/** Draws in the plot's area, in CSS pixels from its corner.
 * @param {uPlot} plot @param {(pen: CanvasRenderingContext2D) => void} draw */
function inArea(plot, draw) {
  const { ctx: pen, bbox } = plot;
  pen.save();
  pen.beginPath();
  pen.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  pen.clip();
  pen.translate(bbox.left, bbox.top);
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: "11px system-ui, sans-serif", textBaseline: "top", lineWidth: 1 });
  pen.textAlign = "left";
  pen.setLineDash([]);
  draw(pen);
  pen.restore();
}

/** @param {uPlot} plot */
export function areaOf({ bbox }) {
  return { width: bbox.width / devicePixelRatio, height: bbox.height / devicePixelRatio };
}

/** @param {uPlot} plot @param {Band} band */
export function drawBand(plot, band) {
  const { width, height } = areaOf(plot);
  const left = Math.max(0, plot.valToPos(band.from, "x"));
  const end = Math.min(width, plot.valToPos(band.to, "x"));
  if (end < left) return;
  // A single sample must still be seen.
  const right = Math.max(end, left + 3);
  inArea(plot, (pen) => {
    pen.beginPath();
    pen.rect(left, 0, right - left, height);
    pen.clip();
    pen.fillStyle = `${band.colour}22`;
    pen.fill();
    pen.beginPath();
    for (let x = Math.floor((left - height) / 9) * 9; band.hatched && x < right; x += 9) {
      pen.moveTo(x, height);
      pen.lineTo(x + height, 0);
    }
    pen.strokeStyle = `${band.colour}66`;
    pen.stroke();
    if (pen.measureText(band.label).width + 6 < right - left) {
      pen.fillStyle = INK;
      pen.fillText(band.label, left + 4, 2);
    }
  });
}

/** A minor mark is a tick at the bottom, which the legend names.
 * @param {uPlot} plot @param {Rule} mark @param {number} row of its label, from the bottom */
function drawMark(plot, mark, row) {
  const { width, height } = areaOf(plot);
  const x = plot.valToPos(mark.at, "x");
  if (x < 0 || x > width) return;
  inArea(plot, (pen) => {
    pen.fillStyle = pen.strokeStyle = INK;
    if (mark.minor) {
      pen.fill(new Path2D(`M${x} ${height - 9}l5 9h-10z`));
      return;
    }
    pen.setLineDash([5, 3]);
    pen.stroke(new Path2D(`M${x} 0V${height}`));
    const length = pen.measureText(mark.label).width;
    drawLabel(
      pen,
      mark.label,
      x + length + 8 > width ? x - length - 4 : x + 4,
      height - 26 - 14 * row,
    );
  });
}

/** @param {uPlot} plot @param {Rule} level */
function drawLevel(plot, level) {
  const { width } = areaOf(plot);
  const y = plot.valToPos(level.at, "y");
  inArea(plot, (pen) => {
    pen.strokeStyle = GREY;
    pen.setLineDash([5, 3]);
    pen.stroke(new Path2D(`M0 ${y}H${width}`));
    drawLabel(
      pen,
      level.label,
      width - pen.measureText(level.label).width - 4,
      Math.max(1, y - 13),
    );
  });
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y */
function drawLabel(pen, text, x, y) {
  pen.fillStyle = "#ffffffcc";
  pen.fillRect(x - 2, y - 1, pen.measureText(text).width + 4, 13);
  pen.fillStyle = INK;
  pen.fillText(text, x, y);
}

/** Each as a glyph for the legend, and as an SVG path around the origin.
 * @type {Record<Marker, {glyph: string, path: string, filled: boolean}>} */
export const MARKERS = {
  dot: { glyph: "•", path: "M-1-1h2v2h-2z", filled: true },
  circle: { glyph: "●", path: "M-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0", filled: true },
  ring: { glyph: "○", path: "M-3 0a3 3 0 0 0 6 0a3 3 0 0 0-6 0", filled: false },
  square: { glyph: "■", path: "M-3-3h6v6h-6z", filled: true },
  cross: { glyph: "×", path: "M-3-3l6 6m0-6l-6 6", filled: false },
  star: { glyph: "★", path: "M0-9L5 7L-8-3H8L-5 7z", filled: true },
};

/** What uPlot's own lines lack: trails, markers and intervals.
 * @param {uPlot} plot @param {Curve} curve */
function drawCurve(plot, curve) {
  const marker = curve.marker && MARKERS[curve.marker];
  if (!marker && curve.style !== "trail") return;
  const [lines, shape] = [new Path2D(), new Path2D(marker?.path)];
  /** @param {number} value */
  const height = (value) => plot.valToPos(value, "y");
  inArea(plot, (pen) => {
    pen.fillStyle = pen.strokeStyle = curve.colour;
    pen.lineWidth = 1.3;
    curve.x.forEach((value, i) => {
      const [x, y] = [plot.valToPos(value, "x"), height(curve.y[i])];
      if (!Number.isFinite(x + y)) return;
      if (curve.style === "trail") lines.lineTo(x, y);
      if (curve.low?.length && curve.high?.length) {
        lines.moveTo(x, height(curve.low[i]));
        lines.lineTo(x, height(curve.high[i]));
      }
      if (marker) {
        pen.translate(x, y);
        if (marker.filled) pen.fill(shape);
        else pen.stroke(shape);
        pen.translate(-x, -y);
      }
    });
    pen.lineWidth = 1;
    pen.setLineDash(curve.dash ?? []);
    pen.stroke(lines);
  });
}

/** @param {uPlot} plot @param {ChartSpec} spec */
export function drawOverlay(plot, spec) {
  spec.curves.forEach((curve) => drawCurve(plot, curve));
  spec.levels?.forEach((level) => drawLevel(plot, level));
  spec.marks?.forEach((mark, i) => drawMark(plot, mark, i % 2));
}
