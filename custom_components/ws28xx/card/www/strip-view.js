/** A strip's pixels, glowing in a dark channel. */

import { darkPicture, drawRow, shownColor } from "./colors.js";
import { fill, h, Styled } from "./dom.js";
import { css } from "./theme.js";

/** Closer together than this, single LEDs would only shimmer, and are drawn as one line. */
const LEAST_PITCH_PX = 4.5;
const LARGEST_LED_PX = 14;
const UNLIT = "#26282f";

const STYLES = css`
  :host {
    position: relative;
    height: var(--strip-height, 64px);
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--channel);
    isolation: isolate;
  }
  canvas { position: absolute; left: 12px; width: calc(100% - 24px); }
  .glow { top: 24%; height: 52%; filter: blur(11px) saturate(1.3); opacity: 0.85; }
  .leds { top: 0; height: 100%; }
`;

export class StripView extends Styled {
  #glow = h("canvas", { className: "glow" });
  #leds = h("canvas", { className: "leds" });
  #picture = darkPicture(1);
  #resizes = new ResizeObserver(() => this.showPicture(this.#picture));

  constructor() {
    super(STYLES);
    fill(this.root, this.#glow, this.#leds);
  }

  connectedCallback() {
    Object.assign(this, { role: "img", ariaLabel: "The strip's pixels" });
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
  }

  /** The stretch of the screen that the pixels take up. */
  get pixelArea() {
    return this.#leds;
  }

  /** @param {Picture} picture */
  showPicture(picture) {
    this.#picture = picture;
    const count = picture.levels.length;
    const { clientWidth: width, clientHeight: height } = this.#leds;
    const pen = this.#leds.getContext("2d");
    if (!(pen && width && count)) return;
    drawRow(this.#glow, count, (pixel) => shownColor(picture, pixel));
    const scale = devicePixelRatio;
    Object.assign(this.#leds, { width: width * scale, height: height * scale });
    pen.scale(scale, scale);

    const pitch = width / count;
    const size = pitch < LEAST_PITCH_PX ? 0 : Math.min(pitch * 0.72, LARGEST_LED_PX);
    const tall = Math.max(size, 10);
    const top = (height - tall) / 2;
    pen.beginPath();
    if (size) {
      for (let pixel = 0; pixel < count; pixel++) {
        pen.roundRect((pixel + 0.5) * pitch - size / 2, top, size, tall, size / 3);
      }
    } else {
      pen.roundRect(0, top, width, tall, 3);
    }
    pen.clip();
    pen.fillStyle = UNLIT;
    pen.fill();
    pen.globalCompositeOperation = "screen";
    pen.imageSmoothingEnabled = pitch < 1;
    pen.imageSmoothingQuality = "high";
    pen.drawImage(this.#glow, 0, top, width, tall);
  }
}

customElements.define("ws28xx-strip-view", StripView);
