/** Pictures worked out from settings: of a saved look, and of a board that sends no pixels. */

import { BLACK, colorAt, darkPicture, fromBase64, WHITE } from "./colors.js";
import { hasFilm, stillOf } from "./previews.js";

export const PAINTED = "Painted";
/** Stands in for pixels that are lit in a way that is not known. */
const UNKNOWN = /** @type {Rgb} */ ([110, 110, 120]);

/** @param {EntityState | undefined} light */
export const effectOf = (light) => light?.attributes.effect?.replace(/ \+ segments$/, "") ?? "off";

/**
 * @param {Layout} layout
 * @param {Setting} setting
 * @param {(pixel: number) => Rgb} painted
 * @returns {(place: number, pixel: number) => Rgb}
 */
function painter(layout, setting, painted) {
  if (hasFilm(setting.effect)) return stillOf(layout, setting);
  if (["None", "off", "Solid"].includes(setting.effect)) return () => setting.rgb;
  return (_, pixel) => painted(pixel);
}

/** @type {(one: Setting, other: Setting) => boolean} */
const isAlike = (one, other) => one.effect === other.effect && one.palette === other.palette;

/**
 * @param {Layout} layout
 * @param {[Stretch, Setting | undefined][]} layers Later ones cover earlier ones.
 * @param {(pixel: number) => Rgb} painted
 */
function sketch(layout, layers, painted) {
  const picture = darkPicture(layout.whole.length);
  const base = layers[0]?.[1];
  for (const [{ start, length }, setting] of layers) {
    if (!setting) continue;
    const color = setting.on ? painter(layout, setting, painted) : () => BLACK;
    // A segment that is set as its strip is shows its part of the strip's effect.
    const span = base && isAlike(setting, base) ? layout.whole : { start, length };
    for (let pixel = start; pixel < start + length; pixel++) {
      const place = (pixel - span.start) / Math.max(1, span.length - 1);
      picture.colors.set(color(place, pixel), 3 * pixel);
    }
    picture.levels.fill(setting.on ? setting.brightness : 0, start, start + length);
  }
  return picture;
}

/** @type {(hass: Hass, layout: Layout) => Picture} */
export function sketchNow(hass, layout) {
  const { whole, segments } = layout;
  /** @type {(part: Part) => [Stretch, Setting]} */
  const layer = (part) => {
    const light = hass.states[part.entities.light ?? ""];
    const setting = {
      on: light?.state === "on" && effectOf(light) !== "Segments",
      brightness: light?.attributes.brightness ?? 255,
      rgb: light?.attributes.rgb_color ?? WHITE,
      effect: effectOf(light),
      palette: hass.states[part.entities.palette ?? ""]?.state ?? "",
    };
    return [part, setting];
  };
  const effect = hass.states[whole.entities.light ?? ""]?.attributes.effect ?? "";
  const differing = /^Segments$| \+ segments$/.test(effect) ? segments : [];
  return sketch(layout, [whole, ...differing].map(layer), () => UNKNOWN);
}

/** @type {(look: Look, layout: Layout) => Picture} */
export function sketchLook(look, layout) {
  const { whole, segments } = layout;
  const paint = fromBase64(look.paint);
  const own = look.light === whole.id ? segments : [];
  /** @type {[Stretch, Setting | undefined][]} */
  const layers = own.map((segment) => [segment, look.segments[segment.id]]);
  layers.unshift([whole, { ...look.state, on: look.state.on || !own.length }]);
  return sketch(layout, layers, (pixel) =>
    colorAt(paint, Math.floor(((pixel + 0.5) * paint.length) / 3 / whole.length)),
  );
}
