/** Makes a palette of the user's own from 2 to 16 colours, or changes or deletes one. */

import { mix, toHex } from "../colors.js";
import { button, fill, h, iconButton, Styled, setPressed, setVariables } from "../dom.js";
import { roveFocus } from "../gestures.js";
import { ownColors } from "../previews.js";
import { askForName, askToDelete } from "../questions.js";
import { Swatches } from "../swatches.js";
import { css } from "../theme.js";

const FEWEST_COLORS = 2;
const MOST_COLORS = 16;
/** @type {Rgb[]} */
const FIRST_COLORS = [
  [255, 120, 0],
  [255, 50, 160],
  [150, 0, 255],
];

const STYLES = css`
  .stack { gap: 8px; }
  .tools { gap: 0; }
  .stops {
    display: flex;
    align-items: center;
    justify-content: space-around;
    gap: 3px;
    height: 48px;
    border-radius: var(--radius);
    background: var(--blend);
    box-shadow: var(--edge);
  }
  .stops button {
    flex: 0 1 26px;
    height: 26px;
    border: 2px solid #fffb;
    border-radius: 13px;
    background: var(--color);
    box-shadow: 0 1px 4px #0007;
  }
  .stops [aria-pressed="true"] { height: 38px; border: 3px solid white; }
  .stops :focus-visible { outline-color: var(--primary-text-color); outline-offset: 1px; }
`;

export class PaletteEditor extends Styled {
  #colors;
  #chosen = 0;
  #stops = h("div", { className: "stops", role: "group", ariaLabel: "Colors of the palette" });
  #count = h("span", { className: "caption grow" });
  #remove = iconButton("mdi:minus", "Remove this color", () => this.#removeColor());
  #add = iconButton("mdi:plus", "Add a color", () => this.#addColor());
  #swatches = new Swatches((color) => {
    this.#colors[this.#chosen] = color;
    this.#choose(this.#chosen);
  });
  #footer = h("div");
  #view;
  #name;
  #close;

  /**
   * @param {View} view
   * @param {string | undefined} name The palette to change. Without one, a new one is made.
   * @param {() => void} close
   */
  constructor(view, name, close) {
    super(STYLES);
    this.#view = view;
    this.#name = name;
    this.#close = close;
    this.#colors = [...(ownColors(view.layout, name) ?? FIRST_COLORS)];
    const discard = iconButton("mdi:delete-outline", "Delete palette", () => this.#askToDelete());
    discard.hidden = !name;
    const tools = h(
      "div",
      { className: "tools row" },
      this.#count,
      this.#remove,
      this.#add,
      discard,
    );
    const parts = [tools, this.#stops, this.#swatches, this.#footer];
    fill(this.root, h("div", { className: "stack" }, ...parts));
    this.#choose(0);
    this.#askForName();
  }

  focus() {
    this.#stops.querySelector("button")?.focus();
  }

  /** @param {number} chosen */
  #choose(chosen) {
    const colors = this.#colors;
    this.#chosen = chosen;
    if (this.needsBuilding(colors.length)) {
      fill(this.#stops, ...colors.map((_, index) => button("", () => this.#choose(index))));
      roveFocus(this.#stops);
    }
    for (const [index, color] of colors.entries()) {
      const stop = /** @type {HTMLElement} */ (this.#stops.children[index]);
      stop.ariaLabel = `Color ${index + 1}`;
      setVariables(stop, { color: toHex(color) });
      setPressed(stop, index === chosen);
    }
    setVariables(this.#stops, { blend: ringGradient(colors) });
    this.#swatches.setColor(colors[chosen]);
    this.#count.textContent = `Color ${chosen + 1} of ${colors.length}`;
    this.#remove.disabled = colors.length <= FEWEST_COLORS;
    this.#add.disabled = colors.length >= MOST_COLORS;
  }

  /** The new colour starts between its neighbours, so that the blend does not jump. */
  #addColor() {
    const [before, after] = this.#colors.slice(this.#chosen);
    if (before) this.#colors.splice(this.#chosen + 1, 0, mix(before, after ?? before, 0.5));
    this.#choose(this.#chosen + 1);
  }

  #removeColor() {
    this.#colors.splice(this.#chosen, 1);
    this.#choose(Math.max(0, this.#chosen - 1));
  }

  #askForName() {
    const { layout, light, part, remote } = this.#view;
    askForName(this.#footer, {
      kind: "palette",
      name: this.#name,
      maxLength: layout.limits.name_length,
      taken: Object.keys(layout.own_palettes ?? {}),
      save: async (name) => {
        const palette = { entity_id: light.entity_id, name, colors: this.#colors };
        const choice = { entity_id: part.entities.palette, option: name };
        return (
          (await remote.call("ws28xx.save_palette", palette)) &&
          remote.call("select.select_option", choice)
        );
      },
      close: this.#close,
    });
  }

  #askToDelete() {
    const { light, remote } = this.#view;
    askToDelete(this.#footer, {
      name: this.#name ?? "",
      remove: async () => {
        const palette = { entity_id: light.entity_id, name: this.#name };
        if (await remote.call("ws28xx.delete_palette", palette)) this.#close();
      },
      cancel: () => this.#askForName(),
    });
  }
}

/**
 * A palette is a ring, so its last colour blends into its first beyond both ends of the bar.
 * @param {Rgb[]} colors
 */
function ringGradient(colors) {
  const ring = [...colors.slice(-1), ...colors, ...colors.slice(0, 1)];
  const stops = ring.map((it, index) => `${toHex(it)} ${(100 * (index - 0.5)) / colors.length}%`);
  return `linear-gradient(90deg, ${stops})`;
}

customElements.define("ws28xx-palette-editor", PaletteEditor);
