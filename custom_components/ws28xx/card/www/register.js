/** Offers the card and the tile features in the dashboard editor. */

import "./card.js";
import "./features.js";
import { isOurLight } from "./config.js";

window.customCards ??= [];
window.customCards.push({
  type: "ws28xx-card",
  name: "LED strip",
  description: "See a ws28xx strip live, choose its effects, and paint it.",
  preview: true,
  getEntitySuggestion: (/** @type {Hass} */ hass, /** @type {string} */ entity) =>
    isOurLight(hass, entity) ? { config: { type: "custom:ws28xx-card", entity } } : null,
});

/** @type {(hass: Hass, context: {entity_id?: string}) => boolean} */
const isSupported = (hass, context) => isOurLight(hass, context.entity_id ?? "");

window.customCardFeatures ??= [];
window.customCardFeatures.push(
  { type: "ws28xx-strip", name: "Live strip", isSupported },
  { type: "ws28xx-palette", name: "Palette", isSupported },
);
