/** Segments while they are being laid out: always in order, inside the strip, and apart. */

import { clamp } from "../dom.js";

/** @param {Stretch} stretch */
export const endOf = ({ start, length }) => start + length;

export class Draft {
  #saved;

  /** @param {Layout} layout */
  constructor({ whole, segments, limits }) {
    this.pixels = whole.length;
    this.most = Math.min(limits.segments, whole.length);
    this.stripName = whole.name;
    /** @type {Segment[]} */
    this.segments = segments.map(({ id, name, start, length, reverse }) => ({
      id,
      name,
      start,
      length,
      reverse,
    }));
    this.#saved = structuredClone(this.segments);
  }

  get isChanged() {
    return JSON.stringify(this.segments) !== JSON.stringify(this.#saved);
  }

  get removed() {
    return this.#saved.filter(({ id }) => !this.segments.some((it) => it.id === id));
  }

  /**
   * Move one edge of a segment. A neighbour gives way, and with `drags` it also follows.
   * @type {(segment: Segment, edge: "start" | "end", wanted: number, drags?: boolean) => void}
   */
  moveEdge = (segment, edge, wanted, drags = false) => {
    const neighbour = this.segments[this.segments.indexOf(segment) + (edge === "end" ? 1 : -1)];
    if (edge === "end") {
      const end = clamp(wanted, segment.start + 1, neighbour ? endOf(neighbour) - 1 : this.pixels);
      if (neighbour && (drags || end > neighbour.start)) setStart(neighbour, end);
      segment.length = end - segment.start;
    } else {
      const start = clamp(wanted, neighbour ? neighbour.start + 1 : 0, endOf(segment) - 1);
      if (neighbour && (drags || start < endOf(neighbour)))
        neighbour.length = start - neighbour.start;
      setStart(segment, start);
    }
  };

  /** Add one in the longest free stretch, or else in half of the longest segment. */
  add() {
    const ends = [0, ...this.segments.map(endOf)];
    const gaps = ends.map((start, index) => ({
      start,
      length: (this.segments[index]?.start ?? this.pixels) - start,
    }));
    let place = longest(gaps);
    if (!this.segments.length) place.length = Math.ceil(place.length / 2);
    if (!place.length) {
      const halved = longest(this.segments);
      const length = Math.floor(halved.length / 2);
      halved.length -= length;
      place = { start: endOf(halved), length };
    }
    const segment = { ...this.#blank(), ...place };
    this.segments = [...this.segments, segment].sort((one, other) => one.start - other.start);
    return segment;
  }

  /** @param {Segment} segment */
  remove(segment) {
    this.segments = this.segments.filter((it) => it !== segment);
  }

  /** @param {number} parts Segments that exist become the first, and so keep their entities. */
  split(parts) {
    const dropped = this.removed;
    this.segments = this.segments.slice(0, parts);
    while (this.segments.length < parts) {
      const isFree = (/** @type {Segment} */ { name }) => !this.#isTaken(name);
      this.segments.push({ ...(dropped.find(isFree) ?? this.#blank()) });
    }
    for (const [index, segment] of this.segments.entries()) {
      segment.start = Math.floor((this.pixels * index) / parts);
      segment.length = Math.floor((this.pixels * (index + 1)) / parts) - segment.start;
    }
  }

  /** @param {string} name */
  #isTaken(name) {
    const names = [this.stripName, ...this.segments.map((it) => it.name)];
    return names.some((it) => it.toLowerCase() === name.toLowerCase());
  }

  /** @returns {Segment} */
  #blank() {
    let number = this.segments.length + 1;
    while (this.#isTaken(`Part ${number}`)) number++;
    return { name: `Part ${number}`, start: 0, length: 1, reverse: false };
  }
}

/** @type {(segment: Segment, start: number) => void} */
function setStart(segment, start) {
  segment.length = endOf(segment) - start;
  segment.start = start;
}

/** @param {Stretch[]} stretches */
const longest = (stretches) =>
  stretches.reduce((best, it) => (it.length > best.length ? it : best));
