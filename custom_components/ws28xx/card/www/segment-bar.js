/** The names of a strip's segments, each beneath its pixels. */

import { button, fill, h, Styled, setPressed, setVariables } from "./dom.js";
import { roveFocus } from "./gestures.js";
import { css } from "./theme.js";

const STYLES = css`
  div { position: relative; height: 32px; margin: -8px 12px -4px; }
  button {
    position: absolute;
    inset: 0 auto 0 calc(100% * var(--start) + 1px);
    width: calc(100% * var(--length) - 2px);
    container-type: inline-size;
    border-top: 3px solid var(--divider-color);
    border-radius: 2px 2px 8px 8px;
    color: var(--secondary-text-color);
    font-size: var(--small);
    outline-offset: -2px;
  }
  @media (hover: hover) { button:hover { background: var(--quiet); } }
  button[aria-pressed="true"] {
    border-color: var(--primary-color);
    background: var(--chosen);
    color: var(--on-chosen);
    font-weight: var(--medium);
  }
  .number { display: none; }
  @container (width < 40px) { .clipped { display: none; } .number { display: inline; } }
  @container (width < 12px) { .number { display: none; } }
`;

export class SegmentBar extends Styled {
  /** @type {Map<number, HTMLButtonElement>} */
  #buttons = new Map();
  #onTap;

  /** @param {(id: number) => void} onTap */
  constructor(onTap) {
    super(STYLES);
    this.#onTap = onTap;
  }

  /** @param {View} view */
  update({ layout: { whole, segments }, part }) {
    if (this.needsBuilding([whole, segments])) {
      this.#buttons = new Map(segments.map((it, index) => [it.id, this.#build(it, index, whole)]));
      const group = h("div", { role: "group", ariaLabel: "Segments" }, ...this.#buttons.values());
      roveFocus(group);
      fill(this.root, group);
    }
    for (const [id, element] of this.#buttons) setPressed(element, id === part.id);
  }

  /** @type {(segment: Part, index: number, whole: Part) => HTMLButtonElement} */
  #build = ({ id, name, start, length }, index, whole) => {
    const element = button(
      "",
      () => this.#onTap(id),
      h("span", { className: "clipped" }, name),
      h("span", { className: "number" }, String(index + 1)),
    );
    setVariables(element, { start: start / whole.length, length: length / whole.length });
    return Object.assign(element, { title: name, ariaLabel: name });
  };
}

customElements.define("ws28xx-segment-bar", SegmentBar);
