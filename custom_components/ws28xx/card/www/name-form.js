/** One line that asks for a look's name. */

import { fill, h, iconButton } from "./dom.js";

/**
 * @typedef {object} Options
 * @property {Layout} layout
 * @property {string} [name] The look that is being renamed.
 * @property {(name: string) => Promise<boolean>} save Gives whether it worked.
 * @property {() => void} close
 */

/**
 * @param {Element} place
 * @param {Options} options
 */
export function askForName(place, { layout, name, save, close }) {
  const submit = h("button", { className: "filled", disabled: !name }, name ? "Rename" : "Save");
  const input = h("input", {
    value: name ?? "",
    placeholder: "Name this look",
    ariaLabel: "Name of the look",
    maxLength: layout.limits.name_length,
    enterKeyHint: "done",
    oninput() {
      const typed = input.value.trim().toLowerCase();
      submit.disabled = !typed;
      if (!name) {
        const isTaken = layout.looks.some((look) => look.toLowerCase() === typed);
        submit.textContent = isTaken ? "Replace" : "Save";
      }
    },
  });
  const form = h(
    "form",
    { className: "row" },
    input,
    submit,
    iconButton("mdi:close", "Cancel", close),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    if (input.value.trim() === name || (await save(input.value.trim()))) close();
    submit.disabled = false;
  };
  form.onkeydown = (event) => {
    if (event.key === "Escape") close();
  };
  fill(place, form);
  input.focus();
  input.select();
}
