/** The effects, their speed and intensity, and the palettes. */

import { fill, h, Styled } from "../dom.js";
import { PalettePicker } from "../palette-picker.js";
import { Slider } from "../slider.js";
import { css } from "../theme.js";
import { EffectGallery } from "./effect-gallery.js";

const STYLES = css`
  .row { gap: 12px; }
  .row > * { flex: 1; }
  .caption { margin-bottom: 4px; }
`;

export class EffectsPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  #gallery = new EffectGallery();
  #speed = this.#buildSlider("Speed", "speed");
  #intensity = this.#buildSlider("Intensity", "intensity");
  #picker = new PalettePicker();
  #palettes = h("div", {}, h("p", { className: "caption" }, "Palette"), this.#picker);

  constructor() {
    super(STYLES);
    const sliders = h("div", { className: "row" }, this.#speed, this.#intensity);
    fill(this.root, h("div", { className: "stack" }, this.#gallery, sliders, this.#palettes));
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const { hass, part, remote } = view;
    this.#gallery.update(view);
    for (const [slider, entityId] of /** @type {const} */ ([
      [this.#speed, part.entities.speed],
      [this.#intensity, part.entities.intensity],
    ])) {
      const value = Number(hass.states[entityId ?? ""]?.state);
      slider.hidden = !hass.states[entityId ?? ""];
      slider.setValue(Number.isNaN(value) ? undefined : value);
    }
    const palette = hass.states[part.entities.palette ?? ""];
    this.#palettes.hidden = !palette;
    this.#picker.update(palette, remote);
  }

  /**
   * @param {string} label
   * @param {"speed" | "intensity"} key
   */
  #buildSlider(label, key) {
    /** @param {number} value */
    const onSlide = (value) =>
      this.#view?.remote.slide("number.set_value", {
        entity_id: this.#view.part.entities[key],
        value,
      });
    return new Slider({ label, min: 0, max: 100, onSlide });
  }
}

customElements.define("ws28xx-effects-panel", EffectsPanel);
