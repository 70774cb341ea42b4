import { unpacked } from "./data.js";
import { GREEN, GREY, ORANGE, SKY, VERMILION } from "./palette.js";
import { Zoom } from "./zoom.js";

/** @import { Band, Example, FinishedSummary, Interval, Trace } from "./types.js" */

export const TIME_AXIS = { label: "Time after the switch (s)" };

/** In the order of the controller's `phase`. */
const PHASES = [
  { label: "idle", colour: GREY },
  { label: "synchronising", colour: SKY },
  { label: "transition", colour: ORANGE },
  { label: "holding", colour: GREEN },
  { label: "fault", colour: VERMILION, hatched: true },
];

/** One trial's rows, with the time counted from its switch so that trials line up. */
export class Trial {
  /** @param {Trace} trace @param {Example} example @param {number} step */
  constructor(trace, example, step) {
    this.example = example;
    this.switchedAt = example.switchedAt ?? example.enabledAt ?? 0;
    this.time = unpacked(trace.row).map((row) => Math.round(row - this.switchedAt / step) * step);
    this.columns = trace.columns.map(unpacked);
    this.distance = this.columns[this.columns.length - 1];
    this.thinned = this.time.length < trace.rows;
    this.end = this.time[this.time.length - 1] ?? 0;
  }

  /** Only a controlled trial has phases. */
  phases() {
    /** @type {Band[]} */
    const bands = [];
    const phases = this.columns[this.columns.length - 2];
    const choosing = this.example.requests ? { label: "choosing" } : {};
    phases.forEach((phase, i) => {
      const at = this.time[i];
      if (bands.length > 0) bands[bands.length - 1].to = at;
      if (phase !== phases[i - 1])
        bands.push({ ...PHASES[phase], ...(phase === 1 && choosing), from: at, to: at });
    });
    return bands;
  }

  /** The marks of its end, if that was a failure. */
  failure() {
    return this.example.verdict === "failed" ? [{ label: "failed", at: this.end }] : [];
  }

  describe() {
    const { trial, verdict, failure } = this.example;
    const cause = failure ? `: ${failure}` : "";
    return `trial ${trial} switches at ${Number(this.switchedAt.toPrecision(10))} s and is graded ${verdict}${cause}`;
  }
}

const STEPS_AROUND_SWITCH = 400;

/** The time axis of some trials, at first around the switch.
 * @param {Trial[]} trials @param {FinishedSummary} summary */
export function timeZoom(trials, { plant, controlled }) {
  const start = Math.min(...trials.map((trial) => trial.time[0] ?? 0));
  const end = Math.max(start + plant.step, ...trials.map((trial) => trial.end));
  /** @type {Interval} */
  const whole = [start, end + (end - start) / 200];
  const room = STEPS_AROUND_SWITCH * plant.step;
  const before = Math.min(4 * room, controlled.waitingTime?.median ?? 0) + room / 4;
  const failures = trials.flatMap((trial) => trial.failure()).map((mark) => 1.06 * mark.at);
  const after = Math.max(
    2 * room,
    2 * (controlled.settlingTime?.median ?? 0),
    ...failures.filter((at) => at < 6 * room),
  );
  return new Zoom(whole, [Math.max(whole[0], -before), Math.min(whole[1], after)]);
}
