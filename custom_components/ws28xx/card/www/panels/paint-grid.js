/** A light's pixels wrapped into rows, so that a finger can reach each of 8 or of 1000. */

import { colorAt, toHex } from "../colors.js";
import { clamp, fill, h, Styled } from "../dom.js";
import { keySteps, onDrag } from "../gestures.js";
import { css } from "../theme.js";

/** Round numbers, which make a pixel easy to count to. */
const COLUMNS = [10, 15, 20, 25, 30, 40, 50, 60, 80, 100];
const TALLEST_PX = 300;
const UNLIT = "#26282f";

const STYLES = css`
  .board { padding: 8px; border-radius: var(--radius); background: var(--channel); }
  canvas {
    display: block;
    width: 100%;
    border-radius: 4px;
    outline-offset: 4px;
    cursor: crosshair;
    touch-action: none;
  }
`;

/**
 * @typedef {object} Listeners
 * @property {(pixel: number) => void} onStart
 * @property {(from: number, to: number, staysInRow: boolean) => void} onMove
 * @property {(pixel: number) => void} onEnd
 * @property {(pixel: number | undefined) => void} onPoint
 */

export class PaintGrid extends Styled {
  #canvas = h("canvas", {
    tabIndex: 0,
    role: "application",
    ariaLabel: "Pixels. Arrow keys move, Space paints, and Shift paints while moving.",
  });
  /** @type {Uint8Array} */
  #colors = new Uint8Array(3);
  #columns = 1;
  #cursor = 0;
  #isStroking = false;
  #listeners;
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.draw(this.#colors)));

  /** @param {Listeners} listeners */
  constructor(listeners) {
    super(STYLES);
    this.#listeners = listeners;
    const canvas = this.#canvas;
    fill(this.root, h("div", { className: "board" }, canvas));
    onDrag(canvas, {
      start: (event) => this.#start(this.#pixelAt(event)),
      move: (event) => this.#move(this.#pixelAt(event)),
      end: () => this.#end(),
    });
    canvas.onpointermove = (event) => listeners.onPoint(this.#pixelAt(event));
    canvas.onpointerleave = () => listeners.onPoint(undefined);
    canvas.onkeydown = (event) => this.#onKey(event);
    canvas.onkeyup = (event) => event.key === "Shift" && this.#end();
    canvas.onfocus = canvas.onblur = () => {
      if (!canvas.matches(":focus")) this.#end();
      this.draw(this.#colors);
    };
  }

  connectedCallback() {
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
  }

  get #count() {
    return this.#colors.length / 3;
  }

  /** @param {Uint8Array} colors */
  draw(colors) {
    this.#colors = colors;
    const [canvas, count] = [this.#canvas, this.#count];
    const width = canvas.clientWidth;
    const pen = canvas.getContext("2d");
    if (!(pen && width)) return;
    /** @param {number} columns */
    const fits = (columns) => (Math.ceil(count / columns) * width) / columns <= TALLEST_PX;
    const wanted = COLUMNS.find((it) => fits(it) && it * it >= count * 1.5) ?? 100;
    this.#columns = Math.max(8, Math.min(count, wanted));
    const cell = (width * devicePixelRatio) / this.#columns;
    const gap = Math.max(0.5, cell * 0.06);
    Object.assign(canvas, {
      width: Math.round(cell * this.#columns),
      height: Math.round(cell * Math.ceil(count / this.#columns)),
    });
    /** @param {number} pixel */
    const trace = (pixel) => {
      const [left, top] = [(pixel % this.#columns) * cell, this.#row(pixel) * cell];
      pen.beginPath();
      pen.roundRect(left + gap, top + gap, cell - 2 * gap, cell - 2 * gap, cell / 5);
    };
    for (let pixel = 0; pixel < count; pixel++) {
      const color = colorAt(colors, pixel);
      pen.fillStyle = Math.max(...color) < 24 ? UNLIT : toHex(color);
      trace(pixel);
      pen.fill();
    }
    if (canvas.matches(":focus-visible")) {
      trace(this.#cursor);
      for (const [strokeStyle, lineWidth] of [
        ["black", 4],
        ["white", 2],
      ]) {
        Object.assign(pen, {
          strokeStyle,
          lineWidth: Number(lineWidth) * devicePixelRatio,
        }).stroke();
      }
    }
  }

  /** @param {number} pixel */
  #row(pixel) {
    return Math.floor(pixel / this.#columns);
  }

  /** @param {PointerEvent} event */
  #pixelAt(event) {
    const { left, top, width } = this.#canvas.getBoundingClientRect();
    const cell = width / this.#columns;
    const column = clamp(Math.floor((event.clientX - left) / cell), 0, this.#columns - 1);
    const row = clamp(Math.floor((event.clientY - top) / cell), 0, this.#row(this.#count - 1));
    return Math.min(row * this.#columns + column, this.#count - 1);
  }

  /** @param {number} pixel */
  #start(pixel) {
    this.#isStroking = true;
    this.#cursor = pixel;
    this.#listeners.onStart(pixel);
  }

  /** @param {number} pixel */
  #move(pixel) {
    const from = this.#cursor;
    this.#cursor = pixel;
    if (this.#isStroking && pixel !== from) {
      this.#listeners.onMove(from, pixel, this.#row(from) === this.#row(pixel));
    }
  }

  #end() {
    if (this.#isStroking) this.#listeners.onEnd(this.#cursor);
    this.#isStroking = false;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    this.#cursor = Math.min(this.#cursor, this.#count - 1);
    if (event.key === " " || event.key === "Enter") {
      event.preventDefault();
      this.#start(this.#cursor);
      this.#end();
    }
    const steps = keySteps(event);
    if (!steps) return;
    if (event.shiftKey && !this.#isStroking) this.#start(this.#cursor);
    const moved = /Up|Down/.test(event.key) ? -steps * this.#columns : steps;
    this.#move(clamp(this.#cursor + moved, 0, this.#count - 1));
    this.#listeners.onPoint(this.#cursor);
    this.draw(this.#colors);
  }
}

customElements.define("ws28xx-paint-grid", PaintGrid);
