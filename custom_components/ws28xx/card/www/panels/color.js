/** One colour, or a shade of white. */

import { fill, h, Styled } from "../dom.js";
import { takesColor } from "../previews.js";
import { effectOf } from "../sketch.js";
import { Slider } from "../slider.js";
import { Swatches } from "../swatches.js";
import { css } from "../theme.js";

const STYLES = css`.stack { gap: 10px; }`;

export class ColorPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  #swatches = new Swatches((rgb_color) => this.#set({ rgb_color }));
  #hue = new Slider({
    label: "Hue",
    min: 0,
    max: 360,
    unit: "°",
    scale: "linear-gradient(90deg, #f00, #ff0, #0f0, #0ff, #00f, #f0f, #f00)",
    // A hue would not show on white, so from there it comes at full strength.
    onSlide: (hue) => this.#set({ hs_color: [hue, this.#hueAndSaturation()?.[1] || 100] }),
  });
  #saturation = new Slider({
    label: "Saturation",
    min: 0,
    max: 100,
    unit: "%",
    onSlide: (saturation) => this.#set({ hs_color: [this.#lastHue, saturation] }),
  });
  #white = new Slider({
    label: "White",
    min: 2000,
    max: 6500,
    step: 50,
    unit: " K",
    scale: "linear-gradient(90deg, #ff8e16, #ffcb8b, #ffebcf, #fff)",
    onSlide: (color_temp_kelvin) => this.#set({ color_temp_kelvin }),
  });
  /** Kept, because a colour with little saturation is reported with another hue or none. */
  #lastHue = 0;

  constructor() {
    super(STYLES);
    const parts = [this.#swatches, this.#hue, this.#saturation, this.#white];
    fill(this.root, h("div", { className: "stack" }, ...parts));
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const { color_temp_kelvin: kelvin, rgb_color: rgb } = view.light.attributes;
    const [hue, saturation] = this.#hueAndSaturation() ?? [];
    if (hue !== undefined && saturation && saturation > 10) this.#lastHue = hue;
    this.#swatches.setColor(kelvin ? undefined : (rgb ?? undefined));
    this.#hue.setValue(saturation ? hue : undefined);
    this.#saturation.setValue(saturation);
    this.#saturation.setScale(`linear-gradient(90deg, #fff, hsl(${this.#lastHue} 100% 50%))`);
    this.#white.setValue(kelvin ?? undefined);
  }

  #hueAndSaturation() {
    const attributes = this.#view?.light.attributes;
    return attributes?.color_temp_kelvin ? undefined : (attributes?.hs_color ?? undefined);
  }

  /** @param {object} color It recolours an effect that uses a colour, and replaces any other. */
  #set(color) {
    if (!this.#view) return;
    const { hass, light, part, remote } = this.#view;
    const palette = hass.states[part.entities.palette ?? ""]?.state ?? "Default";
    const keepsEffect = takesColor(effectOf(light)) && palette === "Default";
    const data = {
      entity_id: light.entity_id,
      ...color,
      ...(keepsEffect ? {} : { effect: "off" }),
    };
    remote.latest("color", () => remote.call("light.turn_on", data));
  }
}

customElements.define("ws28xx-color-panel", ColorPanel);
