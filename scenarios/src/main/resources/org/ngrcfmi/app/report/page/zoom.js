/** @import { ChartSpec, Interval } from "./types.js" */

/** The visible part of an x axis, and the cursor on it. Charts that share one move together. */
export class Zoom {
  static #made = 0;

  /** Names the charts' common cursor. */
  key = `zoom-${Zoom.#made++}`;

  /** @type {(() => void)[]} */
  #listeners = [];

  /** @type {((x: number) => void)[]} */
  #pointers = [];

  /** @type {Map<unknown, Interval>} */
  #covered = new Map();

  /** The figures on this axis. Those of one name share their heights too.
   * @type {Map<HTMLElement, ChartSpec>} */
  figures = new Map();

  /** @param {Interval} whole @param {Interval} view @param {boolean} log */
  constructor(whole, view = whole, log = false) {
    /** @type {Interval} */
    this.whole = whole;
    this.view = view;
    this.log = log;
    this.#covered.set(this, whole);
  }

  /** Makes room for an interval, in place of the owner's last.
   * @param {unknown} owner @param {Interval} interval */
  cover(owner, interval) {
    const ends = [...this.#covered.set(owner, interval).values()].flat();
    this.whole = [Math.min(...ends), Math.max(...ends)];
  }

  /** @param {(x: number) => void} listener */
  onPoint(listener) {
    this.#pointers.push(listener);
  }

  /** Puts the cursor of every chart there. @param {number} x */
  point(x) {
    this.#pointers.forEach((listener) => listener(x));
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @param {Interval} view */
  show([from, to]) {
    /** @type {Interval} */
    const view = [Math.max(from, this.whole[0]), Math.min(to, this.whole[1])];
    if (view[1] - view[0] > 1e-11 * Math.max(Math.abs(from), Math.abs(to))) {
      this.view = view;
      this.#listeners.forEach((listener) => listener());
    }
  }

  /** @param {number} factor below 1 zooms in @param {number} anchor from 0, left, to 1, right */
  scale(factor, anchor) {
    this.show([this.#at(anchor * (1 - factor)), this.#at(anchor + (1 - anchor) * factor)]);
  }

  /** @param {number} share of the visible width, to the right */
  pan(share) {
    const room = this.whole.map((end) => this.#shareOf(end));
    const by = Math.max(room[0], Math.min(room[1] - 1, share));
    this.show([this.#at(by), this.#at(1 + by)]);
  }

  /** @param {number} share */
  #at(share) {
    const [from, to] = this.view;
    return this.log ? from * (to / from) ** share : from + share * (to - from);
  }

  /** @param {number} x */
  #shareOf(x) {
    const [from, to] = this.view;
    return this.log ? Math.log(x / from) / Math.log(to / from) : (x - from) / (to - from);
  }
}
