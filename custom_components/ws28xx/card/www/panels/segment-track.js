/** A picture of the strip on which segments are chosen, and the chosen one's edges dragged. */

import { button, fill, h, Styled, setPressed, setVariables } from "../dom.js";
import { across, keySteps, onDrag, roveFocus } from "../gestures.js";
import { css } from "../theme.js";
import { endOf } from "./segment-draft.js";

const STYLES = css`
  :host { padding: 6px 12px; border-radius: var(--radius); background: var(--quiet); }
  .track { position: relative; height: 48px; user-select: none; }
  button {
    position: absolute;
    inset: 0 auto 0 calc(100% * var(--start) + 1px);
    width: max(2px, calc(100% * var(--length) - 2px));
    overflow: hidden;
    container-type: inline-size;
    border-radius: 8px;
    background: color-mix(in srgb, var(--primary-text-color) 12%, transparent);
    font-size: var(--small);
  }
  .clipped { padding: 0 6px; }
  .number { display: none; }
  @container (width < 40px) { .clipped { display: none; } .number { display: inline; } }
  @container (width < 12px) { .number { display: none; } }
  button[aria-pressed="true"] {
    background: color-mix(in srgb, var(--primary-color) 30%, transparent);
    box-shadow: inset 0 0 0 2px var(--primary-color);
    font-weight: var(--medium);
  }
  .handle {
    position: absolute;
    inset: -6px auto -6px calc(100% * var(--at));
    width: 28px;
    translate: -21px;
    outline: none;
    cursor: ew-resize;
    touch-action: none;
  }
  .handle.end { translate: -7px; }
  .handle::after {
    content: "";
    position: absolute;
    inset: 16px 1px 16px auto;
    width: 12px;
    border: 2px solid var(--card-background-color);
    border-radius: 6px;
    background: var(--primary-color);
    box-sizing: border-box;
  }
  .handle.end::after { inset: 16px auto 16px 1px; }
  .handle:focus-visible::after { outline: 2px solid var(--primary-text-color); }
`;

export class SegmentTrack extends Styled {
  /** @type {import("./segment-draft.js").Draft | undefined} */
  #draft;
  /** @type {Segment | undefined} */
  #chosen;
  #blocks = h("div", { role: "group", ariaLabel: "Segments" });
  #track = h("div", { className: "track" });
  #handles = { start: this.#buildHandle("start"), end: this.#buildHandle("end") };
  #onChange;

  /** @param {(chosen: Segment | undefined) => void} onChange */
  constructor(onChange) {
    super(STYLES);
    this.#onChange = onChange;
    fill(this.#track, this.#blocks, this.#handles.start, this.#handles.end);
    fill(this.root, this.#track);
  }

  /**
   * @param {import("./segment-draft.js").Draft} draft
   * @param {Segment | undefined} chosen
   */
  update(draft, chosen) {
    this.#draft = draft;
    this.#chosen = chosen;
    const { segments, pixels } = draft;
    if (this.needsBuilding(segments.length)) {
      const choose = (/** @type {number} */ index) => this.#onChange(this.#draft?.segments[index]);
      fill(this.#blocks, ...segments.map((_, index) => button("", () => choose(index))));
      roveFocus(this.#blocks);
    }
    for (const [index, segment] of segments.entries()) {
      const block = /** @type {HTMLElement} */ (this.#blocks.children[index]);
      const number = h("span", { className: "number" }, String(index + 1));
      fill(block, h("span", { className: "clipped" }, segment.name), number);
      Object.assign(block, { title: segment.name, ariaLabel: segment.name });
      setVariables(block, { start: segment.start / pixels, length: segment.length / pixels });
      setPressed(block, segment === chosen);
    }
    const { start, end } = this.#handles;
    start.hidden = end.hidden = !chosen;
    if (!chosen) return;
    setVariables(start, { at: chosen.start / pixels });
    setVariables(end, { at: endOf(chosen) / pixels });
    Object.assign(start, { ariaValueMin: 1, ariaValueMax: pixels, ariaValueNow: chosen.start + 1 });
    Object.assign(end, { ariaValueMin: 1, ariaValueMax: pixels, ariaValueNow: endOf(chosen) });
  }

  /** @param {"start" | "end"} edge */
  #buildHandle(edge) {
    const ariaLabel = edge === "start" ? "Start of the segment" : "End of the segment";
    const handle = h("div", {
      className: `handle ${edge}`,
      role: "slider",
      tabIndex: 0,
      ariaLabel,
    });
    const place = () =>
      (this.#chosen && (edge === "end" ? endOf(this.#chosen) : this.#chosen.start)) ?? 0;
    const touchesNeighbour = () =>
      this.#draft?.segments.some((it) => (edge === "end" ? it.start : endOf(it)) === place()) ??
      false;
    /** @param {PointerEvent} event */
    const pointed = (event) => across(this.#track, event) * (this.#draft?.pixels ?? 0);
    /** @type {(wanted: number, drags: boolean) => void} */
    const moveTo = (wanted, drags) => {
      if (this.#chosen) this.#draft?.moveEdge(this.#chosen, edge, wanted, drags);
      this.#onChange(this.#chosen);
    };

    let [drags, grip] = [false, 0];
    onDrag(handle, {
      start: (event) => {
        [drags, grip] = [touchesNeighbour(), pointed(event) - place()];
      },
      move: (event) => {
        // At the track's ends, the grip's offset must not keep the last pixels out of reach.
        const isAtEnd = across(this.#track, event) % 1 === 0;
        moveTo(Math.round(pointed(event) - (isAtEnd ? 0 : grip)), drags);
      },
    });
    handle.onkeydown = (event) => {
      const steps = keySteps(event);
      if (steps) moveTo(place() + steps, touchesNeighbour());
    };
    return handle;
  }
}

customElements.define("ws28xx-segment-track", SegmentTrack);
