/** Painting with a finger, a mouse or the keyboard. The strip follows each stroke. */

import { BLACK, toHex } from "../colors.js";
import { button, fill, h, iconButton, Styled, setPressed, setVariables } from "../dom.js";
import { effectOf, PAINTED } from "../sketch.js";
import { Slider } from "../slider.js";
import { Swatches } from "../swatches.js";
import { css } from "../theme.js";
import { PaintGrid } from "./paint-grid.js";
import { Painting } from "./painting.js";

/** For so long after paint was sent, pictures from before it may still arrive. */
const ECHO_MS = 700;

const TOOLS = {
  brush: { icon: "mdi:brush", label: "Brush", hint: "Tap or drag over the pixels" },
  fill: { icon: "mdi:format-color-fill", label: "Fill", hint: "Tap a stretch of one color" },
  gradient: {
    icon: "mdi:gradient-horizontal",
    label: "Gradient",
    hint: "Drag over a stretch, or tap for all",
  },
  eraser: { icon: "mdi:eraser", label: "Eraser", hint: "Tap or drag to darken pixels" },
};

/** @typedef {keyof typeof TOOLS} Tool */

const STYLES = css`
  .stack { gap: 8px; }
  .tools { gap: 2px; }
  .caption.row { justify-content: space-between; padding: 0 4px; }
  .ends {
    display: flex;
    justify-content: space-between;
    padding: 4px;
    border-radius: 20px;
    background: linear-gradient(90deg, var(--from) 12%, var(--to) 88%);
    box-shadow: var(--edge);
  }
  .ends button { height: 28px; padding: 0 12px; border-radius: 14px; background: #0006; color: white; font-size: var(--small); }
  .ends [aria-pressed="true"] { background: white; color: black; box-shadow: 0 1px 3px #0006; }
  ws28xx-slider { --accent: var(--primary-color); }
`;

