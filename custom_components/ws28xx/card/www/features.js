/** Features for Home Assistant's own tile: the live strip, and the palette. */

import { fill, Styled } from "./dom.js";
import { PalettePicker } from "./palette-picker.js";
import { Remote } from "./remote.js";
import { Source } from "./source.js";
import { StripView } from "./strip-view.js";
import { css } from "./theme.js";

const STYLES = css`
  :host { --strip-height: var(--feature-height, 42px); pointer-events: auto; }
  ws28xx-strip-view { border-radius: var(--feature-border-radius, 12px); }
`;

class Feature extends Styled {
  /** @param {Partial<import("./source.js").Listeners>} listeners */
  constructor(listeners) {
    super(STYLES);
    this.source = new Source(this, { onChange() {}, ...listeners });
  }

  /** A feature has no options, but Home Assistant demands this method. */
  setConfig() {}

  /** @param {Hass} hass */
  set hass(hass) {
    this.source.setHass(hass);
  }

  /** @param {{entity_id?: string} | undefined} context */
  set context(context) {
    this.source.setEntity(context?.entity_id ?? "");
  }

  connectedCallback() {
    this.source.attach();
  }

  disconnectedCallback() {
    this.source.detach();
  }
}

class StripFeature extends Feature {
  static getStubConfig = () => ({ type: "custom:ws28xx-strip" });

  #view = new StripView();

  constructor() {
    super({ onPicture: (picture) => this.#view.showPicture(picture) });
    fill(this.root, this.#view);
  }
}

class PaletteFeature extends Feature {
  static getStubConfig = () => ({ type: "custom:ws28xx-palette" });

  #picker = new PalettePicker({ compact: true });
  #remote = new Remote(
    () => this.source.hass,
    (message) => {
      const toast = { detail: { message }, bubbles: true, composed: true };
      if (message) this.dispatchEvent(new CustomEvent("hass-notification", toast));
    },
  );

  constructor() {
    super({ onChange: () => this.#update() });
    fill(this.root, this.#picker);
  }

  #update() {
    const { hass, layout } = this.source;
    const palette = hass?.states[layout?.whole.entities.palette ?? ""];
    if (layout) this.#picker.update(palette, layout, this.#remote);
    this.#picker.inert = !layout?.whole.may_control || palette?.state === "unavailable";
  }
}

customElements.define("ws28xx-strip", StripFeature);
customElements.define("ws28xx-palette", PaletteFeature);
