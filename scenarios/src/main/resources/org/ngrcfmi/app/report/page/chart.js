import { box, element } from "./dom.js";
import { extent, verticalExtent } from "./extent.js";
import { tickLabels } from "./format.js";
import { listen } from "./gestures.js";
import { Legend } from "./legend.js";
import { areaOf, drawBand, drawOverlay } from "./overlay.js";
import { INK } from "./palette.js";
import { Zoom } from "./zoom.js";

/** @import { Axis, ChartSpec, Curve, Interval } from "./types.js" */

const CHART_FONT = "12px system-ui, sans-serif";
const CHARACTER_WIDTH = 7.5;

/** Ticks for a logarithmic axis: 1, 2 and 5 over few decades, else every so many powers of ten.
 * @param {number} min @param {number} max */
function logTicks(min, max) {
  const decades = Math.log10(max / min);
  const multiples = decades < 1 ? [1, 1.5, 2, 3, 4, 5, 7] : decades < 3 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / 6);
  const ticks = [];
  for (
    let power = Math.floor(Math.log10(min) / stride) * stride;
    10 ** power <= max;
    power += stride
  ) {
    ticks.push(...multiples.map((multiple) => multiple * 10 ** power));
  }
  return ticks.filter((tick) => tick >= min && tick <= max);
}

/** @param {Axis} axis @returns {uPlot.Axis} */
function axisOptions(axis) {
  const categories = axis.categories ?? [];
  return {
    label: axis.label,
    labelSize: 18,
    labelFont: CHART_FONT,
    font: CHART_FONT,
    stroke: INK,
    grid: { stroke: "#e6e9ed", width: 1 },
    ticks: { stroke: "#c5cad1", width: 1, size: 4 },
    filter: (_, ticks) => ticks,
    values: (_, ticks, _axis, _space, increment) => tickLabels(axis, ticks, increment),
    ...(axis.log && { splits: (_, _axis, min, max) => logTicks(min, max) }),
    ...(categories.length > 0 && { splits: () => categories.map((_, i) => i) }),
  };
}

/** Lines share one x column in uPlot. @param {Curve[]} lines @param {ChartSpec} spec
 * @param {Interval} whole @returns {uPlot.AlignedData} */
function aligned(lines, spec, whole) {
  if (lines.length === 0) return [whole, [null, null]];
  const heights = lines.map(({ y }) =>
    y.map((value) => (Number.isNaN(value) || (spec.y.log && value <= 0) ? null : value)),
  );
  return lines.every((line) => line.x === lines[0].x)
    ? [lines[0].x, ...heights]
    : uPlot.join(lines.map((line, i) => [line.x, heights[i]]));
}

/** @param {ChartSpec} spec @param {Curve[]} lines @param {Zoom} zoom @param {Legend} legend
 * @returns {Omit<uPlot.Options, "width" | "height">} */
function chartOptions(spec, lines, zoom, legend) {
  const namesakes = () =>
    [...zoom.figures].flatMap(([figure, other]) =>
      figure.isConnected && other.name === spec.name ? [other] : [],
    );
  const series = lines.map((line) => ({
    label: line.label,
    stroke: line.colour,
    dash: line.dash?.map((length) => length * devicePixelRatio),
    width: line.dash ? 1 : 1.5,
    points: { show: false },
  }));
  return {
    legend: { show: false },
    padding: [6, 24, 0, 0],
    series: [{}, ...(series.length > 0 ? series : [{}])],
    scales: {
      x: { time: false, distr: spec.x.log ? 3 : 1, range: () => zoom.view },
      y: {
        distr: spec.y.log ? 3 : 1,
        range: () => verticalExtent([spec, ...namesakes()], zoom.view),
      },
    },
    axes: [
      {
        ...axisOptions(spec.x),
        size: 26,
        space: (_, _axis, min, max) =>
          24 +
          CHARACTER_WIDTH *
            tickLabels({ label: "" }, [max], 10 ** Math.floor(Math.log10((max - min) / 8)))[0]
              .length,
      },
      {
        ...axisOptions(spec.y),
        space: 28,
        size: (_, labels) =>
          14 + CHARACTER_WIDTH * Math.max(5, ...(labels ?? []).map((label) => label.length)),
      },
    ],
    cursor: {
      y: false,
      points: { show: false },
      drag: { setScale: false, dist: 3 },
      bind: { dblclick: () => null },
      sync: {
        key: zoom.key,
        filters: { pub: (type) => type === "mousemove" || type === "mouseleave" },
      },
    },
    hooks: {
      drawClear: [(plot) => spec.bands?.forEach((band) => drawBand(plot, band))],
      draw: [(plot) => drawOverlay(plot, spec)],
      setCursor: [(plot) => legend.follow(plot)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 0) zoom.show([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

/**
 * A figure that draws itself once it has a width. It keeps `spec` and `plot` as properties.
 *
 * @param {ChartSpec} spec
 */
export function chart(spec) {
  const across = [
    ...spec.curves.map((curve) => curve.x),
    (spec.marks ?? []).map((mark) => mark.at),
  ];
  const margin = spec.curves.some((curve) => curve.marker || curve.style === "trail") ? 0.03 : 0;
  const zoom = spec.link ?? new Zoom(extent(across, spec.x, margin), undefined, spec.x.log);
  const height = spec.height ?? 280;
  const legend = new Legend(spec);
  const area = box("area");
  area.style.height = `${height}px`;
  const caption = element("figcaption", {}, spec.title);
  const figure = element(
    "figure",
    { tabIndex: 0, ariaLabel: spec.title },
    caption,
    area,
    legend.element,
  );
  figure.dataset.name = spec.name;
  zoom.figures.set(figure, spec);
  const lines = spec.curves.filter((curve) => (curve.style ?? "line") === "line");
  const options = { ...chartOptions(spec, lines, zoom, legend), width: 0, height };
  /** @type {uPlot | undefined} */
  let plot;
  new ResizeObserver(() => {
    const width = area.clientWidth;
    if (width === 0) return;
    if (plot) return plot.setSize({ width, height });
    const made = new uPlot({ ...options, width }, aligned(lines, spec, zoom.whole), area);
    zoom.onChange(() => made.setScale("x", { min: zoom.view[0], max: zoom.view[1] }));
    zoom.onPoint((x) =>
      made.setCursor({ left: made.valToPos(x, "x"), top: areaOf(made).height / 2 }),
    );
    listen(figure, made, zoom, spec.pick);
    plot = made;
    Object.assign(figure, { spec, plot });
  }).observe(area);
  return figure;
}
