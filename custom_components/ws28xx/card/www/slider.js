/** A thick slider like those on Home Assistant's tiles. With a `scale`, it picks from a gradient. */

import { clamp, fill, h, Styled, setVariables } from "./dom.js";
import { across, keySteps, onDrag } from "./gestures.js";
import { css } from "./theme.js";

/** After the user lets go, older states may still arrive for this long. */
const SETTLE_MS = 1200;

const STYLES = css`
  .caption { justify-content: space-between; margin-bottom: 4px; }
  .track {
    position: relative;
    height: var(--slider-height, 32px);
    overflow: hidden;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--accent, var(--primary-color)) 20%, transparent);
    cursor: pointer;
    touch-action: pan-y;
    user-select: none;
  }
  .bar {
    position: relative;
    width: calc(22px + (100% - 22px) * var(--share));
    height: 100%;
    border-radius: 0 8px 8px 0;
    background: var(--accent, var(--primary-color));
    transition: width 180ms ease-in-out, background-color 180ms, opacity 180ms;
  }
  .bar::after {
    content: "";
    position: absolute;
    inset: 25% 9px 25% auto;
    width: 4px;
    border-radius: 2px;
    background: white;
  }
  .dragged .bar { transition: none; }
  .unset .bar { opacity: 0; }
  .scale { background: var(--scale); box-shadow: var(--edge); }
  .scale .bar { background: none; }
  .scale .bar::after {
    inset: 4px 6px 4px auto;
    width: 10px;
    border-radius: 5px;
    box-shadow: 0 1px 4px #0007;
  }
`;

/**
 * @typedef {object} Options
 * @property {string} label
 * @property {number} min
 * @property {number} max
 * @property {number} [step]
 * @property {string} [unit]
 * @property {string} [scale] A CSS gradient.
 * @property {boolean} [bare] Leaves out the label, except for screen readers.
 * @property {(value: number) => void} onSlide
 */

export class Slider extends Styled {
  #track = h("div", { className: "track", role: "slider", tabIndex: 0 });
  #reading = h("span");
  /** @type {number | undefined} */
  #shown;
  /** @type {number | undefined} */
  #reported;
  #settling = 0;
  #options;

  /** @param {Options} options */
  constructor(options) {
    super(STYLES);
    this.#options = options;
    const { label, min, max, step = 1, scale, bare } = options;
    const track = this.#track;
    Object.assign(track, { ariaLabel: label, ariaValueMin: min, ariaValueMax: max });
    fill(track, h("div", { className: "bar" }));
    if (scale) this.setScale(scale);
    const caption = h(
      "div",
      { className: "caption row", ariaHidden: "true" },
      label,
      this.#reading,
    );
    fill(this.root, !bare && caption, track);

    /** @param {PointerEvent} event */
    const follow = (event) => this.#slide(min + across(track, event) * (max - min));
    let downX = 0;
    onDrag(track, {
      start: (event) => {
        downX = event.clientX;
      },
      // A finger that only passes over on its way down the page changes nothing.
      move: (event) => {
        if (Math.abs(event.clientX - downX) > 6) track.classList.add("dragged");
        if (track.classList.contains("dragged")) follow(event);
      },
      end: (event, isCancelled) => {
        track.classList.remove("dragged");
        if (isCancelled) this.#settle();
        else follow(event);
      },
    });
    track.onkeydown = (event) => {
      const steps = keySteps(event);
      if (steps) this.#slide((this.#shown ?? min) + steps * step);
    };
    this.#show(undefined);
  }

  /** @param {string} gradient */
  setScale(gradient) {
    this.#track.classList.add("scale");
    setVariables(this.#track, { scale: gradient });
  }

  /** @param {number | undefined} value What the light reports. It waits while the user slides. */
  setValue(value) {
    this.#reported = value;
    if (!this.#settling) this.#show(value);
  }

  /** @param {number} wanted */
  #slide(wanted) {
    const { min, max, step = 1, onSlide } = this.#options;
    const value = clamp(Math.round(wanted / step) * step, min, max);
    this.#settle();
    if (value !== this.#shown) {
      this.#show(value);
      onSlide(value);
    }
  }

  #settle() {
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => {
      if (this.#track.classList.contains("dragged")) return;
      this.#settling = 0;
      this.#show(this.#reported);
    }, SETTLE_MS);
  }

  /** @param {number | undefined} value */
  #show(value) {
    const { min, max, unit = "" } = this.#options;
    const reading = value === undefined ? "" : `${Math.round(value)}${unit}`;
    this.#shown = value;
    this.#reading.textContent = reading;
    this.#track.classList.toggle("unset", value === undefined);
    Object.assign(this.#track, { ariaValueNow: value ?? min, ariaValueText: reading || "Not set" });
    setVariables(this.#track, { share: clamp(((value ?? min) - min) / (max - min), 0, 1) });
  }
}

customElements.define("ws28xx-slider", Slider);
