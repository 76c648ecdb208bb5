/** `custom:ws28xx-card`: a strip's live pixels, and everything that changes them. */

import { accentOf } from "./colors.js";
import { CONTROLS, checkConfig, configForm, stubConfig } from "./config.js";
import { fill, h, icon, Styled, setVariables } from "./dom.js";
import { across } from "./gestures.js";
import { Header } from "./header.js";
import { askForName } from "./questions.js";
import { Remote } from "./remote.js";
import { SegmentBar } from "./segment-bar.js";
import { Slider } from "./slider.js";
import { Source } from "./source.js";
import { StripView } from "./strip-view.js";
import { Tabs } from "./tabs.js";
import { css } from "./theme.js";

const STYLES = css`
  ha-card { height: 100%; padding: 12px; }
  .stack > :empty:is(div, p) { display: none; }
  .controls { --slider-height: 42px; }
  .controls[inert] { opacity: 0.45; }
  ws28xx-tabs { --slider-height: 32px; }
  .tappable { cursor: pointer; }
  .problem {
    padding: 10px 12px;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--warning-color) 14%, transparent);
    overflow-wrap: anywhere;
  }
  .problem ha-icon { color: var(--warning-color); }
`;

class Card extends Styled {
  static getConfigForm = configForm;
  static getStubConfig = stubConfig;

  /** @type {CardConfig} */
  #config = { entity: "" };
  /** @type {number | undefined} */
  #segmentId;
  /** @type {View | undefined} */
  #view;
  #failure = "";
  #source = new Source(this, {
    onChange: () => this.#update(),
    onPicture: (picture) => {
      this.#strip.showPicture(picture);
      this.#tabs.showPicture(picture);
    },
  });
  #remote = new Remote(
    () => this.#source.hass,
    (reason) => this.#showFailure(reason),
  );
  #header = new Header({ onBack: () => this.#choose(undefined), onSave: () => this.#saveLook() });
  #naming = h("div");
  #strip = new StripView();
  #segments = new SegmentBar((id) => this.#choose(id));
  #sketchNote = h("p", { className: "caption" }, "A sketch. Update the board to see live pixels.");
  #brightness = new Slider({
    label: "Brightness",
    min: 1,
    max: 100,
    unit: "%",
    bare: true,
    onSlide: (brightness_pct) =>
      this.#remote.slide("light.turn_on", {
        entity_id: this.#view?.light.entity_id,
        brightness_pct,
      }),
  });
  #tabs = new Tabs(() => this.#update());
  #controls = h("div", { className: "controls stack" }, this.#brightness, this.#tabs);
  #problem = h("div", { className: "problem row", role: "alert" });
  #frame = document.createElement("ha-card");

  constructor() {
    super(STYLES);
    this.#strip.onclick = (event) => this.#chooseAt(event);
    const top = [this.#header, this.#naming, this.#strip, this.#segments, this.#sketchNote];
    fill(this.#frame, h("div", { className: "stack" }, ...top, this.#controls, this.#problem));
    fill(this.root, this.#frame);
  }

  /** @param {CardConfig} config */
  setConfig(config) {
    checkConfig(config);
    this.#config = config;
    this.#source.setEntity(config.entity);
    this.#update();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    this.#source.setHass(hass);
  }

  getCardSize() {
    return 5;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 9 };
  }

  connectedCallback() {
    this.#source.attach();
  }

  disconnectedCallback() {
    this.#source.detach();
  }

  /** @returns {View | undefined} */
  #currentView() {
    const { hass, layout } = this.#source;
    const part = layout?.segments.find((it) => it.id === this.#segmentId) ?? layout?.whole;
    const light = hass?.states[part?.entities.light ?? ""];
    return hass && layout && part && light && { hass, layout, part, light, remote: this.#remote };
  }

  #update() {
    const view = this.#currentView();
    this.#view = view;
    for (const it of [this.#header, this.#segments, this.#sketchNote, this.#controls]) {
      it.hidden = !view;
    }
    this.#strip.hidden = Boolean(this.#source.refusal);
    this.#showFailure(this.#failure);
    if (!view) return;

    const { hass, layout, light, part } = view;
    const { entity, name, hide = [] } = this.#config;
    const controls = Object.keys(CONTROLS).filter((it) => !hide.includes(it));
    const isAway = light.state === "unavailable";
    setVariables(this.#frame, { accent: accentOf(light) });
    this.#header.update(view, {
      name: name || (hass.states[entity]?.attributes.friendly_name ?? layout.whole.name),
      offersLooks: controls.includes("looks"),
    });
    this.#tabs.update(view, controls);
    this.#segments.update(view);
    this.#segments.hidden = !layout.segments.length || this.#tabs.open === "segments";
    this.#strip.classList.toggle("tappable", layout.segments.length > 0);
    this.#sketchNote.hidden = layout.is_live || isAway;
    this.#controls.inert = isAway;
    this.#controls.hidden = !part.may_control;
    this.#brightness.hidden = !controls.includes("brightness");
    const { brightness } = light.attributes;
    this.#brightness.setValue(brightness ? Math.max(1, Math.round(brightness / 2.55)) : undefined);
  }

  /** @param {string} reason */
  #showFailure(reason) {
    this.#failure = reason;
    const text = this.#source.refusal || reason;
    if (text === this.#problem.textContent) return;
    fill(this.#problem, ...(text ? [icon("mdi:alert-outline"), text] : []));
  }

  /** @param {number | undefined} id The same segment again, or none, means the whole strip. */
  #choose(id) {
    const { hass, layout } = this.#source;
    const entityId = layout?.segments.find((it) => it.id === id)?.entities.light;
    this.#segmentId = id !== this.#segmentId && hass?.states[entityId ?? ""] ? id : undefined;
    this.#update();
  }

  /** @param {MouseEvent} event */
  #chooseAt(event) {
    const layout = this.#source.layout;
    const pixel = across(this.#strip.pixelArea, event) * (layout?.whole.length ?? 0);
    this.#choose(
      layout?.segments.find((it) => it.start <= pixel && pixel <= it.start + it.length)?.id,
    );
  }

  #saveLook() {
    if (!this.#view) return;
    askForName(this.#naming, {
      kind: "look",
      maxLength: this.#view.layout.limits.name_length,
      taken: this.#view.layout.looks,
      save: (name) =>
        this.#remote.call("ws28xx.save_look", { entity_id: this.#view?.light.entity_id, name }),
      close: () => {
        fill(this.#naming);
        this.#failure = "";
        this.#tabs.forgetLooks();
        this.#update();
        this.#header.root.querySelector("button")?.focus();
      },
    });
  }
}

customElements.define("ws28xx-card", Card);
