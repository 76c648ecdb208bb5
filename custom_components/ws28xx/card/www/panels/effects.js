/** The effects, their speed and intensity, and the palettes. */

import { button, fill, h, Styled } from "../dom.js";
import { PalettePicker } from "../palette-picker.js";
import { ownColors } from "../previews.js";
import { Slider } from "../slider.js";
import { css } from "../theme.js";
import { EffectGallery } from "./effect-gallery.js";
import { PaletteEditor } from "./palette-editor.js";

const STYLES = css`
  .sliders { gap: 12px; }
  .sliders > * { flex: 1; }
  .heading { gap: 0; margin: -4px 0 2px; }
  .heading .plain { height: 32px; padding: 0 12px; font-size: var(--small); }
`;

export class EffectsPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  #gallery = new EffectGallery();
  #speed = this.#buildSlider("Speed", "speed");
  #intensity = this.#buildSlider("Intensity", "intensity");
  #picker = new PalettePicker();
  #change = button("plain", () => this.#edit(this.#palette?.state), "Edit");
  #make = button("plain", () => this.#edit(undefined), "New palette");
  #palettes = h(
    "div",
    {},
    h(
      "div",
      { className: "heading row" },
      h("p", { className: "caption grow" }, "Palette"),
      this.#change,
      this.#make,
    ),
    this.#picker,
  );
  /** Holds the palettes, or the editor in their place. */
  #place = h("div", {}, this.#palettes);

  constructor() {
    super(STYLES);
    const sliders = h("div", { className: "sliders row" }, this.#speed, this.#intensity);
    fill(this.root, h("div", { className: "stack" }, this.#gallery, sliders, this.#place));
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const { hass, layout, part, remote } = view;
    this.#gallery.update(view);
    for (const [slider, entityId] of /** @type {const} */ ([
      [this.#speed, part.entities.speed],
      [this.#intensity, part.entities.intensity],
    ])) {
      const value = Number(hass.states[entityId ?? ""]?.state);
      slider.hidden = !hass.states[entityId ?? ""];
      slider.setValue(Number.isNaN(value) ? undefined : value);
    }
    this.#place.hidden = !this.#palette;
    this.#picker.update(this.#palette, layout, remote);
    this.#make.hidden = !layout.own_palettes;
    this.#change.hidden = !ownColors(layout, this.#palette?.state);
    // An open editor would save to the light that it was opened for.
    if (this.needsBuilding(part.id)) fill(this.#place, this.#palettes);
  }

  get #palette() {
    return this.#view?.hass.states[this.#view.part.entities.palette ?? ""];
  }

  /** @param {string | undefined} name */
  #edit(name) {
    if (!this.#view) return;
    const editor = new PaletteEditor(this.#view, name, () => {
      fill(this.#place, this.#palettes);
      this.#make.focus();
    });
    fill(this.#place, editor);
    editor.focus();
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
