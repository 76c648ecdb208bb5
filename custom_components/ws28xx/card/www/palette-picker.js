/** The palettes as swatches: in a grid with their names, or compact in a row that scrolls. */

import { toHex } from "./colors.js";
import { button, fill, h, icon, Styled, setPressed } from "./dom.js";
import { roveFocus } from "./gestures.js";
import { paletteStops } from "./previews.js";
import { css } from "./theme.js";

const STYLES = css`
  :host([inert]) { opacity: 0.45; }
  .choices { --choice-width: 68px; }
  .sample { height: 20px; color: var(--secondary-text-color); }
  ha-icon { --mdc-icon-size: 16px; }
  .compact {
    display: flex;
    gap: 0;
    height: var(--feature-height, 42px);
    overflow-x: auto;
    border-radius: var(--feature-border-radius, 12px);
    scrollbar-width: none;
  }
  .compact .choice { flex: 0 0 68px; gap: 1px; padding: 4px 4px 1px; line-height: 16px; }
`;

export class PalettePicker extends Styled {
  #group = h("div", { className: "choices", role: "group", ariaLabel: "Palette" });
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  #chosen = "";

  constructor({ compact = false } = {}) {
    super(STYLES);
    if (compact) {
      this.#group.classList.add("compact");
      // A mouse has no other way to scroll sideways.
      this.#group.onwheel = (event) => {
        const before = this.#group.scrollLeft;
        this.#group.scrollLeft += event.deltaY;
        if (this.#group.scrollLeft !== before) event.preventDefault();
      };
    }
    fill(this.root, this.#group);
  }

  /**
   * @param {EntityState | undefined} select A light's palette entity.
   * @param {Layout} layout
   * @param {import("./remote.js").Remote} remote
   */
  update(select, layout, remote) {
    const { entity_id, state = "" } = select ?? {};
    const names = select?.attributes.options ?? [];
    if (this.needsBuilding([entity_id, names, layout.own_palettes])) {
      /** @param {string} option */
      const choose = (option) => remote.call("select.select_option", { entity_id, option });
      this.#buttons = new Map(
        names.map((name) => [name, swatch(name, paletteStops(layout, name), () => choose(name))]),
      );
      fill(this.#group, ...this.#buttons.values());
      roveFocus(this.#group);
    }
    for (const [name, element] of this.#buttons) setPressed(element, name === state);
    const chosen = this.#buttons.get(state);
    if (chosen && state !== this.#chosen) {
      this.#group.scrollLeft =
        chosen.offsetLeft - (this.#group.clientWidth - chosen.offsetWidth) / 2;
    }
    this.#chosen = state;
  }
}

/** @type {(name: string, stops: Rgb[] | undefined, onclick: () => void) => HTMLButtonElement} */
function swatch(name, stops, onclick) {
  const symbol = name === "Default" ? "mdi:auto-fix" : "mdi:palette-swatch-outline";
  const sample = h("span", { className: "sample" }, !stops && icon(symbol));
  if (stops) sample.style.background = `linear-gradient(90deg, ${stops.map(toHex)})`;
  const label = h("span", { className: "clipped" }, name);
  return Object.assign(button("choice", onclick, sample, label), { title: name });
}

customElements.define("ws28xx-palette-picker", PalettePicker);
