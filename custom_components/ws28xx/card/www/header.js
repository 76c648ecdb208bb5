/** The card's first row: the light's switch, its name and state, and what can be done with it. */

import { button, fill, h, icon, iconButton, Styled, setPressed } from "./dom.js";
import { css } from "./theme.js";

const STYLES = css`
  .row { gap: 0; }
  .power {
    flex: none;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    background: color-mix(in srgb, var(--accent) 20%, transparent);
    color: var(--accent);
  }
  .power ha-icon { --mdc-icon-size: 24px; }
  .about {
    flex-direction: column;
    align-items: flex-start;
    gap: 0;
    margin-inline: 10px 4px;
    border-radius: 4px;
  }
  .strip:not(:last-child) { flex-shrink: 1000; min-width: 1em; }
  .segment { white-space: pre; }
  .title { display: flex; max-width: 100%; font-weight: var(--medium); line-height: 20px; letter-spacing: 0.1px; }
  .state { font-size: var(--small); line-height: 16px; letter-spacing: 0.4px; }
  .plain { height: 32px; padding: 0 12px; font-size: var(--small); }
`;

/** @param {View} view */
function stateText({ hass, light }) {
  if (light.state !== "on") return hass.formatEntityState(light);
  const { brightness, effect } = light.attributes;
  const percent = `${Math.max(1, Math.round((brightness ?? 255) / 2.55))}%`;
  return effect && effect !== "off" ? `${percent} · ${effect}` : percent;
}

export class Header extends Styled {
  /** @type {View | undefined} */
  #view;
  #icon = icon("");
  #power = button("power", () => this.#toggle(), this.#icon);
  #name = h("span", { className: "title" });
  #state = h("span", { className: "state clipped" });
  #back;
  #save;

  /** @param {{onBack: () => void, onSave: () => void}} listeners */
  constructor({ onBack, onSave }) {
    super(STYLES);
    this.#back = button("plain", onBack, "Whole strip");
    this.#save = iconButton("mdi:bookmark-plus-outline", "Save as a look", onSave);
    const about = button("about grow", () => this.#openDetails(), this.#name, this.#state);
    fill(this.root, h("div", { className: "row" }, this.#power, about, this.#back, this.#save));
  }

  /**
   * @param {View} view
   * @param {{name: string, offersLooks: boolean}} card
   */
  update(view, { name, offersLooks }) {
    this.#view = view;
    const { layout, part, light } = view;
    const isWhole = part.id === layout.whole.id;
    if (this.needsBuilding([name, isWhole, part.name])) {
      fill(
        this.#name,
        h("span", { className: "strip clipped" }, name),
        !isWhole && h("span", { className: "segment clipped" }, ` › ${part.name}`),
      );
    }
    this.#state.textContent = stateText(view);
    this.#icon.setAttribute("icon", light.attributes.icon ?? "mdi:led-strip-variant");
    this.#power.ariaLabel = `Switch ${this.#name.textContent}`;
    this.#power.disabled = !part.may_control || light.state === "unavailable";
    setPressed(this.#power, light.state === "on");
    this.#back.hidden = isWhole;
    this.#save.hidden = !(offersLooks && part.may_control);
    this.#save.disabled = light.state !== "on";
  }

  #toggle() {
    this.#view?.remote.call("light.toggle", { entity_id: this.#view.light.entity_id });
  }

  #openDetails() {
    const detail = { entityId: this.#view?.light.entity_id };
    this.dispatchEvent(
      new CustomEvent("hass-more-info", { detail, bubbles: true, composed: true }),
    );
  }
}

customElements.define("ws28xx-header", Header);
