/** The board's saved looks: tap to recall one, or rename or delete it. */

import { drawRow, shownColor } from "../colors.js";
import { button, fill, h, iconButton, Styled, setPressed } from "../dom.js";
import { roveFocus } from "../gestures.js";
import { askForName, askToDelete } from "../questions.js";
import { sketchLook } from "../sketch.js";
import { css } from "../theme.js";

const STYLES = css`
  .choices { --choice-width: 104px; }
  .footer { min-height: 40px; }
  .footer > .row { gap: 4px; }
  .footer .grow { padding-inline-start: 4px; }
`;

export class LooksPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  #group = h("div", { className: "choices", role: "group", ariaLabel: "Looks" });
  #footer = h("div", { className: "footer" });
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  /** @type {Map<string, Look>} */
  #fetched = new Map();
  /** While set, a tap picks a look to rename or delete, and leaves the light as it is. */
  #isEditing = false;
  /** @type {string | undefined} */
  #picked;

  constructor() {
    super(STYLES);
    fill(this.root, h("div", { className: "stack" }, this.#group, this.#footer));
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const { layout, light } = view;
    if (this.needsBuilding([layout.looks, layout.whole, layout.segments])) {
      this.#buttons = new Map(layout.looks.map((name) => [name, this.#build(name)]));
      for (const name of this.#fetched.keys()) {
        if (!this.#buttons.has(name)) this.#fetched.delete(name);
      }
      fill(this.#group, ...this.#buttons.values());
      roveFocus(this.#group);
      this.#group.hidden = !layout.looks.length;
      this.#drawSamples(view);
      this.#pick(undefined);
    }
    const marked = this.#isEditing ? this.#picked : light.attributes.effect;
    for (const [name, element] of this.#buttons) setPressed(element, name === marked);
  }

  /** @param {string} name */
  #build(name) {
    const tap = () => {
      if (this.#isEditing) this.#pick(name);
      else this.#view?.remote.call("light.turn_on", { ...this.#target(), effect: name });
    };
    const label = h("span", { className: "clipped" }, name);
    const sample = h("canvas", { className: "sample" });
    return Object.assign(button("choice", tap, sample, label), { title: name });
  }

  #target() {
    return { entity_id: this.#view?.light.entity_id };
  }

  /** @param {View} view */
  async #drawSamples({ hass, layout }) {
    const buttons = this.#buttons;
    // One at a time, since each is read from the board's flash between two frames.
    for (const [name, { firstChild: sample }] of buttons) {
      const message = { type: "ws28xx/get_look", ...this.#target(), name };
      // A look without its picture can still be recalled by its name.
      const look = this.#fetched.get(name) ?? (await hass.callWS(message).catch(() => undefined));
      if (buttons !== this.#buttons) return;
      if (look && sample instanceof HTMLCanvasElement) {
        this.#fetched.set(name, /** @type {Look} */ (look));
        const picture = sketchLook(/** @type {Look} */ (look), layout);
        drawRow(sample, layout.whole.length, (pixel) => shownColor(picture, pixel));
      }
    }
  }

  /** @param {string | undefined} name */
  #pick(name) {
    const hadFocus = this.#footer.matches(":focus-within");
    this.#picked = name;
    this.#isEditing &&= this.#buttons.size > 0;
    fill(this.#footer, this.#buttons.size ? this.#buildActions(name) : emptyHint());
    if (hadFocus) this.#footer.querySelector("button")?.focus();
    if (this.#view) this.update(this.#view);
  }

  /** @param {string | undefined} name */
  #buildActions(name) {
    const toggle = () => {
      this.#isEditing = !this.#isEditing;
      this.#pick(undefined);
    };
    const hint = this.#isEditing
      ? "Choose a look to rename or delete"
      : "Looks are stored on the board";
    return h(
      "div",
      { className: "row" },
      h("span", { className: name ? "grow clipped" : "grow caption" }, name ?? hint),
      name !== undefined && iconButton("mdi:pencil-outline", "Rename", () => this.#rename(name)),
      name !== undefined && iconButton("mdi:delete-outline", "Delete", () => this.#delete(name)),
      button("plain", toggle, this.#isEditing ? "Done" : "Edit"),
    );
  }

  /** @param {string} name */
  #rename(name) {
    if (!this.#view) return;
    const { layout, remote } = this.#view;
    askForName(this.#footer, {
      kind: "look",
      maxLength: layout.limits.name_length,
      name,
      verb: "Rename",
      save: async (new_name) =>
        new_name === name ||
        remote.send({ type: "ws28xx/rename_look", ...this.#target(), name, new_name }),
      close: () => this.#pick(undefined),
    });
  }

  /** @param {string} name */
  #delete(name) {
    askToDelete(this.#footer, {
      name,
      remove: () => this.#view?.remote.call("ws28xx.delete_look", { ...this.#target(), name }),
      cancel: () => this.#pick(name),
    });
  }
}

const emptyHint = () =>
  h(
    "div",
    { className: "empty" },
    "No looks yet. When you like what you see, save it with the bookmark at the top.",
  );

customElements.define("ws28xx-looks-panel", LooksPanel);
