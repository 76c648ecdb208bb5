/** Every effect as a small moving picture. */

import { drawRow } from "../colors.js";
import { button, fill, h, icon, Styled, setPressed, wantsCalm } from "../dom.js";
import { roveFocus } from "../gestures.js";
import { FILM_PIXELS, filmAt, hasFilm, STILL_MS } from "../previews.js";
import { effectOf } from "../sketch.js";
import { css } from "../theme.js";

const FRAME_MS = 33;
/** For effects that take the light's colour, while the light is off and tells none. */
const AMBER = /** @type {Rgb} */ ([255, 170, 60]);

const STYLES = css`
  .choices {
    max-height: 276px; /* It ends within a row, which shows that there is more. */
    overflow-y: auto;
    scroll-snap-type: y mandatory;
    scrollbar-width: thin;
    scrollbar-color: var(--scrollbar-thumb-color) transparent;
  }
  .choice { scroll-snap-align: start; }
  span.sample { color: var(--secondary-text-color); }
`;

export class EffectGallery extends Styled {
  #group = h("div", { className: "choices", role: "group", ariaLabel: "Effect" });
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  /** @type {View | undefined} */
  #view;
  #frame = 0;
  #drawnAt = 0;
  #isNewlyShown = true;
  #visibility = new IntersectionObserver((entries) => {
    cancelAnimationFrame(this.#frame);
    if (entries.at(-1)?.isIntersecting && !wantsCalm()) this.#play(performance.now());
  });

  constructor() {
    super(STYLES);
    fill(this.root, this.#group);
  }

  connectedCallback() {
    this.#isNewlyShown = true;
    this.#visibility.observe(this);
  }

  disconnectedCallback() {
    this.#visibility.disconnect();
    cancelAnimationFrame(this.#frame);
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const names = ["off", ...view.layout.effects];
    if (this.needsBuilding(names)) {
      this.#buttons = new Map(names.map((name) => [name, this.#build(name)]));
      fill(this.#group, ...this.#buttons.values());
      roveFocus(this.#group);
    }
    const shown = view.light.state === "on" ? effectOf(view.light) : "";
    for (const [name, element] of this.#buttons) setPressed(element, name === shown);
    if (this.#isNewlyShown) {
      this.#group.scrollTop = (this.#buttons.get(shown)?.offsetTop ?? 0) - this.clientHeight / 2;
      this.#isNewlyShown = false;
    }
    this.#draw(wantsCalm() ? STILL_MS : this.#drawnAt);
  }

  /** @param {string} effect */
  #build(effect) {
    const choose = () =>
      this.#view?.remote.call("light.turn_on", { entity_id: this.#view.light.entity_id, effect });
    const symbol = effect === "off" ? "mdi:minus" : "mdi:creation-outline";
    const sample = hasFilm(effect)
      ? h("canvas", { className: "sample" })
      : h("span", { className: "sample" }, icon(symbol));
    const label = h("span", { className: "clipped" }, effect === "off" ? "No effect" : effect);
    return button("choice", choose, sample, label);
  }

  /** @param {number} nowMs */
  #play(nowMs) {
    this.#frame = requestAnimationFrame((timeMs) => this.#play(timeMs));
    if (nowMs - this.#drawnAt >= FRAME_MS) {
      this.#drawnAt = nowMs;
      this.#draw(nowMs);
    }
  }

  /** @param {number} timeMs */
  #draw(timeMs) {
    const color = this.#view?.light.attributes.rgb_color ?? AMBER;
    for (const [effect, { firstChild: sample }] of this.#buttons) {
      if (sample instanceof HTMLCanvasElement) {
        drawRow(sample, FILM_PIXELS, filmAt(effect, timeMs, color));
      }
    }
  }
}

customElements.define("ws28xx-effect-gallery", EffectGallery);
