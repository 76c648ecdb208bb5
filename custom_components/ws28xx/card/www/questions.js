/** Questions of one line: for the name of a look or a palette, and whether to delete one. */

import { button, fill, h, iconButton } from "./dom.js";

/**
 * @typedef {object} Naming
 * @property {"look" | "palette"} kind
 * @property {number} maxLength
 * @property {string} [name] What the field starts with.
 * @property {string} [verb] The button's label.
 * @property {string[]} [taken] Names whose owners would be replaced.
 * @property {(name: string) => Promise<boolean>} save Gives whether it worked.
 * @property {() => void} close
 */

/**
 * @param {Element} place
 * @param {Naming} naming
 */
export function askForName(place, naming) {
  const { kind, maxLength, name = "", verb = "Save", taken = [], save, close } = naming;
  const submit = h("button", { className: "filled", disabled: !name }, verb);
  const input = h("input", {
    value: name,
    placeholder: `Name this ${kind}`,
    ariaLabel: `Name of the ${kind}`,
    maxLength,
    enterKeyHint: "done",
    oninput() {
      const typed = input.value.trim().toLowerCase();
      const replaces = taken.some((it) => it !== name && it.toLowerCase() === typed);
      submit.disabled = !typed;
      submit.textContent = replaces ? "Replace" : verb;
    },
  });
  const cancel = iconButton("mdi:close", "Cancel", close);
  const form = h("form", { className: "row" }, input, submit, cancel);
  form.onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    if (await save(input.value.trim())) close();
    submit.disabled = false;
  };
  form.onkeydown = (event) => {
    if (event.key === "Escape") close();
  };
  fill(place, form);
  input.focus();
  input.select();
}

/**
 * @param {Element} place
 * @param {{name: string, remove: () => void, cancel: () => void}} deletion
 */
export function askToDelete(place, { name, remove, cancel }) {
  const question = h("span", { className: "grow question" }, `Delete “${name}”?`);
  const no = button("plain", cancel, "Cancel");
  const yes = button("filled danger", remove, "Delete");
  fill(place, h("div", { className: "row" }, question, no, yes));
  no.focus();
}
