/** The card's options, and the form from which Home Assistant builds their editor. */

export const CONTROLS = {
  brightness: "Brightness",
  color: "Color",
  effects: "Effects",
  paint: "Paint",
  looks: "Looks",
  segments: "Segments",
};

/** @type {Record<string, string>} */
const LABELS = { entity: "Strip or segment", name: "Name", hide: "Hide these controls" };

/** @type {(hass: Hass, entityId: string) => boolean} */
export const isOurLight = (hass, entityId) =>
  entityId.startsWith("light.") && hass.entities[entityId]?.platform === "ws28xx";

/** @param {Partial<CardConfig>} config */
export function checkConfig({ entity, hide = [] }) {
  if (typeof entity !== "string" || !entity.startsWith("light.")) {
    throw new Error("Choose the light of a ws28xx strip or segment as the entity");
  }
  if (!Array.isArray(hide) || hide.some((name) => !Object.hasOwn(CONTROLS, name))) {
    throw new Error(`hide must be a list of: ${Object.keys(CONTROLS).join(", ")}`);
  }
}

/** @param {Hass} hass */
export const stubConfig = (hass) => ({
  entity: Object.keys(hass.states).find((entityId) => isOurLight(hass, entityId)) ?? "",
});

export const configForm = () => ({
  schema: [
    {
      name: "entity",
      required: true,
      selector: { entity: { filter: { integration: "ws28xx", domain: "light" } } },
    },
    { name: "name", selector: { text: {} } },
    {
      name: "hide",
      selector: {
        select: {
          multiple: true,
          mode: "list",
          options: Object.entries(CONTROLS).map(([value, label]) => ({ value, label })),
        },
      },
    },
  ],
  computeLabel: (/** @type {{name: string}} */ { name }) => LABELS[name],
  computeHelper: (/** @type {{name: string}} */ { name }) =>
    name === "hide" ? "Only administrators ever see Segments." : undefined,
});
