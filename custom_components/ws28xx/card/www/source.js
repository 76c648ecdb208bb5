/** Follows a light's layout, and its pixels for as long as an element can be seen. */

import { fromBase64 } from "./colors.js";
import { wantsCalm } from "./dom.js";
import { sketchNow } from "./sketch.js";
import { keepSubscribed } from "./subscription.js";

const CALM_INTERVAL_MS = 1500;

/**
 * @typedef {object} Listeners
 * @property {() => void} onChange The layout, a refusal, or the state of one of the entities.
 * @property {(picture: Picture) => void} [onPicture] Without it, no pixels are asked for.
 */

export class Source {
  /** @type {Layout | undefined} */
  layout;
  /** @type {Hass | undefined} */
  hass;
  /** Why there is no layout, once that is known. */
  refusal = "";
  #entityId = "";
  #isAttached = false;
  #isInView = false;
  /** @type {(() => void) | undefined} */
  #endLayout;
  /** @type {(() => void) | undefined} */
  #endPixels;
  #calmTimer = 0;
  #shownAt = Number.NEGATIVE_INFINITY;
  #element;
  #listeners;
  #observer = new IntersectionObserver((entries) => {
    this.#isInView = entries.at(-1)?.isIntersecting ?? false;
    this.#follow();
  });

  /**
   * @param {Element} element
   * @param {Listeners} listeners
   */
  constructor(element, listeners) {
    this.#element = element;
    this.#listeners = listeners;
  }

  /** @param {string} entityId */
  setEntity(entityId) {
    if (entityId === this.#entityId) return;
    this.#unsubscribe();
    this.#entityId = entityId;
    this.layout = undefined;
    this.refusal = "";
    this.#follow();
  }

  /** @param {Hass} hass */
  setHass(hass) {
    const before = this.hass;
    this.hass = hass;
    const parts = this.layout ? [this.layout.whole, ...this.layout.segments] : [];
    const ids = [this.#entityId, ...parts.flatMap((part) => Object.values(part.entities))];
    if (ids.some((id) => !before || before.states[id] !== hass.states[id])) this.#changed();
  }

  attach() {
    this.#isAttached = true;
    this.#observer.observe(this.#element);
    document.addEventListener("visibilitychange", this.#follow);
    this.#follow();
  }

  detach() {
    this.#isAttached = this.#isInView = false;
    this.#observer.disconnect();
    document.removeEventListener("visibilitychange", this.#follow);
    this.#unsubscribe();
  }

  #unsubscribe() {
    this.#endLayout?.();
    this.#endPixels?.();
    this.#endLayout = this.#endPixels = undefined;
    clearTimeout(this.#calmTimer);
  }

  #changed() {
    this.#follow();
    this.#listeners.onChange();
    const { hass, layout } = this;
    if (hass && layout && !layout.is_live && this.#listeners.onPicture) {
      this.#listeners.onPicture(sketchNow(hass, layout));
    }
  }

  #follow = () => {
    if (!(this.hass && this.#entityId && this.#isAttached)) return;
    const { connection } = this.hass;
    this.#endLayout ??= keepSubscribed(
      connection,
      { type: "ws28xx/subscribe_layout", entity_id: this.#entityId },
      (/** @type {Layout} */ layout) => this.#take(layout, ""),
      (refusal) => this.#take(undefined, refusal),
    );
    if (this.layout?.is_live && this.#listeners.onPicture && this.#isInView && !document.hidden) {
      this.#endPixels ??= keepSubscribed(
        connection,
        { type: "ws28xx/subscribe_pixels", entity_id: this.#entityId },
        (/** @type {{colors: string, levels: string}} */ { colors, levels }) =>
          this.#show({ colors: fromBase64(colors), levels: fromBase64(levels) }),
      );
    } else {
      this.#endPixels?.();
      this.#endPixels = undefined;
      clearTimeout(this.#calmTimer);
    }
  };

  /**
   * @param {Layout | undefined} layout
   * @param {string} refusal
   */
  #take(layout, refusal) {
    this.layout = layout;
    this.refusal = refusal;
    this.#changed();
  }

  /** @param {Picture} picture */
  #show(picture) {
    clearTimeout(this.#calmTimer);
    const waitMs = wantsCalm() ? this.#shownAt + CALM_INTERVAL_MS - performance.now() : 0;
    if (waitMs > 0) {
      this.#calmTimer = setTimeout(() => this.#show(picture), waitMs);
    } else {
      this.#shownAt = performance.now();
      this.#listeners.onPicture?.(picture);
    }
  }
}
