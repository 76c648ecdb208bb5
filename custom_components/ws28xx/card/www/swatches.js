/** A row of round colours that suit LEDs, and the browser's own picker for any other. */

import { fromHex, toHex } from "./colors.js";
import { button, fill, h, icon, Styled, setPressed, setVariables } from "./dom.js";
import { roveFocus } from "./gestures.js";
import { css } from "./theme.js";

const COLORS = {
  Red: "#ff0000",
  Orange: "#ff7800",
  Yellow: "#ffd200",
  Green: "#00ff00",
  Cyan: "#00dcff",
  Blue: "#0000ff",
  Purple: "#9600ff",
  Pink: "#ff32a0",
  White: "#ffffff",
};

const STYLES = css`
  div { display: flex; justify-content: space-between; gap: 6px; padding: 3px; }
  button, label {
    flex: 0 1 32px;
    aspect-ratio: 1;
    border-radius: 50%;
    background: var(--color);
    box-shadow: var(--edge);
  }
  [aria-pressed="true"], .own {
    box-shadow: var(--edge), 0 0 0 2px var(--card-background-color), 0 0 0 4px var(--primary-color);
  }
  :focus-visible, label:has(:focus-visible) { outline: 2px solid var(--primary-text-color); outline-offset: 2px; }
  label { position: relative; display: grid; place-items: center; min-width: 0; color: white; }
  label:not(.own) { background: conic-gradient(#f44, #fc3, #4d6, #3cf, #85f, #f4b, #f44); }
  ha-icon { --mdc-icon-size: 16px; filter: drop-shadow(0 0 1px #0009); }
  input { position: absolute; inset: 0; height: 100%; padding: 0; opacity: 0; cursor: pointer; }
`;

export class Swatches extends Styled {
  #input = h("input", { type: "color", ariaLabel: "Another color" });
  #other = h("label", { title: "Another color" }, icon("mdi:eyedropper-variant"), this.#input);
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();

  /** @param {(color: Rgb) => void} onPick */
  constructor(onPick) {
    super(STYLES);
    for (const [name, color] of Object.entries(COLORS)) {
      const swatch = button("", () => onPick(fromHex(color)));
      setVariables(Object.assign(swatch, { title: name, ariaLabel: name }), { color });
      this.#buttons.set(color, swatch);
    }
    this.#input.oninput = () => onPick(fromHex(this.#input.value));
    const group = h(
      "div",
      { role: "group", ariaLabel: "Colors" },
      ...this.#buttons.values(),
      this.#other,
    );
    roveFocus(group);
    fill(this.root, group);
  }

  /** @param {Rgb | undefined} rgb */
  setColor(rgb) {
    const color = rgb && toHex(rgb);
    for (const [own, swatch] of this.#buttons) setPressed(swatch, own === color);
    this.#other.classList.toggle("own", color !== undefined && !this.#buttons.has(color));
    if (color) {
      this.#input.value = color;
      setVariables(this.#other, { color });
    }
  }
}

customElements.define("ws28xx-swatches", Swatches);
