/** Dragging and arrow keys, for everything that slides or is chosen from a group. */

import { clamp } from "./dom.js";

/**
 * @typedef {object} DragHandlers
 * @property {(event: PointerEvent) => void} [start]
 * @property {(event: PointerEvent) => void} move
 * @property {(event: PointerEvent, isCancelled: boolean) => void} [end]
 */

/** @type {(element: HTMLElement, handlers: DragHandlers) => void} */
export function onDrag(element, { start, move, end }) {
  /** @type {number | undefined} */
  let pointer;
  element.addEventListener("pointerdown", (event) => {
    if (event.button === 0 && pointer === undefined) {
      pointer = event.pointerId;
      element.setPointerCapture(pointer);
      start?.(event);
    }
  });
  element.addEventListener("pointermove", (event) => {
    if (event.pointerId === pointer) move(event);
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    element.addEventListener(type, (event) => {
      if (event.pointerId === pointer) {
        pointer = undefined;
        end?.(event, type === "pointercancel");
      }
    });
  }
}

/**
 * How far across an element a pointer is, from 0 to 1.
 * @type {(element: Element, event: MouseEvent) => number}
 */
export function across(element, event) {
  const { left, width } = element.getBoundingClientRect();
  return clamp((event.clientX - left) / width, 0, 1);
}

/**
 * The steps that a key moves a slider by, or 0.
 * @param {KeyboardEvent} event
 */
export function keySteps(event) {
  /** @type {Record<string, number | undefined>} */
  const steps = {
    ArrowRight: 1,
    ArrowUp: 1,
    ArrowLeft: -1,
    ArrowDown: -1,
    PageUp: 10,
    PageDown: -10,
    End: Number.POSITIVE_INFINITY,
    Home: Number.NEGATIVE_INFINITY,
  };
  const step = steps[event.key] ?? 0;
  if (step) event.preventDefault();
  return step;
}

/**
 * Make a group of buttons one stop for the Tab key, with the arrow keys inside it.
 * Call it again after its buttons have been replaced.
 * @param {HTMLElement} group
 */
export function roveFocus(group) {
  const buttons = [...group.querySelectorAll("button")];
  /** @param {EventTarget | null | undefined} stop */
  const setStop = (stop) => {
    for (const it of buttons) it.tabIndex = it === stop ? 0 : -1;
  };
  setStop(buttons[0]);
  group.onkeydown = (event) => {
    const index = buttons.indexOf(/** @type {HTMLButtonElement} */ (event.target));
    const steps = keySteps(event);
    if (index < 0 || !steps) return;
    const columns = buttons.filter((it) => it.offsetTop === buttons[0]?.offsetTop).length;
    const isVertical = /Up|Down/.test(event.key);
    const moved = isVertical ? -Math.sign(steps) * columns : steps;
    const next = buttons[clamp(index + moved, 0, buttons.length - 1)];
    setStop(next);
    next?.focus();
  };
}
