/** Lays out segments by eye, while the real strip marks the one that is chosen. */

import { button, clamp, fill, h, icon, iconButton, Styled, setPressed } from "../dom.js";
import { css } from "../theme.js";
import { Draft, endOf } from "./segment-draft.js";
import { SegmentTrack } from "./segment-track.js";

/** The board ends a mark by itself after twice this. */
const REMARK_MS = 3000;

const HINTS = {
  none: "A segment is a part of the strip that is a light of its own.",
  choose: "Choose a segment, then drag its edges.",
  marked: "The strip shows its first pixel in green, and its last in red.",
};

const STYLES = css`
  .fields { align-items: flex-end; flex-wrap: wrap; }
  .fields > .row { align-items: flex-end; flex: 1 1 220px; gap: 4px; }
  label { display: flex; flex: 1 1 64px; flex-direction: column; gap: 4px; min-width: 0; }
  label:first-child { margin-inline-end: 4px; }
  .fields > label:first-child { flex-basis: 130px; margin: 0; }
  input { color: var(--primary-text-color); font-size: var(--ha-font-size-m, 14px); }
  .tools { gap: 0; }
  .tools .plain { padding: 0 12px 0 8px; }
  output { min-width: 20px; text-align: center; font-weight: var(--medium); }
  .footer { justify-content: flex-end; }
  .footer .caption { color: var(--error-color); overflow-wrap: anywhere; }
`;

export class SegmentsPanel extends Styled {
  /** @type {View | undefined} */
  #view;
  /** @type {Draft | undefined} */
  #draft;
  /** @type {Segment | undefined} */
  #chosen;
  #marked = "";
  #remarking = 0;
  #track = new SegmentTrack((chosen) => this.#show(chosen));
  #hint = h("p", { className: "caption" });
  #name = h("input", {
    oninput: () => this.#edit((it) => Object.assign(it, { name: this.#name.value })),
  });
  #first = this.#buildNumber("start", 1);
  #last = this.#buildNumber("end", 0);
  #reverse = iconButton("mdi:swap-horizontal", "Reverse direction", () =>
    this.#edit((it) => Object.assign(it, { reverse: !it.reverse })),
  );
  #fields = h(
    "div",
    { className: "fields row" },
    h("label", { className: "caption" }, "Name", this.#name),
    h(
      "div",
      { className: "row" },
      h("label", { className: "caption" }, "First pixel", this.#first),
      h("label", { className: "caption" }, "Last pixel", this.#last),
      this.#reverse,
      iconButton("mdi:delete-outline", "Remove segment", () => this.#remove()),
    ),
  );
  #add = button("plain", () => this.#show(this.#draft?.add()), icon("mdi:plus"), "Add");
  #fewer = iconButton("mdi:minus", "Fewer equal parts", () => this.#split(-1));
  #more = iconButton("mdi:plus", "More equal parts", () => this.#split(1));
  #parts = h("output");
  #warning = h("span", { className: "caption grow" });
  #save = button("filled", () => this.#store(), "Save");
  #footer = h(
    "div",
    { className: "footer row" },
    this.#warning,
    button("plain", () => this.#reset(), "Cancel"),
    this.#save,
  );

  constructor() {
    super(STYLES);
    const tools = h(
      "div",
      { className: "tools row" },
      this.#add,
      h("span", { className: "grow" }),
      button("plain", () => this.#split(0), "Equal parts"),
      this.#fewer,
      this.#parts,
      this.#more,
    );
    fill(
      this.root,
      h("div", { className: "stack" }, this.#track, this.#hint, this.#fields, tools, this.#footer),
    );
  }

  connectedCallback() {
    this.#remarking = setInterval(() => this.#mark(!document.hidden), REMARK_MS);
  }

  disconnectedCallback() {
    clearInterval(this.#remarking);
    this.#show(undefined);
  }

  /** @param {View} view */
  update(view) {
    this.#view = view;
    this.#name.maxLength = view.layout.limits.name_length;
    const { whole, segments } = view.layout;
    if (this.needsBuilding([whole.length, new Draft(view.layout).segments, segments.length]))
      this.#reset();
  }

  #reset() {
    this.#draft = this.#view && new Draft(this.#view.layout);
    this.#show(undefined);
  }

  /** @param {Segment | undefined} chosen */
  #show(chosen) {
    const draft = this.#draft;
    if (!draft) return;
    this.#chosen = chosen;
    const count = draft.segments.length;
    this.#track.update(draft, chosen);
    this.#fields.hidden = !chosen;
    const step = chosen ? "marked" : "choose";
    this.#hint.textContent = HINTS[count ? step : "none"];
    this.#hint.hidden = Boolean(chosen) && !this.#view?.layout.is_live;
    if (chosen) {
      if (this.#name.value !== chosen.name) this.#name.value = chosen.name;
      this.#first.valueAsNumber = chosen.start + 1;
      this.#last.valueAsNumber = endOf(chosen);
      setPressed(this.#reverse, chosen.reverse);
    }
    this.#parts.value = String(Math.max(count, 1));
    this.#add.disabled = this.#more.disabled = count >= draft.most;
    this.#fewer.disabled = count <= 2;
    this.#footer.hidden = !draft.isChanged;
    this.#save.disabled = draft.segments.some((it) => !it.name.trim());
    const removed = draft.removed.map((it) => it.name).join(", ");
    this.#warning.textContent = removed && `Removes the entities of ${removed}.`;
    this.#mark(false);
  }

  /** @param {boolean} isRenewal */
  #mark(isRenewal) {
    const { start = 0, length = 0 } = this.#chosen ?? {};
    const range = length ? `${start} ${length}` : "";
    if (!this.#view || (range === this.#marked && !(range && isRenewal))) return;
    this.#marked = range;
    const { hass, layout, remote } = this.#view;
    const message = {
      type: "ws28xx/show_range",
      entity_id: layout.whole.entities.light,
      start,
      length,
    };
    // The mark is only a help, and its outcome must not replace the reason why a save failed.
    remote.latest("mark", () => hass.callWS(message).catch(() => {}));
  }

  /** @param {(chosen: Segment) => void} change */
  #edit(change) {
    if (this.#chosen) change(this.#chosen);
    this.#show(this.#chosen);
  }

  /**
   * @param {"start" | "end"} edge
   * @param {number} offset People count from 1, so a first pixel is one more than its position.
   */
  #buildNumber(edge, offset) {
    const input = h("input", { type: "number", inputMode: "numeric", min: "1" });
    input.onchange = () =>
      this.#edit((chosen) => {
        if (input.value)
          this.#draft?.moveEdge(chosen, edge, Math.round(input.valueAsNumber) - offset);
      });
    return input;
  }

  #remove() {
    if (this.#chosen) this.#draft?.remove(this.#chosen);
    this.#show(undefined);
    this.#add.focus();
  }

  /** @param {number} more */
  #split(more) {
    const draft = this.#draft;
    draft?.split(clamp(draft.segments.length + more, 2, draft.most));
    this.#show(undefined);
  }

  async #store() {
    if (!(this.#view && this.#draft)) return;
    const { layout, remote } = this.#view;
    this.#save.disabled = true;
    const isSaved = await remote.send({
      type: "ws28xx/set_segments",
      entity_id: layout.whole.entities.light,
      segments: this.#draft.segments,
      remove: this.#draft.removed.map((it) => it.id),
    });
    if (isSaved) this.#reset();
    else this.#show(this.#chosen);
  }
}

customElements.define("ws28xx-segments-panel", SegmentsPanel);
