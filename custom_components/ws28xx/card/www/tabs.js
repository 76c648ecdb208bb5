/** The row of tabs, and the panel that is open beneath it. A second tap folds the panel away. */

import { CONTROLS } from "./config.js";
import { button, fill, h, icon, Styled } from "./dom.js";
import { roveFocus } from "./gestures.js";
import { ColorPanel } from "./panels/color.js";
import { EffectsPanel } from "./panels/effects.js";
import { LooksPanel } from "./panels/looks.js";
import { PaintPanel } from "./panels/paint.js";
import { SegmentsPanel } from "./panels/segments.js";
import { css } from "./theme.js";

const TABS = {
  color: { Panel: ColorPanel, icon: "mdi:palette-outline" },
  effects: { Panel: EffectsPanel, icon: "mdi:creation-outline" },
  paint: { Panel: PaintPanel, icon: "mdi:brush-variant" },
  looks: { Panel: LooksPanel, icon: "mdi:bookmark-multiple-outline" },
  segments: { Panel: SegmentsPanel, icon: "mdi:arrow-split-vertical" },
};

/** @typedef {keyof typeof TABS} Name */

const STYLES = css`
  .tabs { display: flex; border-radius: var(--radius); background: var(--quiet); }
  .tabs button {
    flex: 1 1 40px;
    min-width: fit-content;
    padding: 0 6px;
    flex-direction: column;
    gap: 2px;
    height: 52px;
    border-radius: var(--radius);
    color: var(--secondary-text-color);
    font-size: var(--small);
  }
  @media (hover: hover) { .tabs button:hover { background: var(--quiet); } }
  .tabs button[aria-expanded="true"] {
    background: var(--chosen);
    color: var(--on-chosen);
    font-weight: var(--medium);
  }
  .place:not(:empty) { margin-top: 12px; }
`;

export class Tabs extends Styled {
  #row = h("div", { className: "tabs", role: "toolbar", ariaLabel: "Controls" });
  #place = h("div", { className: "place" });
  /** @type {Map<Name, HTMLButtonElement>} */
  #buttons = new Map();
  /** Kept while closed, so that a painting's history and unsaved segments are not lost. */
  #panels = /** @type {Map<Name, Panel>} */ (new Map());
  /** @type {Name | undefined} */
  open;
  /** @type {Picture | undefined} */
  #picture;
  #onSwitch;

  /** @param {() => void} onSwitch */
  constructor(onSwitch) {
    super(STYLES);
    this.#onSwitch = onSwitch;
    fill(this.root, this.#row, this.#place);
  }

  /**
   * @param {View} view
   * @param {string[]} controls
   */
  update(view, controls) {
    const mayLayOut = view.layout.is_strip && view.hass.user?.is_admin;
    const names = /** @type {Name[]} */ (Object.keys(TABS)).filter(
      (name) => controls.includes(name) && (name !== "segments" || mayLayOut),
    );
    if (this.needsBuilding(names)) {
      this.#buttons = new Map(names.map((name) => [name, this.#buildTab(name)]));
      fill(this.#row, ...this.#buttons.values());
      roveFocus(this.#row);
    }
    if (this.open && !names.includes(this.open)) this.open = undefined;
    for (const [name, tab] of this.#buttons) tab.ariaExpanded = String(name === this.open);
    this.hidden = !(names.length && view.part.may_control);

    const panel = this.open && (this.#panels.get(this.open) ?? new TABS[this.open].Panel());
    if (this.open && panel) this.#panels.set(this.open, panel);
    if (this.#place.firstChild !== (panel ?? null)) fill(this.#place, panel);
    panel?.update(view);
    if (this.#picture) this.showPicture(this.#picture);
  }

  /** @param {Picture} picture */
  showPicture(picture) {
    this.#picture = picture;
    if (this.open) this.#panels.get(this.open)?.showPicture?.(picture);
  }

  /** A look may have been replaced under its name, which nothing else would tell. */
  forgetLooks() {
    this.#panels.delete("looks");
  }

  /** @param {Name} name */
  #buildTab(name) {
    const toggle = () => {
      this.open = this.open === name ? undefined : name;
      this.#onSwitch();
    };
    return button(
      "",
      toggle,
      icon(TABS[name].icon),
      h("span", { className: "clipped" }, CONTROLS[name]),
    );
  }
}

customElements.define("ws28xx-tabs", Tabs);
