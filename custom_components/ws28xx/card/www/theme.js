/** Styles that all parts share. Every colour but the LEDs' own comes from the user's theme. */

/** @param {TemplateStringsArray} text */
export function css(text) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text.join(""));
  return sheet;
}

export const SHARED = css`
  :host {
    display: block;
    min-width: 0;
    --radius: var(--ha-border-radius-lg, 12px);
    --quiet: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    --quiet-hover: color-mix(in srgb, var(--primary-text-color) 11%, transparent);
    --chosen: color-mix(in srgb, var(--primary-color) 16%, transparent);
    --on-chosen: color-mix(in srgb, var(--primary-color) 70%, var(--primary-text-color));
    --edge: inset 0 0 0 1px color-mix(in srgb, var(--primary-text-color) 12%, transparent);
    --channel: #0d0e12;
    --small: var(--ha-font-size-s, 12px);
    --medium: var(--ha-font-weight-medium, 500);
  }
  :host([hidden]), [hidden] { display: none !important; }
  * { box-sizing: border-box; }
  ha-icon { display: flex; flex: none; --mdc-icon-size: 20px; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    min-width: 0;
    padding: 0;
    border: none;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
    transition: background-color 150ms, color 150ms, box-shadow 150ms;
    -webkit-tap-highlight-color: transparent;
  }
  button:disabled { opacity: 0.38; cursor: default; }
  .icon {
    flex: none;
    width: 40px;
    height: 40px;
    border-radius: 50%;
    color: var(--secondary-text-color);
  }
  .plain, .filled {
    flex: none;
    height: 40px;
    padding: 0 16px;
    border-radius: 20px;
    font-weight: var(--medium);
    white-space: nowrap;
  }
  .plain { color: var(--on-chosen); }
  .filled {
    background: var(--ha-color-fill-primary-loud-resting, var(--primary-color));
    color: var(--ha-color-on-primary-loud, var(--text-primary-color));
  }
  .filled.danger { background: var(--error-color); }
  @media (hover: hover) {
    :is(.icon, .plain):enabled:hover { background: var(--quiet-hover); }
  }
  .icon[aria-pressed="true"]:enabled { background: var(--chosen); color: var(--on-chosen); }
  input {
    width: 100%;
    min-width: 0;
    height: 40px;
    padding: 0 12px;
    border: none;
    border-radius: var(--radius);
    background: var(--quiet);
    color: inherit;
    font: inherit;
  }
  input:focus-visible { outline-offset: -2px; }
  .stack { display: flex; flex-direction: column; gap: 12px; }
  .row { display: flex; align-items: center; gap: 8px; }
  .grow { flex: 1; min-width: 0; }
  .caption { margin: 0; color: var(--secondary-text-color); font-size: var(--small); }
  .clipped { max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .question { overflow-wrap: anywhere; }
  .empty { padding: 12px 16px; text-align: center; color: var(--secondary-text-color); }
  .choices {
    position: relative;
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(var(--choice-width, 78px), 1fr));
    gap: 4px;
  }
  .choice {
    flex-direction: column;
    gap: 4px;
    padding: 4px;
    border-radius: var(--radius);
    font-size: var(--small);
    outline-offset: -2px;
  }
  @media (hover: hover) { .choice:hover { background: var(--quiet); } }
  .choice[aria-pressed="true"] {
    background: var(--chosen);
    color: var(--on-chosen);
    font-weight: var(--medium);
  }
  .sample {
    display: flex;
    align-items: center;
    justify-content: center;
    width: 100%;
    height: 28px;
    border-radius: calc(var(--radius) - 4px);
    background: var(--quiet);
  }
  canvas.sample { background: var(--channel); outline: 1px solid var(--quiet); outline-offset: -1px; }
  @media (prefers-reduced-motion: reduce) { *, *::after { transition: none !important; } }
`;
