import { chart } from "./chart.js";
import { unpacked } from "./data.js";
import { box, button, element, note, section } from "./dom.js";
import { indexFrom } from "./extent.js";
import { described, withUnit } from "./format.js";
import { GESTURES } from "./gestures.js";
import { effortTable } from "./outcomes.js";
import { BLUE, INK, PENS } from "./palette.js";
import { TIME_AXIS, Trial, timeZoom } from "./trial.js";

/** @import { ChartSpec, Curve, FinishedSummary, Plots, Quantity } from "./types.js" */
/** @import { Zoom } from "./zoom.js" */

const TRACE_HEIGHT = 190;
const TRAIL_ROWS = 3000;

/** The plots of a run's two example trials, on one time axis. */
export class Traces {
  /** @param {FinishedSummary} summary @param {Plots} plots @param {Zoom} [zoom] another run's */
  constructor(summary, plots, zoom) {
    const { step, signals } = summary.plant;
    const width = 2 * signals.length + summary.control.actuators.length + 2;
    if (plots.controlled.columns.length < width)
      throw new RangeError("the plots have other variables");
    this.summary = summary;
    this.plots = plots;
    this.controlled = new Trial(plots.controlled, summary.controlled.example, step);
    this.uncontrolled = new Trial(plots.uncontrolled, summary.uncontrolled.example, step);
    this.bands = this.controlled.phases();
    const own = timeZoom([this.controlled, this.uncontrolled], summary);
    zoom?.cover(this, own.whole);
    this.zoom = zoom ?? own;
    this.observed = signals.findIndex((signal) => signal.name === summary.goal.observe);
  }

  signals() {
    const { signals } = this.summary.plant;
    const others = [...signals.keys()].filter((i) => i !== this.observed);
    const opening = this.zoom.view;
    return section(
      "Signals",
      box("pair", ...[this.observed, ...others].flatMap((i) => this.#signalPair(signals[i], i))),
      box(
        "buttons",
        button("Around the switch", () => this.zoom.show(opening)),
        button("Whole trial", () => this.zoom.show(this.zoom.whole)),
      ),
      note(
        "Look for the plant leaving its old motion at the switch, and staying on the reference. ",
        `With control, ${this.controlled.describe()}. Without, ${this.uncontrolled.describe()}. `,
        this.controlled.thinned && "Far from the switch, only the rows with peaks are drawn. ",
        GESTURES,
      ),
    );
  }

  commands() {
    const { control, plant } = this.summary;
    const charts = control.actuators.map(({ input, min, max }, i) =>
      this.#timeChart({
        name: `command ${input.name}`,
        title: input.description ? `${input.name}: ${input.description}` : input.name,
        y: { label: withUnit(input) },
        curves: [this.#curve("Command", 2 * plant.signals.length + i)],
        bands: this.bands,
        levels: [
          ...(min === undefined ? [] : [{ label: "lower limit", at: min }]),
          ...(max === undefined ? [] : [{ label: "upper limit", at: max }]),
        ],
      }),
    );
    return section(
      "Commands",
      box("pair", ...charts),
      effortTable(this.summary),
      note(
        "Look for commands that fade once the target is held. Effort is the command less its neutral value, from enabling on: median / worst trial.",
      ),
    );
  }

  /** The distance from the target, and the objective's own measure if it has another. */
  transient() {
    const { measure } = this.plots;
    const distance = this.#timeChart({
      name: "distance",
      title: "Distance from the plant's true target",
      y: { label: "Distance (standard deviations)", log: true },
      curves: this.#both().map(({ pen, trial }) => ({ ...pen, x: trial.time, y: trial.distance })),
      levels: [{ label: "arrived", at: this.summary.goal.tolerance }],
      height: 280,
    });
    if (!measure) return [distance];
    const curves = measure.curves.map(({ of, x, y }) => {
      const { switchedAt } = of === "controlled" ? this.controlled : this.uncontrolled;
      return { ...PENS[of], x: unpacked(x).map((time) => time - switchedAt), y: unpacked(y) };
    });
    const levels = measure.limit === undefined ? [] : [{ label: "threshold", at: measure.limit }];
    const y = { label: measure.label };
    return [
      distance,
      this.#timeChart({ name: "measure", title: measure.label, y, curves, levels, height: 280 }),
    ];
  }

  /** The observed signal against another that the reader chooses, or against its own past. */
  portrait() {
    const { signals } = this.summary.plant;
    const options = signals.map(({ name }, i) =>
      element(
        "option",
        { value: String(i) },
        i === this.observed ? `${name}, a step earlier` : name,
      ),
    );
    const choice = element("select", {}, ...options);
    choice.value = String((this.observed + 1) % signals.length);
    const place = box("portrait");
    const draw = () => place.replaceChildren(this.#portraitAgainst(Number(choice.value)));
    choice.onchange = draw;
    draw();
    return box("", place, element("label", {}, "Horizontal axis ", choice));
  }

  /** @param {number} other */
  #portraitAgainst(other) {
    const { signals } = this.summary.plant;
    const lag = other === this.observed ? 1 : 0;
    const { time, columns } = this.controlled;
    const switched = Math.max(lag, indexFrom(time, 0));
    const reach = TRAIL_ROWS * this.summary.plant.step;
    /** @param {number} from @param {number} to */
    const trail = (from, to) => ({
      style: /** @type {const} */ ("trail"),
      x: columns[other].slice(from - lag, to - lag),
      y: columns[this.observed].slice(from, to),
    });
    const first = Math.max(lag, indexFrom(time, -reach / 6));
    return chart({
      name: "portrait",
      title: "Phase portrait, with control",
      x: { label: withUnit(signals[other]) + (lag ? ", a step earlier" : "") },
      y: { label: withUnit(signals[this.observed]) },
      curves: [
        { label: "After the switch", colour: BLUE, ...trail(switched, indexFrom(time, reach)) },
        { label: "Before it", colour: INK, dash: [4, 4], ...trail(first, switched + 1) },
      ],
    });
  }

  #both() {
    return [
      { pen: PENS.uncontrolled, trial: this.uncontrolled },
      { pen: PENS.controlled, trial: this.controlled },
    ];
  }

  /** @param {Quantity} signal @param {number} i */
  #signalPair(signal, i) {
    const { time, columns } = this.uncontrolled;
    const reference = this.#curve("Reference", this.summary.plant.signals.length + i);
    const phases = this.controlled.columns[this.controlled.columns.length - 2];
    reference.y = reference.y.map((value, row) => (phases[row] === 0 ? NaN : value));
    const name = described(signal);
    const y = { label: withUnit(signal) };
    return [
      this.#timeChart({
        name: `controlled ${signal.name}`,
        title: `${name}, with control`,
        y,
        curves: [this.#curve("Plant", i), { ...reference, colour: INK, dash: [3, 3] }],
        bands: this.bands,
        marks: this.controlled.failure(),
      }),
      this.#timeChart({
        name: `uncontrolled ${signal.name}`,
        title: `${name}, without control`,
        y,
        curves: [{ ...PENS.uncontrolled, label: "Plant", x: time, y: columns[i] }],
        marks: [{ label: "switch", at: 0 }, ...this.uncontrolled.failure()],
      }),
    ];
  }

  /** @param {string} label @param {number} column @returns {Curve} */
  #curve(label, column) {
    return { label, colour: BLUE, x: this.controlled.time, y: this.controlled.columns[column] };
  }

  /** @param {Omit<ChartSpec, "x">} spec */
  #timeChart(spec) {
    return chart({ x: TIME_AXIS, link: this.zoom, height: TRACE_HEIGHT, ...spec });
  }
}
