/** A light's pixels while they are being painted: the tools, the history, and what is unsent. */

import { colorAt, mix, toHex } from "../colors.js";

const MOST_UNDO_STEPS = 100;

export class Painting {
  /** @type {Uint8Array[]} */
  #past = [];
  /** @type {Uint8Array[]} */
  #future = [];
  /** @type {Set<number>} */
  #unsent = new Set();

  /** @param {number} length */
  constructor(length) {
    this.length = length;
    this.colors = new Uint8Array(3 * length);
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  beginStroke() {
    this.#past = [...this.#past.slice(1 - MOST_UNDO_STEPS), this.colors.slice()];
    this.#future = [];
  }

  /** @type {(from: number, to: number, color: Rgb, size?: number) => void} */
  brush = (from, to, color, size = 1) => {
    const first = Math.max(0, Math.min(from, to) - Math.floor((size - 1) / 2));
    const last = Math.min(this.length - 1, Math.max(from, to) + Math.floor(size / 2));
    for (let pixel = first; pixel <= last; pixel++) this.#put(pixel, color);
  };

  /**
   * Recolour the run of equal pixels around one.
   * @type {(pixel: number, color: Rgb) => void}
   */
  fill = (pixel, color) => {
    /** @param {number} other */
    const isAlike = (other) => this.#hex(other) === this.#hex(pixel);
    let [first, last] = [pixel, pixel];
    while (first > 0 && isAlike(first - 1)) first--;
    while (last < this.length - 1 && isAlike(last + 1)) last++;
    this.brush(first, last, color);
  };

  /**
   * Blend along a stretch, in place of whatever this stroke has painted so far.
   * @type {(from: number, to: number, start: Rgb, end: Rgb) => void}
   */
  gradient = (from, to, start, end) => {
    const before = this.#past.at(-1) ?? this.colors;
    for (let pixel = 0; pixel < this.length; pixel++) {
      const share = from === to ? Number(pixel !== from) * 2 : (pixel - from) / (to - from);
      this.#put(pixel, share >= 0 && share <= 1 ? mix(start, end, share) : colorAt(before, pixel));
    }
  };

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /** For when the strip may show something else than these pixels. */
  resendAll() {
    for (let pixel = 0; pixel < this.length; pixel++) this.#unsent.add(pixel);
  }

  /** @param {boolean} isReversed Whether the light counts from the other end. */
  takeRanges(isReversed) {
    /** @type {(Stretch & {color: string})[]} */
    const ranges = [];
    for (let start = 0; start < this.length; start++) {
      const pixel = isReversed ? this.length - 1 - start : start;
      if (!this.#unsent.has(pixel)) continue;
      const [last, color] = [ranges.at(-1), this.#hex(pixel)];
      if (last?.color === color && last.start + last.length === start) last.length++;
      else ranges.push({ start, length: 1, color });
    }
    this.#unsent.clear();
    return ranges;
  }

  /** @type {(from: Uint8Array[], to: Uint8Array[]) => void} */
  #travel = (from, to) => {
    const colors = from.pop();
    if (!colors) return;
    to.push(this.colors.slice());
    for (let pixel = 0; pixel < this.length; pixel++) this.#put(pixel, colorAt(colors, pixel));
  };

  /** @type {(pixel: number, color: Rgb) => void} */
  #put = (pixel, color) => {
    if (this.#hex(pixel) !== toHex(color)) this.#unsent.add(pixel);
    this.colors.set(color, 3 * pixel);
  };

  /** @param {number} pixel */
  #hex(pixel) {
    return toHex(colorAt(this.colors, pixel));
  }
}
