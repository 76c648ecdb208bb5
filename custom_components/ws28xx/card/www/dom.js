/** Builds elements. Text only ever becomes text nodes, so a name cannot turn into markup. */

import { SHARED } from "./theme.js";

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  fill(element, ...children);
  return element;
}

/** @type {(parent: ParentNode, ...children: Child[]) => void} */
export const fill = (parent, ...children) =>
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));

/** @param {string} name One of Material Design's, such as `mdi:brush`. */
export function icon(name) {
  const element = document.createElement("ha-icon");
  element.setAttribute("icon", name);
  return element;
}

/** @type {(className: string, onclick: () => void, ...children: Child[]) => HTMLButtonElement} */
export const button = (className, onclick, ...children) =>
  h("button", { type: "button", className, onclick }, ...children);

/** @type {(name: string, label: string, onclick: () => void) => HTMLButtonElement} */
export const iconButton = (name, label, onclick) =>
  Object.assign(button("icon", onclick, icon(name)), { title: label, ariaLabel: label });

/** @type {(element: Element, isPressed: boolean) => void} */
export const setPressed = (element, isPressed) =>
  element.setAttribute("aria-pressed", String(isPressed));

/** @type {(element: HTMLElement, variables: Record<string, string | number>) => void} */
export function setVariables(element, variables) {
  for (const [name, value] of Object.entries(variables)) {
    element.style.setProperty(`--${name}`, String(value));
  }
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export const wantsCalm = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** An element with a shadow root, the shared styles and its own. */
export class Styled extends HTMLElement {
  root = this.attachShadow({ mode: "open" });
  #builtFrom = "";

  /** @param {CSSStyleSheet} styles */
  constructor(styles) {
    super();
    this.root.adoptedStyleSheets = [SHARED, styles];
  }

  /**
   * Whether the data differs from the last call's. Rebuilding without need would drop the focus.
   * @param {unknown} data
   */
  needsBuilding(data) {
    const before = this.#builtFrom;
    this.#builtFrom = JSON.stringify(data);
    return before !== this.#builtFrom;
  }
}