export class PaintPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  #painting = new Painting(1);
  /** @type {Tool} */
  #tool = "brush";
  /** The brush's colour, which also starts a gradient, and the gradient's other end. */
  #colors = /** @type {[Rgb, Rgb]} */ ([
    [255, 120, 0],
    [150, 0, 255],
  ]);
  /** @type {0 | 1} */
  #end = 0;
  #size = 1;
  /** @type {number | undefined} */
  #strokeStart;
  #hasMoved = false;
  #busyUntil = 0;
  /** What the light was before the first stroke, for undoing that too. */
  #before = /** @type {EntityState | undefined} */ (undefined);

  #tools = new Map(
    Object.entries(TOOLS).map(([tool, { icon, label }]) => [
      tool,
      iconButton(icon, label, () => this.#take(/** @type {Tool} */ (tool), 0)),
    ]),
  );
  #undo = iconButton("mdi:undo", "Undo", () => this.#travel("undo"));
  #redo = iconButton("mdi:redo", "Redo", () => this.#travel("redo"));
  #hint = h("span");
  #position = h("span", { ariaLive: "polite" });
  #grid = new PaintGrid({
    onStart: (pixel) => this.#start(pixel),
    onMove: (from, to, staysInRow) => this.#apply(staysInRow ? from : to, to),
    onEnd: () => this.#finish(),
    onPoint: (pixel) => this.#point(pixel),
  });
  #endButtons = /** @type {const} */ ([0, 1]).map((end) =>
    button("", () => this.#take("gradient", end), end ? "To" : "From"),
  );
  #ends = h("div", { className: "ends" }, ...this.#endButtons);
  #swatches = new Swatches((color) => {
    this.#colors[this.#end] = color;
    this.#take(this.#tool === "eraser" ? "brush" : this.#tool, this.#end);
  });
  #sizes = new Slider({
    label: "Brush size",
    min: 1,
    max: 25,
    onSlide: (size) => {
      this.#size = size;
      this.#sizes.setValue(size);
    },
  });

  constructor() {
    super(STYLES);
    const spacer = h("span", { className: "grow" });
    const tools = h(
      "div",
      { className: "tools row" },
      ...this.#tools.values(),
      spacer,
      this.#undo,
      this.#redo,
    );
    const caption = h("div", { className: "caption row" }, this.#hint, this.#position);
    const stack = h(
      "div",
      { className: "stack" },
      tools,
      this.#grid,
      caption,
      this.#swatches,
      this.#ends,
      this.#sizes,
    );
    stack.onkeydown = (event) => {
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z") {
        event.preventDefault();
        this.#travel(event.shiftKey ? "redo" : "undo");
      }
    };
    this.#sizes.setValue(this.#size);
    fill(this.root, stack);
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    const { id, start, length } = view.part;
    if (this.needsBuilding([id, start, length])) {
      this.#painting = new Painting(length);
      this.#point(undefined);
    }
    this.#take(this.#tool, this.#end);
  }

  /** @param {Picture} picture */
  showPicture({ colors }) {
    if (!this.#view || this.#strokeStart !== undefined || performance.now() < this.#busyUntil)
      return;
    const { layout, light, part } = this.#view;
    // A sketch does not know what was painted, but this panel does.
    if (!layout.is_live && effectOf(light) === PAINTED) return;
    this.#painting.colors.set(colors.subarray(3 * part.start, 3 * (part.start + part.length)));
    this.#grid.draw(this.#painting.colors);
  }

  /** @type {(tool: Tool, end: 0 | 1) => void} */
  #take = (tool, end) => {
    this.#tool = tool;
    this.#end = end;
    for (const [name, element] of this.#tools) setPressed(element, name === tool);
    for (const [index, element] of this.#endButtons.entries()) setPressed(element, index === end);
    this.#hint.textContent = TOOLS[tool].hint;
    this.#swatches.setColor(tool === "eraser" ? undefined : this.#colors[end]);
    this.#ends.hidden = tool !== "gradient";
    setVariables(this.#ends, { from: toHex(this.#colors[0]), to: toHex(this.#colors[1]) });
    this.#sizes.hidden = this.#painting.length <= 100 || !["brush", "eraser"].includes(tool);
    this.#draw();
  };

  /** @param {number | undefined} pixel */
  #point(pixel) {
    const { length } = this.#painting;
    this.#position.textContent =
      pixel === undefined ? `${length} pixels` : `${pixel + 1} of ${length}`;
  }

  /** @param {number} pixel */
  #start(pixel) {
    const light = this.#view?.light;
    if (!this.#painting.canUndo) this.#before = light;
    if (effectOf(light) !== PAINTED) this.#painting.resendAll();
    this.#painting.beginStroke();
    this.#strokeStart = pixel;
    if (this.#tool !== "gradient") this.#apply(pixel, pixel);
    this.#hasMoved = false;
  }

  /** @type {(from: number, to: number) => void} */
  #apply = (from, to) => {
    const [painting, [color, other]] = [this.#painting, this.#colors];
    this.#hasMoved = true;
    if (this.#tool === "fill") painting.fill(to, color);
    else if (this.#tool === "gradient") painting.gradient(this.#strokeStart ?? 0, to, color, other);
    else painting.brush(from, to, this.#tool === "eraser" ? BLACK : color, this.#size);
    this.#send();
  };

  #finish() {
    if (this.#tool === "gradient" && !this.#hasMoved) {
      this.#strokeStart = 0;
      this.#apply(0, this.#painting.length - 1);
    }
    this.#strokeStart = undefined;
  }

  /** @param {"undo" | "redo"} way */
  #travel(way) {
    const painting = this.#painting;
    if (!(way === "undo" ? painting.canUndo : painting.canRedo)) return;
    painting[way]();
    if (effectOf(this.#view?.light) !== PAINTED) painting.resendAll();
    this.#send(painting.canUndo ? undefined : this.#before);
  }

  /** @param {EntityState} [thenRestore] */
  #send(thenRestore) {
    if (!this.#view) return;
    const { hass, light, part, remote } = this.#view;
    const [painting, { entity_id }] = [this.#painting, light];
    this.#draw();
    this.#busyUntil = Number.POSITIVE_INFINITY;
    remote.latest("paint", async () => {
      const ranges = painting.takeRanges(part.reverse);
      const data = { entity_id, ranges, transition: 0 };
      if (ranges.length && !(await remote.call("ws28xx.set_pixels", data))) painting.resendAll();
      if (thenRestore && effectOf(thenRestore) !== PAINTED && hass.services.scene) {
        const entities = { [entity_id]: { ...thenRestore.attributes, state: thenRestore.state } };
        await remote.call("scene.apply", { entities });
      }
      this.#busyUntil = performance.now() + ECHO_MS;
    });
  }

  #draw() {
    this.#undo.disabled = !this.#painting.canUndo;
    this.#redo.disabled = !this.#painting.canRedo;
    this.#grid.draw(this.#painting.colors);
  }
}

customElements.define("ws28xx-paint-panel", PaintPanel);
